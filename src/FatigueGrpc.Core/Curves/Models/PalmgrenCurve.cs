namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = α·(N + γ)^β + σ∞. There is no life above α·γ^β + σ∞, and an infinite one at and below σ∞.</summary>
internal sealed class PalmgrenCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];
    private readonly double _logGamma = Math.Log(parameters[2]);
    private readonly double _limit = parameters[3];

    public static CurveModel Definition { get; } = new(
        "palmgren",
        [
            ModelParameter.Positive("alpha_mpa").Skewed(),
            ModelParameter.NegativeExponent("beta"),
            ModelParameter.Positive("gamma", 1e-6, 1e15),
            ModelParameter.FatigueLimit(),
        ],
        (parameters, basis) => new PalmgrenCurve(parameters, basis))
    {
        Equation = "S = alpha_mpa * (N + gamma)^beta + fatigue_limit_mpa",
        Guesses = sample => sample.FatigueLimits.SelectMany(limit => Knees(sample).Select(gamma => Guess(sample, gamma, limit))),
    };

    private protected override double LogLifeAt(double stress) => stress <= _limit
        ? double.PositiveInfinity
        : CurveMath.LogDifference((Math.Log(stress - _limit) - _logAlpha) / _beta, _logGamma);

    private protected override double StressAt(double logLife) =>
        Math.Exp(_logAlpha + (_beta * LogMath.LogSum(logLife, _logGamma))) + _limit;

    private static double[] Knees(FailureSample sample) => [0.01 * sample.ShortestLife, sample.ShortestLife, 10 * sample.ShortestLife];

    private static double[] Guess(FailureSample sample, double gamma, double limit)
    {
        var (intercept, slope) = sample.Line(stress => Math.Log(stress - limit), logLife => Math.Log(Math.Exp(logLife) + gamma));
        return [Math.Exp(-intercept / slope), 1 / slope, gamma, limit];
    }
}
