namespace FatigueGrpc.Core.Materials;

/// <summary>Converts a cycle with a mean stress to the fully reversed amplitude that has the same life. Stresses are in MPa.</summary>
public sealed class MeanStressCorrection
{
    private readonly Method _method;
    private readonly double _constant;
    private readonly bool _creditsCompression;

    private MeanStressCorrection(Method method, double constant, bool creditsCompression = false) =>
        (_method, _constant, _creditsCompression) = (method, constant, creditsCompression);

    // Checkpoints hold a hash of these values.
    private enum Method
    {
        Line = 1,
        Gerber = 2,
        Walker = 3,
        Fkm = 4,
        ReducedCompression = 5,
    }

    /// <summary>√(max · amplitude).</summary>
    public static MeanStressCorrection SmithWatsonTopper { get; } = new(Method.Walker, 0.5);

    /// <summary>The mean stress at which the formula predicts a static failure; +∞ if there is none.</summary>
    internal double MeanLimit => _method is Method.Line or Method.Gerber ? _constant : double.PositiveInfinity;

    /// <summary>Whether a cycle without tension does no damage.</summary>
    internal bool NeedsTension => _method == Method.Walker;

    /// <summary>amplitude / (1 − mean / tensile strength). Unless compression is credited, a compressive mean counts as 0.</summary>
    public static MeanStressCorrection Goodman(double tensileStrength, bool creditCompression = false) =>
        new(Method.Line, Guard.Positive(tensileStrength, "tensile_strength_mpa"), creditCompression);

    /// <summary>amplitude / (1 − (mean / tensile strength)²). A compressive mean counts as 0.</summary>
    public static MeanStressCorrection Gerber(double tensileStrength) =>
        new(Method.Gerber, Guard.Positive(tensileStrength, "tensile_strength_mpa"));

    /// <summary>Goodman's line, drawn to the yield strength.</summary>
    public static MeanStressCorrection Soderberg(double yieldStrength, bool creditCompression = false) =>
        new(Method.Line, Guard.Positive(yieldStrength, "yield_strength_mpa"), creditCompression);

    /// <summary>Goodman's line, drawn to the true fracture strength.</summary>
    public static MeanStressCorrection Morrow(double fractureStrength, bool creditCompression = false) =>
        new(Method.Line, Guard.Positive(fractureStrength, "fracture_strength_mpa"), creditCompression);

    /// <summary>max^(1 − γ) · amplitude^γ, with γ above 0 and at most 2.</summary>
    public static MeanStressCorrection Walker(double exponent) =>
        new(Method.Walker, Guard.InRange(Guard.Positive(exponent, "exponent"), 0, 2, "exponent"));

    /// <summary>The four regimes of the FKM guideline, with the mean stress sensitivity M.</summary>
    public static MeanStressCorrection Fkm(double sensitivity) => new(Method.Fkm, Guard.InRange(sensitivity, 0, 0.999, "sensitivity"));

    /// <summary>The tensile part of the range, plus this share of its compressive part.</summary>
    public static MeanStressCorrection ReducedCompression(double factor = 0.6) =>
        new(Method.ReducedCompression, Guard.InRange(Guard.Positive(factor, "factor"), 0, 1, "factor"));

    /// <summary>
    /// The amplitude at R = −1 that has the same life; +∞ where the mean reaches the formula's strength.
    /// For the reduced compression, it is half the reduced range.
    /// </summary>
    public double EquivalentAmplitude(double amplitude, double mean) => mean >= MeanLimit ? double.PositiveInfinity : _method switch
    {
        Method.Line => amplitude / (1 - (Credited(mean) / _constant)),
        Method.Gerber => amplitude / (1 - (Credited(mean) * mean / (_constant * _constant))),
        Method.Walker when mean + amplitude <= 0 || amplitude == 0 => 0,
        Method.Walker when _constant == 0.5 => Math.Sqrt((mean + amplitude) * amplitude),
        Method.Walker => (mean + amplitude) * Math.Pow(amplitude / (mean + amplitude), _constant),
        Method.Fkm => Fkm(amplitude, mean, _constant),
        _ => amplitude - ((1 - _constant) * Math.Clamp(amplitude - mean, 0, 2 * amplitude) / 2),
    };

    /// <summary>The inverse of <see cref="EquivalentAmplitude"/>, for cycles with this mean over their amplitude.</summary>
    internal Func<double, double> AmplitudeAt(double meanOverAmplitude)
    {
        var reach = Credited(meanOverAmplitude) / MeanLimit;
        if (_method == Method.ReducedCompression || meanOverAmplitude == 0)
        {
            // The reduced range is read from the curve as it is.
            return equivalent => equivalent;
        }

        if (double.IsFinite(MeanLimit))
        {
            return _method == Method.Line
                ? equivalent => 1 / Math.Max(0, (1 / equivalent) + reach)
                : equivalent => 2 * equivalent / (1 + double.Hypot(1, 2 * reach * equivalent));
        }

        var perAmplitude = EquivalentAmplitude(1, meanOverAmplitude);
        return perAmplitude > 0
            ? equivalent => equivalent / perAmplitude
            : throw new InvalidInputException(
                "stress_ratio", $"This correction gives no damage without tension, so it cannot go with a curve that has none. Use FKM's.");
    }

    internal void WriteIdentity(BinaryWriter writer)
    {
        writer.Write((byte)_method);
        writer.WriteOptional(_constant);
        writer.Write(_creditsCompression);
    }

    // The regimes are told by the mean over the amplitude, because R has a pole between them.
    private static double Fkm(double amplitude, double mean, double sensitivity) =>
        mean <= -amplitude ? amplitude * (1 - sensitivity)
        : mean <= amplitude ? amplitude + (sensitivity * mean)
        : (1 + sensitivity) * (amplitude + (sensitivity * Math.Min(mean, 3 * amplitude) / 3)) / (1 + (sensitivity / 3));

    private double Credited(double mean) => _creditsCompression ? mean : Math.Max(0, mean);
}
