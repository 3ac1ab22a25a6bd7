namespace FatigueGrpc.Core.Curves.Models;

/// <summary>
/// σ = c0 + c1·x + c2·x² + c3·x³ with x = log N, on the falling stretch around an anchor. Above that stretch there is no life.
/// Below it the life stays that of the trough, which is an artefact of the polynomial and no fatigue limit.
/// </summary>
internal sealed class LogPolynomialCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double[] _c = parameters[..4];
    private readonly double _anchor = parameters[4];
    private readonly (double Start, double End) _stretch = FallingStretch(parameters, parameters[4]);

    public static CurveModel Definition { get; } = new(
        "log_polynomial",
        [
            ModelParameter.Real("c0_mpa"),
            ModelParameter.Real("c1_mpa"),
            ModelParameter.Real("c2_mpa"),
            ModelParameter.Real("c3_mpa"),
            ModelParameter.Anchor("anchor_log10_cycles", -10, 30),
        ],
        (parameters, basis) => new LogPolynomialCurve(parameters, basis))
    {
        Equation = "S = c0_mpa + c1_mpa * x + c2_mpa * x^2 + c3_mpa * x^3, with x = log10 N",
        Search = PolynomialSearch.For,
    };

    internal override FormattableString? InvalidReason => _c[1] + (_anchor * ((2 * _c[2]) + (3 * _c[3] * _anchor))) < 0
        ? null
        : (FormattableString)$"The polynomial does not fall at log N = {_anchor}. Give an anchor_log10_cycles at which it does.";

    internal override double LowestDescribedStress => Polynomial(_stretch.End);

    private protected override double LogLifeAt(double stress) => stress > Polynomial(_stretch.Start)
        ? double.NegativeInfinity
        : CurveMath.Ln10 * SolveNearAnchor(stress);

    private protected override double StressAt(double logLife) =>
        logLife > _stretch.End * CurveMath.Ln10 ? 0 : Polynomial(Math.Max(logLife / CurveMath.Ln10, _stretch.Start));

    private static (double Start, double End) FallingStretch(double[] c, double anchor)
    {
        // The roots of the derivative, in the form that stays exact as c3 goes to 0. Where there are none, they are NaN.
        var q = -(c[2] + Math.CopySign(Math.Sqrt((c[2] * c[2]) - (3 * c[3] * c[1])), c[2]));
        double[] turns = [-300, 300, q / (3 * c[3]), c[1] / q];
        return (turns.Where(x => x < anchor).Max(), turns.Where(x => x > anchor).Min());
    }

    private double Polynomial(double x) => _c[0] + (x * (_c[1] + (x * (_c[2] + (x * _c[3])))));

    // Nearly every stress lies within a few decades of the anchor, and a narrow bracket halves the work.
    private double SolveNearAnchor(double stress)
    {
        var (start, end) = (Math.Max(_stretch.Start, _anchor - 5), Math.Min(_stretch.End, _anchor + 5));
        return CurveMath.Solve(
            x => -Polynomial(x) / stress,
            -1,
            stress <= Polynomial(start) ? start : _stretch.Start,
            stress >= Polynomial(end) ? end : _stretch.End);
    }
}
