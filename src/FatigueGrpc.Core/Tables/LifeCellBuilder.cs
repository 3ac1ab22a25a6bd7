using System.Numerics.Tensors;
using System.Runtime.Intrinsics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>Fits a cell to the exact levels, and splits it until the fit proves accurate. It assumes nothing of the model.</summary>
internal sealed class LifeCellBuilder(Material material, CyclePlane plane)
{
    private const int Points = Chebyshev.Points;
    private const int Lanes = LevelPatch.Lanes;

    // Of ln Nf and of n. Where they are smooth, the estimate that is held to it runs several times above the true error.
    private const double Tolerance = 4e-6;

    // n has a kink wherever its maximum moves to another life, and there the estimate runs below the true error.
    private const double KinkAllowance = 4;

    // Bounds the cells along a fatigue limit, which no polynomial follows. What is still rough then is computed exactly.
    private const int MaxSplits = 12;

    // Far enough beyond an unlimited life that the kink made by the cap lies in cells that are wholly unlimited.
    private const double LogLifeCap = 200;

    // The ray that is sampled first, across the reserves.
    private const int TrialRay = Points / 2;

    public LifeCell Build(Band rays, Band reserves, int splits = 0)
    {
        Span<double> logLives = stackalloc double[Points * Points];
        Span<double> alongRay = stackalloc double[Points * Lanes];
        var middle = material.LevelOf(plane.CycleAt(rays.Middle, reserves.Middle));
        SampleCross(rays, reserves, middle.Assumptions, logLives, alongRay);
        var exponentError = InterpolateAlongRay(alongRay);

        // Half of all cells are split, and most of those show it on one line in each direction, for a quarter of the work.
        var (trialRays, trialReserves) = (Math.Max(exponentError, ErrorOf(logLives, Points)), ErrorOf(logLives[(TrialRay * Points)..], 1));
        var hasFiniteLife = logLives[TrialRay * Points] is > LevelBatch.ShortestLogLife and <= LevelBatch.LongestLogLife;
        if (hasFiniteLife && trialRays + trialReserves > Tolerance)
        {
            return Split(rays, reserves, trialRays > trialReserves, splits);
        }

        SampleRest(rays, reserves, logLives);
        if (TensorPrimitives.Max<double>(logLives) <= LevelBatch.ShortestLogLife)
        {
            return new LifeCell();
        }

        var isUnlimited = TensorPrimitives.Min<double>(logLives) > LevelBatch.LongestLogLife;
        if (isUnlimited)
        {
            logLives.Fill(LogLifeCap);
        }

        var (acrossRays, acrossReserves) = Interpolate(logLives);
        acrossRays = Math.Max(acrossRays, exponentError);
        var patch = new LevelPatch(rays, reserves, logLives, alongRay, middle.Assumptions);
        var miss = isUnlimited ? 0 : Math.Abs(patch.Evaluate(Vector128.Create(rays.Middle, reserves.Middle), out _) - middle.LogLife);
        if (acrossRays + acrossReserves + miss <= Tolerance)
        {
            return new LifeCell { Patch = patch };
        }

        return Split(rays, reserves, acrossRays > acrossReserves, splits);
    }

    /// <summary>Replaces values by coefficients, and estimates the error that comes from the degree in each direction.</summary>
    private static (double AcrossRays, double AcrossReserves) Interpolate(Span<double> logLives)
    {
        var (acrossRays, acrossReserves) = (0.0, 0.0);
        for (var i = 0; i < Points; i++)
        {
            acrossRays = Math.Max(acrossRays, ErrorOf(logLives[i..], Points));
        }

        for (var i = 0; i < Points; i++)
        {
            acrossReserves = Math.Max(acrossReserves, Chebyshev.Interpolate(logLives[(i * Points)..], stride: 1));
        }

        for (var i = 0; i < Points; i++)
        {
            Chebyshev.Interpolate(logLives[i..], stride: Points);
        }

        return (acrossRays, acrossReserves);
    }

    /// <summary>Replaces values by coefficients, and estimates the relative error of the exponent.</summary>
    private static double InterpolateAlongRay(Span<double> alongRay)
    {
        var (exponent, exponentError) = (alongRay[LevelPatch.Exponent], 0.0);
        for (var lane = 0; lane < Lanes; lane++)
        {
            var error = Chebyshev.Interpolate(alongRay[lane..], stride: Lanes);
            exponentError = lane == LevelPatch.Exponent ? KinkAllowance * error / exponent : exponentError;
        }

        return exponentError;
    }

    private static double ErrorOf(ReadOnlySpan<double> values, int stride)
    {
        Span<double> line = stackalloc double[Points];
        for (var i = 0; i < Points; i++)
        {
            line[i] = values[i * stride];
        }

        return Chebyshev.Interpolate(line, stride: 1);
    }

    private static double Capped(in Level level) => Math.Clamp(level.LogLife, LevelBatch.ShortestLogLife, LogLifeCap);

    private LifeCell Split(Band rays, Band reserves, bool splitsRays, int splits)
    {
        if (splits == MaxSplits)
        {
            return new LifeCell();
        }

        var whole = splitsRays ? rays : reserves;
        Lazy<LifeCell> Half(Band half) => new(() => Build(splitsRays ? half : rays, splitsRays ? reserves : half, splits + 1));
        return new LifeCell
        {
            SplitsRays = splitsRays,
            Split = whole.Middle,
            Halves = [Half(whole with { To = whole.Middle }), Half(whole with { From = whole.Middle })],
        };
    }

    /// <summary>Every ray at the lowest reserve, and the trial ray at every reserve.</summary>
    private void SampleCross(Band rays, Band reserves, LifeAssumptions assumptions, Span<double> logLives, Span<double> alongRay)
    {
        for (var i = 0; i < Points; i++)
        {
            var level = LevelAt(rays, i, reserves, 0);
            logLives[i * Points] = Capped(level);

            // At an untested ratio no life is tested.
            var tested = (assumptions & LifeAssumptions.UntestedRatio) == 0 ? level.Tested : new TestedLives(1, 0);
            Vector256.Create(material.WithExponent(level).DamageExponent, level.ScatterLog10, tested.From, tested.To)
                .CopyTo(alongRay[(i * Lanes)..]);
        }

        for (var j = 1; j < Points; j++)
        {
            logLives[(TrialRay * Points) + j] = Capped(LevelAt(rays, TrialRay, reserves, j));
        }
    }

    private void SampleRest(Band rays, Band reserves, Span<double> logLives)
    {
        for (var i = 0; i < Points; i++)
        {
            for (var j = 1; j < Points && i != TrialRay; j++)
            {
                logLives[(i * Points) + j] = Capped(LevelAt(rays, i, reserves, j));
            }
        }
    }

    private Level LevelAt(Band rays, int ray, Band reserves, int reserve) =>
        material.LevelOf(plane.CycleAt(rays.At(Chebyshev.Node(ray)), reserves.At(Chebyshev.Node(reserve))));
}
