using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>The whole load in bins, for a rule other than Miner's to repeat it. Its memory does not grow with the load.</summary>
internal sealed class WholeLoadBins(PredictionSetup setup) : ICycleConsumer
{
    // What is left of a bin after its cycles were taken out again is rounding error.
    private const double Cancelled = 1e-9;

    private readonly LevelBatch _stage = new(1);
    private SpectrumBins _bins = new(setup);
    private SignalSegment _sums = new();

    /// <summary>The highest stress share of any stage or sample.</summary>
    public double PeakShare { get; private set; }

    public static WholeLoadBins Read(BinaryReader reader, PredictionSetup setup)
    {
        var bins = SpectrumBins.Read(reader, setup);
        return new(setup) { _bins = bins, _sums = SignalSegment.Read(reader, bins.Count), PeakShare = reader.ReadNumber(0) };
    }

    public void Write(BinaryWriter writer)
    {
        _bins.Write(writer);
        _sums.Write(writer, _bins.Count);
        writer.Write(PeakShare);
    }

    public void Add(in CycleBatch batch) => Add(batch.Levels, setup.StressShareOf(batch.Bounds.Highest, batch.Bounds.Lowest));

    public void Add(in Level level, double cycles, double cyclesBefore)
    {
        _stage.Reset(1);
        _stage.Set(0, level, cycles);
        Add(_stage.Seal(), level.StressShare);
    }

    /// <summary>
    /// Adds the levels of one pass with their counts. Repeating the load turns the replaced half cycles into the closed ones.
    /// </summary>
    public void AddPassTo(LevelBatch pass, LevelBatch closed, LevelBatch replaced)
    {
        var (bins, sums, removed) = (_bins.Copy(), new SignalSegment().Add(_sums), new SignalSegment());
        bins.Add(replaced, removed);
        var kept = sums.Spectrum(bins.Count);
        foreach (var (i, gone) in removed.Spectrum(bins.Count).ToArray().Index())
        {
            kept[i] = kept[i].Weight - gone.Weight > Cancelled * kept[i].Weight
                ? new(kept[i].Weight - gone.Weight, kept[i].Max - gone.Max, kept[i].Min - gone.Min)
                : default;
        }

        bins.Add(closed, sums);
        sums.Cycles += closed.TotalCount;
        bins.AddLevels(sums, 1, pass);
    }

    private void Add(LevelBatch levels, double peakShare)
    {
        _bins.Add(levels, _sums);
        _sums.Cycles += levels.TotalCount;
        PeakShare = Math.Max(PeakShare, peakShare);
    }
}
