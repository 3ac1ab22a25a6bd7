using FatigueGrpc.Core.Materials;
using MathNet.Numerics.Integration;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>
/// What one pass of a load does to one rule: the rise g of its progress x. Where g changes little from pass to pass,
/// the number of passes between two states is the integral of dx/g, however large that number is.
/// </summary>
internal readonly struct PassIntegral(DamageRule rule, RuleState start, LevelBatch pass, CancellationToken cancellation)
{
    // Past e^8 of its own scales below the end, a rule whose rise grows backwards crosses the rest in no time.
    private const double FarthestStretch = 8;
    private const double ProbeDistance = 0.05;

    /// <summary>The state one pass after <paramref name="progress"/>, counting only that pass in its extrapolated share.</summary>
    public (RuleState After, double Rise) StepFrom(double progress)
    {
        LongWork.Check(cancellation);
        var before = start with { ExtrapolatedShare = 0 };
        before.MoveTo(progress);
        var after = before;
        rule.Apply(ref after, pass);
        return (after, after.RiseSince(before));
    }

    public double RiseAt(double progress) => StepFrom(progress).Rise;

    /// <summary>
    /// The integral of weight(x)·dx/g from the present state up to <paramref name="end"/>; +∞ where the load does no harm.
    /// </summary>
    public double Integrate(double end, double tolerance, Func<double, double>? weight = null)
    {
        var distance = end - start.Progress;
        if (!(distance > 0))
        {
            return 0;
        }

        // Nearly all the passes are spent close to the end. Stretching the distance by its logarithm lets the quadrature see them.
        var probe = Math.Min(distance / 2, ProbeDistance);
        var (far, near) = (RiseAt(end - probe), RiseAt(end - (probe / 1024)));
        if (far == 0 || near == 0 || RiseAt(start.Progress) == 0 && double.IsFinite(distance))
        {
            return double.PositiveInfinity;
        }

        var scale = Math.Min(distance, probe / Math.Max(Math.Abs(Math.Log(far / near)), 1e-15));
        var stretch = Math.Min(LogMath.Log1P(distance / scale), far > near ? FarthestStretch : 50);
        var map = this;
        double Integrand(double t)
        {
            var progress = Math.Max(end - (scale * LogMath.ExpM1(t)), map.Start);
            return scale * Math.Exp(t) * (weight?.Invoke(progress) ?? 1) / map.RiseAt(progress);
        }

        var passes = GaussKronrodRule.Integrate(Integrand, 0, stretch, out _, out _, tolerance, maximumDepth: 10);
        return double.IsNaN(passes) ? double.PositiveInfinity : passes;
    }

    private double Start => start.Progress;
}
