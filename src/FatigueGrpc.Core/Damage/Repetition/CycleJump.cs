using System.Numerics.Tensors;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Repetition;

/// <summary>
/// Takes one rule through the passes of a repeated load in which it cannot fail, at a cost that does not grow with their number.
/// </summary>
/// <param name="run">The rule and its state, which is moved on.</param>
/// <param name="pass">The levels of one pass.</param>
/// <param name="peakShare">The highest stress share of the pass, before which no stage or sample of it can fail the part.</param>
/// <param name="trace">Told of the passes skipped so far, now and then; null where no trace is wanted.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class CycleJump(
    DamageAccumulator run, LevelBatch pass, double peakShare, Action<double, DamageAccumulator>? trace, CancellationToken cancellation)
{
    // Once the rise changes by less than this from pass to pass, the integral is right to a hundredth of a pass.
    private const double SmoothChange = 0.01;
    private const int PassesLeft = 2;
    private const int MaxSteps = 1_000_000;
    private const int TracePieces = 48;

    private readonly double _end = run.Rule.ProgressAtFailure(peakShare);

    /// <summary>Moves the run to a few passes before its failure, and returns how many it has skipped; +∞ if it never fails.</summary>
    public double ToShortOfFailure()
    {
        var previousRise = double.NaN;
        for (var steps = 0; steps < MaxSteps; steps++)
        {
            LongWork.Check(cancellation);
            var next = run.State;
            run.Rule.Apply(ref next, pass);
            var rise = next.RiseSince(run.State);
            if (next.Progress >= _end)
            {
                return steps;
            }

            if (rise == 0 && next.Carried == run.State.Carried)
            {
                return double.PositiveInfinity;
            }

            if (Math.Abs((rise / previousRise) - 1) < SmoothChange)
            {
                return steps + Jump(steps, rise);
            }

            (run.State, previousRise) = (next, rise);
            trace?.Invoke(steps + 1, run);
        }

        throw new InvalidInputException(
            "loads", $"One pass of the load is too small a fraction of a cycle to be repeated. Give a pass of a cycle or more.");
    }

    /// <summary>
    /// Where a pass is below the last digit of the progress, the passes that are left cannot cross the end by themselves.
    /// </summary>
    public void MakeUpForRounding(int passesSinceSkip)
    {
        if (passesSinceSkip > 2 * PassesLeft && run.State.Progress > _end - Margin(1))
        {
            run.State.MoveTo(Math.Max(run.State.Progress, _end + Margin(passesSinceSkip)));
        }
    }

    private double Margin(int passes) => 1e-12 * passes * passes * Math.Max(1, Math.Abs(_end));

    private double Jump(int stepped, double firstRise)
    {
        var map = new PassIntegral(run.Rule, run.State, pass, cancellation);
        var lastRise = map.RiseAt(_end - (Math.Min(map.RiseAt(_end), _end - run.State.Progress) * PassesLeft / 2));
        if (lastRise == 0 || run.Rule.HarmsBelowLimit)
        {
            lastRise = LastRiseOfCappedRule(map, firstRise);
        }

        // The second term is Euler and Maclaurin's, from the integral to the sum that whole passes make.
        var landing = _end - (PassesLeft * lastRise);
        if (landing - run.State.Progress < PassesLeft * Math.Max(firstRise, lastRise))
        {
            return 0;
        }

        var landingRise = map.RiseAt(landing);
        var passes = map.Integrate(landing, 1e-7) + (Math.Log(landingRise / firstRise) / 2);
        if (!double.IsFinite(passes))
        {
            return double.PositiveInfinity;
        }

        var whole = Math.Floor(passes);
        Follow(map, landing - ((passes - whole) * landingRise), stepped, whole);
        return whole;
    }

    /// <summary>A rule that stops at its failure shows its rise only some way before it.</summary>
    private double LastRiseOfCappedRule(PassIntegral map, double rise)
    {
        while (_end - (2 * rise) > run.State.Progress && map.RiseAt(_end - (2 * rise)) > 1.5 * rise)
        {
            rise *= 2;
        }

        return rise;
    }

    /// <summary>Moves to the landing in pieces, recording each one's extrapolated share and tracing it.</summary>
    private void Follow(PassIntegral map, double landing, int stepped, double passes)
    {
        var start = run.State.Progress;
        var piece = (landing - start) / TracePieces;
        double ExtrapolatedPart(double progress) =>
            map.StepFrom(progress) is (var after, > 0 and var rise) ? after.ExtrapolatedShare / run.Rule.ShareOfDamage(after, rise) : 0;

        // The part of a pass's damage that is extrapolated changes slowly, so a few passes tell it for every piece.
        var smooth = SmoothFunction.Of(ExtrapolatedPart, start + (piece / 2), landing - (piece / 2), 4, 1e-3)
            ?? SmoothFunction.Of(ExtrapolatedPart, start + (piece / 2), landing - (piece / 2), 10, 1e-3);
        Span<double> weights = stackalloc double[TracePieces];
        Span<double> parts = stackalloc double[TracePieces];
        for (var i = 0; i < TracePieces; i++)
        {
            var middle = start + ((i + 0.5) * piece);
            weights[i] = trace is not null && map.RiseAt(middle) is > 0 and var rise ? 1 / rise : 0;
            parts[i] = smooth?.At(middle) ?? ExtrapolatedPart(middle);
        }

        var (total, reached) = (TensorPrimitives.Sum<double>(weights), 0.0);
        for (var i = 0; i < TracePieces; i++)
        {
            run.State.MoveTo(i == TracePieces - 1 ? landing : start + ((i + 1) * piece));
            run.Rule.Attribute(ref run.State, piece, Math.Clamp(parts[i], 0, 1));
            reached += weights[i];
            trace?.Invoke(stepped + (passes * Math.Min(1, reached / total)), run);
        }
    }
}
