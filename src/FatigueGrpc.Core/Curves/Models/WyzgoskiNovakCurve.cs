namespace FatigueGrpc.Core.Curves.Models;

/// <summary>
/// N = 2·(a0^(1−m/2) − af^(1−m/2))/((m − 2)·A·(Y·Δσ)^m), with af = t·(a0/t)^s and s = σ/σu; m = 2 is a regular limit.
/// Valid for 0 &lt; σ &lt; σu. Its constants come from crack-growth tests, so it is not fitted.
/// </summary>
internal sealed class WyzgoskiNovakCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logCrack = Math.Log(parameters[0]);
    private readonly double _logThickness = Math.Log(parameters[1]);
    private readonly double _logCoefficient = Math.Log(parameters[2]);
    private readonly double _exponent = parameters[3];
    private readonly double _geometry = parameters[4];

    public static CurveModel Definition { get; } = new(
        "wyzgoski_novak",
        [
            ModelParameter.Positive("initial_crack_m", 1e-12, 1e3),
            ModelParameter.Positive("thickness_m", 1e-12, 1e3),
            ModelParameter.Positive("paris_coefficient"),
            ModelParameter.Positive("paris_exponent", 0.1, 100),
            ModelParameter.Positive("geometry_factor", 1e-6, 1e6),
        ],
        (parameters, basis) => new WyzgoskiNovakCurve(parameters, basis))
    {
        Equation = "dN = da / (paris_coefficient * (geometry_factor * range * sqrt(a))^paris_exponent)",
        NeedsStrength = true,
        NeedsRatio = true,
    };

    internal override FormattableString? InvalidReason =>
        _logThickness > _logCrack ? null : (FormattableString)$"The crack is not shorter than the thickness. Give both in metres.";

    private protected override double LogLifeAt(double stress)
    {
        var power = 1 - (_exponent / 2);
        var logGrowth = (1 - (stress / Strength)) * (_logThickness - _logCrack);
        var integral = power == 0 ? logGrowth : LogMath.ExpM1(power * logGrowth) / power;
        var range = stress * Basis.RangeOverPeak.GetValueOrDefault();
        return integral == 0
            ? double.NegativeInfinity
            : (power * _logCrack) + Math.Log(integral) - _logCoefficient - (_exponent * Math.Log(_geometry * range));
    }

    private protected override double StressAt(double logLife) => SolveForStress(logLife);
}
