using System.Numerics.Tensors;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// What a signal has been like, in bounded memory. It is gathered in epochs of about 256 cycles, whose ends are set in samples
/// beforehand, so that they do not depend on how the signal is cut.
/// </summary>
internal sealed class RecentLoad(PredictionSetup setup) : ICycleConsumer
{
    /// <summary>Peaks are taken as the highest of this many turning points, so that a clump of high ones counts once.</summary>
    public const int GroupPoints = 32;

    private const int EpochCycles = 256;
    private const int MaxEpochSamples = 1 << 20;

    private SignalSegment _epoch = new();
    private int _groupPoints;
    private (double Highest, double Lowest) _group;

    public int SamplesToEpochEnd { get; private set; } = 2 * EpochCycles;

    /// <summary>Half the turning points so far: the clock of <see cref="Peaks"/>.</summary>
    public double Cycles { get; private set; }

    public SpectrumBins Bins { get; private init; } = new(setup);

    public PeakRecord Peaks { get; private init; } = new();

    /// <summary>The highest stress share of the unfinished group.</summary>
    public double OpenPeak => setup.StressShareOf(_group.Highest, _group.Lowest);

    private Regimes Regimes { get; init; } = new();

    public static RecentLoad Read(BinaryReader reader, PredictionSetup setup)
    {
        var bins = SpectrumBins.Read(reader, setup);
        return new RecentLoad(setup)
        {
            Bins = bins,
            Regimes = Regimes.Read(reader, bins.Count),
            Peaks = PeakRecord.Read(reader),
            _epoch = SignalSegment.Read(reader, bins.Count),
            _groupPoints = reader.ReadCount(GroupPoints - 1),
            _group = (reader.ReadNumber(0), reader.ReadNumber(double.MinValue, 0)),
            SamplesToEpochEnd = Math.Max(1, reader.ReadCount(MaxEpochSamples)),
            Cycles = reader.ReadNumber(0),
        };
    }

    public void Write(BinaryWriter writer)
    {
        Bins.Write(writer);
        Regimes.Write(writer, Bins.Count);
        Peaks.Write(writer);
        _epoch.Write(writer, Bins.Count);
        writer.Write7BitEncodedInt(_groupPoints);
        writer.Write(_group.Highest);
        writer.Write(_group.Lowest);
        writer.Write7BitEncodedInt(SamplesToEpochEnd);
        writer.Write(Cycles);
    }

    public LoadWindow RecentWindow() => Regimes.RecentWindow(_epoch);

    /// <summary>A stage ends the signal, and this record with it.</summary>
    public void Add(in Level level, double cycles, double cyclesBefore)
    {
    }

    /// <summary>Adds a block that reaches no further than the epoch's end.</summary>
    public void Add(in CycleBatch batch)
    {
        var (samples, levels) = (batch.Stresses.Length, batch.Levels);
        AddPeaks(batch.TurningPoints);
        if (setup.HasNonlinearRule)
        {
            Bins.Add(levels, _epoch);
        }

        var shares = levels.LifeShare.AsSpan(0, levels.Length);
        _epoch.SquaredShares += TensorPrimitives.SumOfSquares<double>(shares);
        _epoch.LifeShare += TensorPrimitives.Sum<double>(shares);
        _epoch.Cycles += levels.TotalCount;
        _epoch.Samples += samples;
        SamplesToEpochEnd -= samples;
        if (SamplesToEpochEnd == 0)
        {
            EndEpoch();
        }
    }

    private void AddPeaks(ReadOnlySpan<TurningPoint> points)
    {
        while (!points.IsEmpty)
        {
            var part = points[..Math.Min(points.Length, GroupPoints - _groupPoints)];
            (_group.Highest, _group.Lowest, var sum) = TurningPoint.Summarize(part, _group.Highest, _group.Lowest);
            _epoch.Stress += sum;
            Cycles += part.Length / 2.0;
            _groupPoints += part.Length;
            points = points[part.Length..];
            if (_groupPoints == GroupPoints)
            {
                EndGroup();
            }
        }
    }

    private void EndGroup()
    {
        var (peak, power) = (Math.Min(OpenPeak, 1), 1.0);
        foreach (ref var sum in _epoch.PeakPowers)
        {
            (sum, power) = (sum + power, power * peak);
        }

        _epoch.TensionGroups += setup.StressShareOf(_group.Highest, 0) >= peak ? 1 : 0;
        Peaks.Add(peak, Cycles);
        (_group, _groupPoints) = (default, 0);
    }

    private void EndEpoch()
    {
        var samplesPerCycle = _epoch.Samples / Math.Max(1, _epoch.Cycles);
        var isFull = _epoch.Cycles >= EpochCycles / 2;
        SamplesToEpochEnd = (int)Math.Clamp(samplesPerCycle * EpochCycles, 2 * EpochCycles, Math.Min(MaxEpochSamples, 4 * _epoch.Samples));
        if (isFull)
        {
            var lumpiness = _epoch.EffectiveCycles > 0 ? 1 / _epoch.EffectiveCycles : 0;
            (_epoch.Epochs, _epoch.ChanceVariance) = (1, Math.Max(0, lumpiness - (1 / _epoch.Cycles)));
            Regimes.Add(_epoch);
        }
    }
}
