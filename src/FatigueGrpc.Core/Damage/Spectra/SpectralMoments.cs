namespace FatigueGrpc.Core.Damage.Spectra;

/// <summary>The moments λi = ∫ f^i·G df of a one-sided power spectral density, and the cycles that each spectral method gives.</summary>
internal readonly record struct SpectralMoments(double Zeroth, double First, double Second, double Fourth)
{
    private const int MaxPoints = 1 << 22;
    private const double HighestFrequency = 1e9;

    // Above this irregularity factor both wide-band formulas approach 0/0, and the narrow-band one is their limit.
    private const double NarrowBandwidth = 0.9995;

    // Three Gauss points integrate f⁴ times a straight line exactly.
    private static readonly (double At, double Weight)[] GaussPoints =
        [(0.5 - Math.Sqrt(0.15), 5.0 / 18), (0.5, 8.0 / 18), (0.5 + Math.Sqrt(0.15), 5.0 / 18)];

    private double ZeroCrossingRate => Math.Sqrt(Second / Zeroth);

    private double PeakRate => Math.Sqrt(Fourth / Second);

    private double Alpha1 => First / Math.Sqrt(Zeroth) / Math.Sqrt(Second);

    private double Alpha2 => ZeroCrossingRate / PeakRate;

    /// <exception cref="InvalidInputException">The table is not a power spectral density.</exception>
    public static SpectralMoments Of(IReadOnlyList<double> frequencies, IReadOnlyList<double> densities)
    {
        Check(frequencies, densities);
        var (zeroth, first, second, fourth) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 1; i < frequencies.Count; i++)
        {
            foreach (var (at, weight) in GaussPoints)
            {
                var frequency = double.Lerp(frequencies[i - 1], frequencies[i], at);
                var power = weight * (frequencies[i] - frequencies[i - 1]) * double.Lerp(densities[i - 1], densities[i], at);
                var squared = frequency * frequency;
                (zeroth, first, second, fourth) =
                    (zeroth + power, first + (power * frequency), second + (power * squared), fourth + (power * squared * squared));
            }
        }

        return Math.Min(zeroth, fourth) > 1e-200
            ? new(zeroth, first, second, fourth)
            : throw new InvalidInputException(
                "psd_mpa2_per_hz", $"The spectrum has no power. Give a density above 0 over a band between two different frequencies.");
    }

    /// <summary>The cycles of one second.</summary>
    public WeibullMixture Cycles(SpectralMethod method, double mean) => (method, Alpha2 > NarrowBandwidth) switch
    {
        (SpectralMethod.Dirlik, false) => new(SpectrumKinds.Dirlik, Dirlik(), mean),
        (SpectralMethod.TovoBenasciutti, false) => new(SpectrumKinds.TovoBenasciutti, TovoBenasciutti(), mean),
        _ when Enum.IsDefined(method) => new(SpectrumKinds.NarrowBand, [Rayleigh(ZeroCrossingRate, 1)], mean),
        _ => throw new InvalidInputException("method", $"This is not a method. Give Dirlik, narrow-band or Tovo-Benasciutti."),
    };

    private static void Check(IReadOnlyList<double> frequencies, IReadOnlyList<double> densities)
    {
        if (frequencies.Count is < 2 or > MaxPoints || densities.Count != frequencies.Count)
        {
            throw new InvalidInputException(
                "frequency_hz",
                $"There are {frequencies.Count:N0} frequencies and {densities.Count:N0} densities. Give one density for each of 2 to {MaxPoints:N0} frequencies.");
        }

        for (var i = 0; i < frequencies.Count; i++)
        {
            if (!(frequencies[i] >= (i == 0 ? 0 : frequencies[i - 1]) && frequencies[i] <= HighestFrequency))
            {
                throw new InvalidInputException(
                    $"frequency_hz[{i}]",
                    $"The frequency {Guard.Finite(frequencies[i], $"frequency_hz[{i}]")} is out of order or out of range. Give a one-sided spectrum, with frequencies that rise from 0 Hz or more.");
            }

            if (!(densities[i] is >= 0 and <= Cycle.StressLimit * Cycle.StressLimit))
            {
                throw new InvalidInputException(
                    $"psd_mpa2_per_hz[{i}]",
                    $"{Guard.Finite(densities[i], $"psd_mpa2_per_hz[{i}]")} cannot be a power spectral density. Give 0 or more, in MPa²/Hz and not in decibels.");
            }
        }
    }

    private WeibullRanges[] Dirlik()
    {
        var meanFrequency = Alpha1 * Alpha2;
        var exponential = Math.Max(0, 2 * (meanFrequency - (Alpha2 * Alpha2)) / (1 + (Alpha2 * Alpha2)));
        var rest = 1 - Alpha2 - exponential + (exponential * exponential);
        var width = (Alpha2 - meanFrequency - (exponential * exponential)) / rest;
        var narrow = rest / (1 - width);

        // Dirlik's Q = 1.25·(α2 − D3 − D2·R)/D1 reduces to this, which does not lose its digits where D1 is small.
        var decay = 1.25 * exponential;
        return
        [
            new(PeakRate * exponential, 1, 2 * decay * Math.Sqrt(Zeroth)),
            Rayleigh(PeakRate * narrow, Math.Abs(width)),
            Rayleigh(PeakRate * (1 - exponential - narrow), 1),
        ];
    }

    // dNB·(b + (1 − b)·α2^(m−1)) is the damage of these two Rayleigh terms, which also hold for a curve with a knee.
    private WeibullRanges[] TovoBenasciutti()
    {
        var gap = Alpha1 - Alpha2;
        var weight =
            Math.Clamp(gap * ((1.112 * (1 - Alpha1) * (1 - Alpha2) * Math.Exp(2.11 * Alpha2)) + gap) / Math.Pow(1 - Alpha2, 2), 0, 1);
        return [Rayleigh(weight * ZeroCrossingRate, 1), Rayleigh((1 - weight) * PeakRate, Alpha2)];
    }

    private WeibullRanges Rayleigh(double rate, double shareOfDeviation) =>
        new(Math.Max(0, rate), 2, 2 * shareOfDeviation * Math.Sqrt(2 * Zeroth));
}
