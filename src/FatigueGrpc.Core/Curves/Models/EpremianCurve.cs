using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Curves.Models;

/// <summary>(σ − σ∞)/(σu − σ∞) = 1 − Φ(α·log N + β). Valid for σ∞ &lt; σ &lt; σu; the life is infinite at and below σ∞.</summary>
internal sealed class EpremianCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _alpha = parameters[0];
    private readonly double _beta = parameters[1];
    private readonly double _limit = parameters[2];

    public static CurveModel Definition { get; } = new(
        "epremian",
        [ModelParameter.PositiveExponent("alpha"), ModelParameter.Real("beta"), ModelParameter.FatigueLimit()],
        (parameters, basis) => new EpremianCurve(parameters, basis))
    {
        Equation = "(S - fatigue_limit_mpa) / (Su - fatigue_limit_mpa) = 1 - Phi(alpha * log10 N + beta)",
        NeedsStrength = true,
        Guesses = sample => sample.FatigueLimits.Select(limit => Guess(sample, limit)),
    };

    internal override FormattableString? InvalidReason => LimitProblem(_limit);

    private protected override double LogLifeAt(double stress) =>
        stress <= _limit ? double.PositiveInfinity : CurveMath.Ln10 * (Probit(stress, _limit, Strength) - _beta) / _alpha;

    private protected override double StressAt(double logLife) =>
        _limit + ((Strength - _limit) * Normal.CDF(0, 1, -(_alpha * logLife / CurveMath.Ln10) - _beta));

    private static double Probit(double stress, double limit, double strength) =>
        -Normal.InvCDF(0, 1, (stress - limit) / (strength - limit));

    private static double[] Guess(FailureSample sample, double limit)
    {
        var (intercept, slope) = sample.LifeAgainst(stress => Probit(stress, limit, sample.Strength));
        return [CurveMath.Ln10 / slope, -intercept / slope, limit];
    }
}
