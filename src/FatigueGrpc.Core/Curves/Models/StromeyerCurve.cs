namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = α·N^β + σ∞. The life is infinite at and below σ∞.</summary>
internal sealed class StromeyerCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logAlpha = Math.Log(parameters[0]);
    private readonly double _beta = parameters[1];
    private readonly double _limit = parameters[2];

    public static CurveModel Definition { get; } = new(
        "stromeyer",
        [ModelParameter.Positive("alpha_mpa"), ModelParameter.NegativeExponent("beta"), ModelParameter.FatigueLimit()],
        (parameters, basis) => new StromeyerCurve(parameters, basis))
    {
        Equation = "S = alpha_mpa * N^beta + fatigue_limit_mpa",
        Guesses = sample => sample.FatigueLimits.Select(limit => Guess(sample, limit)),
    };

    private protected override double LogLifeAt(double stress) =>
        stress <= _limit ? double.PositiveInfinity : (Math.Log(stress - _limit) - _logAlpha) / _beta;

    private protected override double StressAt(double logLife) => Math.Exp(_logAlpha + (_beta * logLife)) + _limit;

    private static double[] Guess(FailureSample sample, double limit)
    {
        var (intercept, slope) = sample.LifeAgainst(stress => Math.Log(stress - limit));
        return [Math.Exp(-intercept / slope), 1 / slope, limit];
    }
}
