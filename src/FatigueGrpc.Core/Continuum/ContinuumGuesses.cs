using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Continuum;

/// <summary>
/// Rough constants from which a fit can start. Each set keeps every failure above its fatigue limit, unless that limit is held.
/// </summary>
/// <param name="failures">A sample of the failures, with ln of their lives.</param>
/// <param name="mildest">The failures that bound the fatigue limit.</param>
/// <param name="strength">The tensile strength.</param>
/// <param name="held">The constants that are given, in their order.</param>
internal sealed class ContinuumGuesses((Cycle Cycle, double LogLife)[] failures, Cycle[] mildest, double strength, double?[] held)
{
    private static readonly double[] Etas = [0.1, 0.4, 0.9];
    private static readonly double[] Alphas = [0.7, 2.5];
    private static readonly double[] LimitShares = [0.4, 0.8, 0.97];
    private static readonly double[] Gammas = [2, 20];

    /// <summary>One group for each start of γ and the fatigue limit: they lead to different local maxima. None unless life falls.</summary>
    public IEnumerable<double[][]> Groups() =>
        from gamma in Gammas
        from share in LimitShares
        let guesses =
            (from eta in Etas from alpha in Alphas select Complete(new(1, 0, 0, gamma, eta, alpha, 0), share)).OfType<double[]>().ToArray()
        where guesses.Length > 0
        select guesses;

    private double[]? Complete(ContinuumConstants shape, double limitShare)
    {
        shape = WithHeld(shape);
        var highestLimit = mildest.Min(cycle => shape.ReversedLimitThrough(cycle, strength));
        var limited = WithHeld(shape with { FatigueLimit = limitShare * Math.Min(strength, highestLimit) });
        var excesses = Array.ConvertAll(
            failures, each => Math.Log(each.Cycle.Amplitude / limited.FatigueLimitAt(each.Cycle.Mean, strength)));
        var slope = MathNet.Numerics.Fit.Line(excesses, Array.ConvertAll(failures, each => each.LogLife)).B;
        if (!(slope < 0))
        {
            return null;
        }

        var sloped = WithHeld(limited with { Beta = -slope - 1 });
        var curve = new ContinuumCurve(sloped, strength);
        var misses = failures.Select(each => each.LogLife - curve.LogLife(each.Cycle)).Where(double.IsFinite).DefaultIfEmpty();
        return WithHeld(sloped with { Log10C = misses.Average() / CurveMath.Ln10 }).ToArray();
    }

    private ContinuumConstants WithHeld(ContinuumConstants constants) => ContinuumConstants.FromArray(
    [
        .. constants.ToArray().Zip(ContinuumConstants.Parameters)
            .Select((each, index) => held[index] ?? Math.Clamp(each.First, each.Second.Lowest, each.Second.Highest)),
    ]);
}
