namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = (σu − σ∞)·exp(−α·(log N)^β) + σ∞, from (1, σu). The life is infinite at and below σ∞.</summary>
internal sealed class WeibullCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _alpha = parameters[0];
    private readonly double _beta = parameters[1];
    private readonly double _limit = parameters[2];

    public static CurveModel Definition { get; } = new(
        "weibull",
        [ModelParameter.Positive("alpha"), ModelParameter.PositiveExponent("beta"), ModelParameter.FatigueLimit()],
        (parameters, basis) => new WeibullCurve(parameters, basis))
    {
        Equation = "S = (Su - fatigue_limit_mpa) * exp(-alpha * (log10 N)^beta) + fatigue_limit_mpa",
        NeedsStrength = true,
        DefaultStaticCycles = 1,
        Guesses = sample => sample.FatigueLimits.Select(limit => Guess(sample, limit)),
    };

    internal override FormattableString? InvalidReason => LimitProblem(_limit);

    public override double Slope(double logLife)
    {
        // With β below 1 the slope at the very start is infinite.
        var decades = Math.Max(logLife, 1e-300) / CurveMath.Ln10;
        var logRate = Math.Log(_alpha * _beta / CurveMath.Ln10) + ((_beta - 1) * Math.Log(decades));
        return -(Strength - _limit) * Math.Exp(logRate - (_alpha * Math.Pow(decades, _beta)));
    }

    private protected override double LogLifeAt(double stress) =>
        stress <= _limit ? double.PositiveInfinity : CurveMath.Ln10 * Math.Pow(Decline(stress, _limit, Strength) / _alpha, 1 / _beta);

    private protected override double StressAt(double logLife) =>
        logLife <= 0 ? Strength : _limit + ((Strength - _limit) * Math.Exp(-_alpha * Math.Pow(logLife / CurveMath.Ln10, _beta)));

    private static double Decline(double stress, double limit, double strength) => Math.Log((strength - limit) / (stress - limit));

    private static double[] Guess(FailureSample sample, double limit)
    {
        var (intercept, slope) = sample.Line(
            stress => Math.Log(Decline(stress, limit, sample.Strength)),
            logLife => Math.Log(logLife / CurveMath.Ln10));
        return [Math.Exp(-intercept / slope), 1 / slope, limit];
    }
}
