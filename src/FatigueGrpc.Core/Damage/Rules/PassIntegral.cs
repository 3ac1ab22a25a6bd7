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

    // The nodes of six-point Gauss-Laguerre quadrature, and its weights times e^node.
    private static readonly (double Node, double Weight)[] Laguerre =
    [
        (0.222846604179, 0.573535507423), (1.188932101673, 1.369252590712), (2.992736326059, 2.260684593383),
        (5.775143569105, 3.350524582355), (9.837467418383, 4.886826800211), (15.982873980602, 7.849015945596),
    ];

    private double Start => start.Progress;

    private SmoothFunction? LogRise { get; init; }

    /// <summary>
    /// The same integral, for many uses up to <paramref name="end"/>: where it can, it interpolates the rise to three digits.
    /// </summary>
    public PassIntegral Tabulated(double end)
    {
        var exact = this;
        return double.IsFinite(Start) && end > Start
            ? this with { LogRise = SmoothFunction.Of(progress => Math.Log(exact.RiseAt(progress)), Start, end, 10, 1e-3) }
            : this;
    }

    /// <summary>The passes that take a new part to the present state, to about a thousandth.</summary>
    public double PassesSinceNew()
    {
        if (double.IsFinite(rule.Start.Progress) || !double.IsFinite(Start))
        {
            return new PassIntegral(rule, rule.Start, pass, cancellation).Integrate(Start, 1e-3);
        }

        // A progress that starts at −∞ is a logarithm, and the passes for each unit of it fall off about exponentially backwards.
        var step = ProbeDistance * Math.Max(1, Math.Abs(Start));
        var (scale, passes) = (step / Math.Log(RiseAt(Start - step) / RiseAt(Start)), 0.0);
        foreach (var (node, weight) in scale is > 0 and < double.PositiveInfinity ? Laguerre : [])
        {
            passes += scale * weight / RiseAt(Start - (scale * node));
        }

        return passes > 0 ? passes : new PassIntegral(rule, rule.Start, pass, cancellation).Integrate(Start, 1e-3);
    }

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

    public double RiseAt(double progress) => LogRise is null ? StepFrom(progress).Rise : Math.Exp(LogRise.At(progress));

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
}
