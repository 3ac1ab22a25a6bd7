namespace FatigueGrpc.Core.Curves.Models;

/// <summary>σ = σ∞·(N/(N + γ))^β, with β &lt; 0. The life is infinite at and below σ∞.</summary>
internal sealed class KohoutVechetHighCycleCurve(double[] parameters, CurveBasis basis) : ModelCurve(Definition, parameters, basis)
{
    private readonly double _limit = parameters[0];
    private readonly double _beta = parameters[1];
    private readonly double _logGamma = Math.Log(parameters[2]);

    public static CurveModel Definition { get; } = new(
        "kohout_vechet_high_cycle",
        [
            ModelParameter.Positive("fatigue_limit_mpa", 1e-100, Cycle.StressLimit),
            ModelParameter.NegativeExponent("beta"),
            ModelParameter.Positive("gamma", 1e-6, 1e30),
        ],
        (parameters, basis) => new KohoutVechetHighCycleCurve(parameters, basis))
    {
        Equation = "S = fatigue_limit_mpa * (N / (N + gamma))^beta",
        Guesses = sample => sample.FatigueLimits.Where(limit => limit > 0)
            .SelectMany(limit => sample.Exponents.Select(m => Guess(sample, limit, m))),
    };

    private protected override double LogLifeAt(double stress) => _logGamma - CurveMath.LogExpM1(Math.Log(stress / _limit) / -_beta);

    private protected override double StressAt(double logLife) => _limit * Math.Exp(-_beta * LogMath.LogSum(0, _logGamma - logLife));

    private static double[] Guess(FailureSample sample, double limit, double m) =>
        [limit, -1 / m, Math.Exp(sample.Mean((stress, logLife) => logLife + CurveMath.LogExpM1(m * Math.Log(stress / limit))))];
}
