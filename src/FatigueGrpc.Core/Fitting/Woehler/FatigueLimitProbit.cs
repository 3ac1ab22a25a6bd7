using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Woehler;

/// <summary>
/// Probit analysis of the fatigue limit: a specimen at stress S fails with probability Φ((log10 S − limit)/scatter).
/// The limit and the scatter are in log10 stress. The likelihood is concave in each, so every maximum is the root of a derivative.
/// </summary>
internal sealed class FatigueLimitProbit
{
    public const double LeastScatter = 1e-4;
    public const double MostScatter = 1;

    private readonly (double X, int Count, bool Runout)[] _groups;
    private readonly Interval _limits;

    public FatigueLimitProbit(IEnumerable<TestPoint> tests)
    {
        // Pooling stresses within 0.02 % bounds the work for a large table.
        _groups =
        [
            .. tests.GroupBy(point => (Math.Round(1e4 * FiniteLifeLine.X(point)), point.Runout))
                .Select(group => (group.Average(FiniteLifeLine.X), group.Count(), group.Key.Runout)),
        ];
        _limits = new Interval(_groups.Min(group => group.X) - 1, _groups.Max(group => group.X) + 1);
    }

    /// <summary>The maximum-likelihood estimates. The scatter ends at its bound where the tests do not determine it.</summary>
    public (double Limit, double Scatter) Best()
    {
        var scatter = SolveScatter(scatter => Evaluate(BestLimit(scatter), scatter).ByScatter);
        return (BestLimit(scatter), scatter);
    }

    public double BestLimit(double scatter) =>
        CurveMath.Solve(limit => -Evaluate(limit, scatter).ByLimit, 0, _limits.Lower, _limits.Upper);

    /// <summary>The profile-likelihood interval of the limit: where twice the loss of log-likelihood is below a threshold.</summary>
    public Interval LimitInterval(double threshold, double? heldScatter)
    {
        double Profile(double limit) => Evaluate(limit, heldScatter ?? SolveScatter(scatter => Evaluate(limit, scatter).ByScatter)).Value;
        return ProfileInterval(Profile, heldScatter is { } held ? BestLimit(held) : Best().Limit, _limits, threshold);
    }

    /// <summary>The profile-likelihood interval of the scatter.</summary>
    public Interval ScatterInterval(double threshold)
    {
        var logs = ProfileInterval(
            log => Evaluate(BestLimit(Math.Exp(log)), Math.Exp(log)).Value,
            Math.Log(Best().Scatter),
            new Interval(Math.Log(LeastScatter), Math.Log(MostScatter)),
            threshold);
        return new Interval(Math.Exp(logs.Lower), Math.Exp(logs.Upper));
    }

    private static Interval ProfileInterval(Func<double, double> profile, double best, Interval range, double threshold)
    {
        var least = profile(best) - (threshold / 2);
        return new Interval(
            profile(range.Lower) >= least ? double.NegativeInfinity : CurveMath.Solve(profile, least, range.Lower, best),
            profile(range.Upper) >= least ? double.PositiveInfinity : CurveMath.Solve(at => -profile(at), -least, best, range.Upper));
    }

    private static double SolveScatter(Func<double, double> derivative) =>
        Math.Exp(CurveMath.Solve(log => -derivative(Math.Exp(log)), 0, Math.Log(LeastScatter), Math.Log(MostScatter)));

    // The derivatives are by the limit and by ln scatter.
    private (double Value, double ByLimit, double ByScatter) Evaluate(double limit, double scatter)
    {
        var (value, byLimit, byScatter) = (0.0, 0.0, 0.0);
        foreach (var (x, count, runout) in _groups)
        {
            var sign = runout ? 1 : -1;
            var z = sign * (x - limit) / scatter;
            var (logSurvival, slope, _) = ScatterDistribution.Lognormal.LogLikelihood(z, runout: true);
            value += count * logSurvival;
            byLimit -= count * slope * sign / scatter;
            byScatter -= count * slope * z;
        }

        return (value, byLimit, byScatter);
    }
}
