namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = α/N + β. The life is infinite at and below β.</summary>
internal sealed class HenryCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _limit = parameters[1];

    public static CurveModel Definition { get; } = new(
        "henry",
        [ModelParameter.Positive("alpha_mpa"), ModelParameter.FatigueLimit("beta_mpa")],
        (parameters, basis) => new HenryCurve(parameters, basis))
    {
        Equation = "S = alpha_mpa / N + beta_mpa",
        Guesses = sample => sample.FatigueLimits.Select(limit => Guess(sample, limit)),
    };

    private protected override double LogLifeAt(double stress) =>
        stress <= _limit ? double.PositiveInfinity : _logAlpha - Math.Log(stress - _limit);

    private protected override double StressAt(double logLife) => Math.Exp(_logAlpha - logLife) + _limit;

    private static double[] Guess(FailureSample sample, double limit) =>
        [Math.Exp(sample.Mean((stress, logLife) => logLife + Math.Log(stress - limit))), limit];
}
