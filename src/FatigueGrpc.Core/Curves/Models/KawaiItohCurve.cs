namespace FatigueGrpc.Core.Curves.Models;

/// <summary>2N = (1 − s)^β/(α·s^γ·(s − s∞)^δ), with s = σ/σu. Valid for σ &lt; σu; the life is infinite at and below σ∞.</summary>
internal sealed class KawaiItohCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _logTwiceAlpha = Math.Log(2 * parameters[0]);
    private readonly double _beta = parameters[1];
    private readonly double _gamma = parameters[2];
    private readonly double _delta = parameters[3];
    private readonly double _limit = parameters[4];

    public static CurveModel Definition { get; } = new(
        "kawai_itoh",
        [
            ModelParameter.Positive("alpha"),
            ModelParameter.Between("beta", 0, 1000),
            ModelParameter.Between("gamma", 0, 1000),
            ModelParameter.Between("delta", 0, 1000),
            ModelParameter.FatigueLimit(),
        ],
        (parameters, basis) => new KawaiItohCurve(parameters, basis))
    {
        Equation = "2 N = (1 - S/Su)^beta / (alpha * (S/Su)^gamma * ((S - fatigue_limit_mpa) / Su)^delta)",
        NeedsStrength = true,
        Guesses = sample => sample.FatigueLimits.Select(limit => Guess(sample, limit)),
    };

    internal override FormattableString? InvalidReason =>
        _beta + _gamma + _delta > 0 ? LimitProblem(_limit) : $"The curve does not fall. Give a beta, a gamma or a delta above 0.";

    private protected override double LogLifeAt(double stress) => stress <= _limit
        ? double.PositiveInfinity
        : KawaiKoizumiCurve.LogReserve(stress / Strength, _beta) + (_gamma * Drop(stress)) + (_delta * Drop(stress - _limit))
            - _logTwiceAlpha;

    private protected override double StressAt(double logLife) => SolveForStress(logLife, _limit);

    // Half the decline comes from each of the two factors that grow as the stress falls.
    private static double[] Guess(FailureSample sample, double limit)
    {
        var gamma = sample.Exponent / 2;
        var delta = sample.LifeAgainst(stress => sample.Drop(stress - limit)).Slope / 2;
        var logTwiceAlpha = sample.Mean(
            (stress, logLife) => (gamma * sample.Drop(stress)) + (delta * sample.Drop(stress - limit)) - logLife);
        return [Math.Exp(logTwiceAlpha) / 2, 0, gamma, delta, limit];
    }
}
