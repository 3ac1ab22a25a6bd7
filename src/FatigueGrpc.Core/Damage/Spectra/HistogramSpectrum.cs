using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Spectra;

/// <summary>Counted cycles without an order.</summary>
internal sealed class HistogramSpectrum : LoadSpectrum
{
    private const int MaxBins = 1 << 20;

    private readonly HistogramBin[] _bins;

    public HistogramSpectrum(IReadOnlyList<HistogramBin> bins)
    {
        _bins = bins.Count <= MaxBins
            ? [.. bins]
            : throw new InvalidInputException(
                "bins", $"There are {bins.Count:N0} bins. Give at most {MaxBins:N0}, without the empty ones.");
        foreach (var (i, bin) in _bins.Index())
        {
            try
            {
                Guard.InRange(Guard.NotNegative(bin.Range, "range_mpa"), 0, Cycle.StressLimit, "range_mpa");
                Guard.InRange(bin.Mean ?? 0, -Cycle.StressLimit, Cycle.StressLimit, "mean_mpa");
                Guard.InRange(Guard.NotNegative(bin.Cycles, "cycles"), 0, Level.UnlimitedCycles, "cycles");
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"bins[{i}]");
            }
        }

        if (!Array.Exists(_bins, bin => bin.Cycles > 0))
        {
            throw new InvalidInputException("bins", $"The histogram has no cycles. Give at least one bin with a count above 0.");
        }
    }

    internal override SpectrumKinds Kind => SpectrumKinds.Histogram;

    internal override List<(Level Level, double Cycles)> LevelsIn(PredictionSetup setup, CancellationToken cancellation)
    {
        List<(Level, double)> levels = [];
        foreach (var (i, bin) in _bins.Index().Where(each => each.Item.Cycles > 0))
        {
            LongWork.Check(cancellation);
            try
            {
                levels.Add((setup.LevelOf(bin.Range, bin.Mean), bin.Cycles));
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"bins[{i}]");
            }
        }

        return levels;
    }
}
