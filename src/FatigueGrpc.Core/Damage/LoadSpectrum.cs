using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>Equal cycles of a histogram.</summary>
/// <param name="Range">The stress range in MPa that stands for the bin.</param>
/// <param name="Mean">The mean stress in MPa; null for a piecewise curve that ignores it.</param>
/// <param name="Cycles">How many cycles.</param>
public readonly record struct HistogramBin(double Range, double? Mean, double Cycles);

/// <summary>A way to estimate the rainflow cycles of a Gaussian stress from its power spectral density.</summary>
public enum SpectralMethod
{
    /// <summary>Dirlik's empirical distribution.</summary>
    Dirlik = 1,

    /// <summary>Rayleigh amplitudes at the rate of zero crossings.</summary>
    NarrowBand = 2,

    /// <summary>Tovo and Benasciutti's method of 2005.</summary>
    TovoBenasciutti = 3,
}

/// <summary>Cycles without an order. Only Miner's rule can be applied to them.</summary>
public abstract class LoadSpectrum
{
    private protected LoadSpectrum()
    {
    }

    internal abstract SpectrumKinds Kind { get; }

    /// <summary>The cycles in a second, for a spectrum that gives a rate and not a number of cycles.</summary>
    internal virtual double? CyclesPerSecond => null;

    /// <summary>Counted cycles, such as those of a rainflow matrix.</summary>
    /// <exception cref="InvalidInputException">A bin is out of range, or there are no cycles.</exception>
    public static LoadSpectrum Histogram(IReadOnlyList<HistogramBin> bins) => new HistogramSpectrum(bins);

    /// <summary>A long-term Weibull distribution of stress ranges.</summary>
    /// <param name="shape">The shape parameter h.</param>
    /// <param name="largestRange">The range in MPa that is exceeded once in <paramref name="referenceCycles"/>.</param>
    /// <param name="cycles">How many cycles are applied.</param>
    /// <param name="referenceCycles">Null: <paramref name="cycles"/>.</param>
    /// <param name="mean">The mean stress in MPa; null for a piecewise curve that ignores it.</param>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public static LoadSpectrum Weibull(
        double shape, double largestRange, double cycles, double? referenceCycles = null, double? mean = null)
    {
        Guard.InRange(shape, 0.2, 20, "shape");
        Guard.InRange(Guard.Positive(largestRange, "largest_range_mpa"), 1 / Cycle.StressLimit, Cycle.StressLimit, "largest_range_mpa");
        Guard.InRange(Guard.Positive(cycles, "cycles"), 0, Level.UnlimitedCycles, "cycles");
        var reference =
            Guard.InRange(referenceCycles ?? cycles, 2, Level.UnlimitedCycles, referenceCycles is null ? "cycles" : "reference_cycles");
        return new WeibullMixture(
            SpectrumKinds.Weibull, [new(cycles, shape, largestRange / Math.Pow(Math.Log(reference), 1 / shape))], mean);
    }

    /// <summary>
    /// A stationary Gaussian stress. It acts for the duration of its <see cref="Load"/>; without one, it changes nothing.
    /// </summary>
    /// <param name="frequencies">In Hz, in rising order. A frequency may stand twice, for a step.</param>
    /// <param name="densities">The one-sided density in MPa²/Hz at each frequency. It is linear between them.</param>
    /// <param name="method">How the distribution of cycles is estimated.</param>
    /// <param name="mean">The mean stress in MPa.</param>
    /// <exception cref="InvalidInputException">A density is negative, the frequencies are out of order, or there is no power.</exception>
    public static LoadSpectrum Psd(
        IReadOnlyList<double> frequencies, IReadOnlyList<double> densities, SpectralMethod method =
            SpectralMethod.Dirlik, double mean = 0) =>
        SpectralMoments.Of(frequencies, densities).Cycles(method, mean);

    /// <summary>The levels and their cycles; for a spectrum with a rate, the cycles of one second.</summary>
    /// <exception cref="InvalidInputException">The material cannot give a life to the cycles.</exception>
    internal abstract List<(Level Level, double Cycles)> LevelsIn(PredictionSetup setup, CancellationToken cancellation);
}
