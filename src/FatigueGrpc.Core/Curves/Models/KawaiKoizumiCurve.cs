namespace FatigueGrpc.Core.Curves.Models;

/// <summary>N = (1 − s)^β/(α·s^γ), with s = σ/σu. Valid for 0 &lt; σ &lt; σu.</summary>
internal sealed class KawaiKoizumiCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];
    private readonly double _gamma = parameters[2];

    public static CurveModel Definition { get; } = new(
        "kawai_koizumi",
        [ModelParameter.Positive("alpha"), ModelParameter.Between("beta", 0, 1000), ModelParameter.Between("gamma", 0, 1000)],
        (parameters, basis) => new KawaiKoizumiCurve(parameters, basis))
    {
        Equation = "N = (1 - S/Su)^beta / (alpha * (S/Su)^gamma)",
        NeedsStrength = true,
        Guesses = sample => [Guess(sample)],
    };

    internal override FormattableString? InvalidReason =>
        _beta + _gamma > 0 ? null : (FormattableString)$"The curve does not fall. Give a beta or a gamma above 0.";

    /// <summary>ln((1 − s)^β), which is 0 for β = 0 even at the strength.</summary>
    public static double LogReserve(double s, double beta) => beta == 0 ? 0 : beta * Math.Log(1 - s);

    private protected override double LogLifeAt(double stress) =>
        LogReserve(stress / Strength, _beta) + (_gamma * Drop(stress)) - _logAlpha;

    private protected override double StressAt(double logLife) => SolveForStress(logLife);

    private static double[] Guess(FailureSample sample) =>
        [Math.Exp(sample.Mean((stress, logLife) => (sample.Exponent * sample.Drop(stress)) - logLife)), 0, sample.Exponent];
}
