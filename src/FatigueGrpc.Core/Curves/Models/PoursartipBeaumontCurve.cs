namespace FatigueGrpc.Core.Curves.Models;

/// <summary>
/// N = α·s^−6.393·(1 − s) + N0, with s = σ/σu. Valid for 0 &lt; σ ≤ σu.
/// Across −1 &lt; R &lt; 1, α = α0·(1 − R)^−6.393·(1.222·(1 − R)/(1 + R))^γ; the authors' laminate has α0 = 3.108e4.
/// </summary>
internal sealed class PoursartipBeaumontCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private const double Power = 6.393;

    private readonly double _logAlpha = Math.Log(parameters[0]);

    public static CurveModel Definition { get; } = new(
        "poursartip_beaumont",
        [ModelParameter.Positive("alpha")],
        (parameters, basis) => new PoursartipBeaumontCurve(parameters, basis))
    {
        Equation = "N = alpha * (S/Su)^-6.393 * (1 - S/Su) + N0",
        NeedsStrength = true,
        DefaultStaticCycles = 0.5,
        ChoosesStaticCycles = true,
        RepresentsDamage = true,
        Guesses = sample => [[Math.Exp(sample.Mean((stress, logLife) => logLife - LogShape(stress / sample.Strength)))]],
        AcrossRatios = new(
            [ModelParameter.Positive("alpha0"), ModelParameter.Between("gamma", -100, 100)],
            [[3.108e4, 1.6]],
            RatiosAbove: -1,
            (shared, basis, _) => [AlphaAt(basis.StressRatio.GetValueOrDefault(), shared[0], shared[1])]),
    };

    public override double Slope(double logLife)
    {
        var s = PeakStress(logLife) / Strength;
        return s > 0 ? -Strength * Math.Exp(logLife - _logAlpha + ((Power + 1) * Math.Log(s))) / (s + (Power * (1 - s))) : 0;
    }

    private protected override double LogLifeAt(double stress) =>
        LogMath.LogSum(Math.Log(StaticCycles.GetValueOrDefault()), _logAlpha + LogShape(stress / Strength));

    private protected override double StressAt(double logLife) => SolveForStress(logLife);

    private static double LogShape(double s) => Math.Log(1 - s) - (Power * Math.Log(s));

    private static double AlphaAt(double ratio, double alpha0, double gamma) =>
        alpha0 * Math.Pow(1 - ratio, -Power) * Math.Pow(1.222 * (1 - ratio) / (1 + ratio), gamma);
}
