using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>What one curve needs of the damage exponent, at every stress.</summary>
public sealed class ExponentProfile
{
    private const int DrawnPoints = 200;

    private ExponentProfile(SnCurve curve, double strength, double? stressRatio, double? exponent, double? leastValid = null)
    {
        (Curve, Strength, StressRatio) = (curve, strength, stressRatio);
        (var least, CriticalPeakStress) = DamageExponent.Least(curve, strength);
        LeastValidExponent = leastValid ?? least;
        Exponent = exponent ?? LeastValidExponent;
    }

    /// <summary>The curve's ratio; null for a curve without one.</summary>
    public double? StressRatio { get; }

    /// <summary>The exponent that the material uses on this curve.</summary>
    public double Exponent { get; }

    /// <summary>n*.</summary>
    public double LeastValidExponent { get; }

    /// <summary>The peak stress in MPa that needs n*.</summary>
    public double CriticalPeakStress { get; }

    internal SnCurve Curve { get; }

    internal double Strength { get; }

    /// <summary>The profile of the curve at a ratio, tested or not; without a ratio, that of each tested curve.</summary>
    /// <exception cref="InvalidInputException">The material has no damage exponent.</exception>
    public static IEnumerable<ExponentProfile> Of(Material material, double? stressRatio = null)
    {
        if (material is not CurveMaterial { StaticCycles: not null, Strengths: { } strengths } curves)
        {
            throw new InvalidInputException(
                "material",
                $"Only S-N curves that start at the static strength have a damage exponent. Fit a model that does, such as Kim-Zhang.");
        }

        double StrengthAt(double? ratio) => new CurveBasis(strengths, ratio).Strength.GetValueOrDefault();

        var tested = curves.Curves.Where(curve => stressRatio is null || curve.StressRatio == stressRatio).ToList();
        if (stressRatio is not { } untested || tested.Count > 0)
        {
            return tested.Select(
                curve => new ExponentProfile(curve.Curve, StrengthAt(curve.StressRatio), curve.StressRatio, curve.DamageExponent));
        }

        var cycle = strengths.CycleAt(untested, 1);
        if (Material.IsRipple(strengths.CycleAt(untested, strengths.Tensile / 100), strengths) || curves.LacksForAnyRatio is not null)
        {
            throw new InvalidInputException(
                "stress_ratio", $"The material has no curve at R = {untested}. Leave the ratio out to check its own curves.");
        }

        var least =
            new CurveMaterial(strengths, curves.Curves.Select(curve => curve with { DamageExponent = null })) { Traits = curves.Traits }
            .DamageExponentOf(cycle);
        return [new ExponentProfile(
            new CurveAtRatio(curves, untested), StrengthAt(untested), untested, curves.DamageExponentOf(cycle), least)];
    }

    /// <summary>Whether no line of equal damage leans the wrong way under this exponent.</summary>
    public bool IsValid(double exponent) => DamageExponent.IsValid(Guard.Positive(exponent, "damage_exponent"), LeastValidExponent);

    /// <summary>The least exponent that is valid at one peak stress: ln(N/N0)·N·(dDf/dN)/Df.</summary>
    public double LeastValidAt(double peakStress)
    {
        var logLife = Curve.LogLife(peakStress);
        var needed = (logLife - Math.Log(Curve.StaticCycles.GetValueOrDefault())) * -Curve.Slope(logLife) / (Strength - peakStress);
        return double.IsFinite(needed) ? Math.Max(0, needed) : 0;
    }

    /// <summary>Peak stresses along the whole curve, the critical one among them, for drawing.</summary>
    public IEnumerable<double> StressesToDraw() =>
        Enumerable.Range(1, DrawnPoints - 1).Select(step => Strength * step / DrawnPoints).Append(CriticalPeakStress).Order();

    /// <summary>The ranges of peak stress in MPa that need a larger exponent than this one.</summary>
    public IReadOnlyList<Interval> InvalidRanges(double exponent)
    {
        if (IsValid(exponent))
        {
            return [];
        }

        // Even steps in ln(σu/σ − 1) resolve both ends of the curve.
        double[] stresses =
            [.. Enumerable.Range(-160, 321).Select(step => Strength / (1 + Math.Exp(step / 10.0))).Append(CriticalPeakStress).Order()];
        var invalid = Array.ConvertAll(stresses, stress => stress == CriticalPeakStress || LeastValidAt(stress) > exponent);
        List<Interval> ranges = [];
        var start = 0.0;
        for (var i = 1; i < stresses.Length; i++)
        {
            if (invalid[i] && !invalid[i - 1])
            {
                start = CurveMath.Solve(LeastValidAt, exponent, stresses[i - 1], stresses[i]);
            }
            else if (invalid[i - 1] && !invalid[i])
            {
                ranges.Add(new Interval(start, CurveMath.Solve(stress => -LeastValidAt(stress), -exponent, stresses[i - 1], stresses[i])));
            }
        }

        return invalid[^1] ? [.. ranges, new Interval(start, Strength)] : ranges;
    }

    /// <summary>A material's curve at a ratio between its tested ones.</summary>
    private sealed class CurveAtRatio(CurveMaterial material, double ratio) : SnCurve
    {
        public override double? StaticCycles => material.StaticCycles;

        public override IReadOnlyList<double> Constants => [ratio, .. material.Curves.SelectMany(curve => curve.Curve.Constants)];

        public override double LogLife(double peakStress) => material.LevelOf(material.Strengths!.Value.CycleAt(ratio, peakStress)).LogLife;

        public override double PeakStress(double logLife) => material.PeakStressAt(ratio, Math.Exp(Math.Clamp(logLife, -700, 700)));
    }
}
