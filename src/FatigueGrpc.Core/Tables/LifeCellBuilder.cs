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

    public LifeCell Build(Band rays, Band reserves, int splits = 0)
    {
        Span<double> logLives = stackalloc double[Points * Points];
        Span<double> alongRay = stackalloc double[Points * Lanes];
        var middle = material.LevelOf(plane.CycleAt(rays.Middle, reserves.Middle));
        var (shortest, longest) = Sample(rays, reserves, middle.Assumptions, logLives, alongRay);
        if (longest <= LevelBatch.ShortestLogLife)
        {
            return new LifeCell();
        }

        var isUnlimited = shortest > LevelBatch.LongestLogLife;
        if (isUnlimited)
        {
            logLives.Fill(LogLifeCap);
        }

        var (acrossRays, acrossReserves) = Interpolate(logLives, alongRay);
        var patch = new LevelPatch(rays, reserves, logLives, alongRay, middle.Assumptions);
        var miss = isUnlimited ? 0 : Math.Abs(patch.Evaluate(Vector128.Create(rays.Middle, reserves.Middle), out _) - middle.LogLife);
        if (acrossRays + acrossReserves + miss <= Tolerance)
        {
            return new LifeCell { Patch = patch };
        }

        return splits == MaxSplits ? new LifeCell() : Split(rays, reserves, acrossRays > acrossReserves, splits + 1);
    }

    /// <summary>Replaces values by coefficients, and estimates the error that comes from the degree in each direction.</summary>
    private static (double AcrossRays, double AcrossReserves) Interpolate(Span<double> logLives, Span<double> alongRay)
    {
        var (acrossRays, acrossReserves, exponent) = (0.0, 0.0, alongRay[LevelPatch.Exponent]);
        Span<double> values = stackalloc double[logLives.Length];
        logLives.CopyTo(values);
        for (var i = 0; i < Points; i++)
        {
            acrossRays = Math.Max(acrossRays, Chebyshev.Interpolate(values[i..], stride: Points));
            acrossReserves = Math.Max(acrossReserves, Chebyshev.Interpolate(logLives[(i * Points)..], stride: 1));
        }

        for (var i = 0; i < Points; i++)
        {
            Chebyshev.Interpolate(logLives[i..], stride: Points);
        }

        for (var lane = 0; lane < Lanes; lane++)
        {
            var error = Chebyshev.Interpolate(alongRay[lane..], stride: Lanes);
            acrossRays = lane == LevelPatch.Exponent ? Math.Max(acrossRays, KinkAllowance * error / exponent) : acrossRays;
        }

        return (acrossRays, acrossReserves);
    }

    private LifeCell Split(Band rays, Band reserves, bool splitsRays, int splits)
    {
        var whole = splitsRays ? rays : reserves;
        Lazy<LifeCell> Half(Band half) => new(() => Build(splitsRays ? half : rays, splitsRays ? reserves : half, splits));
        return new LifeCell
        {
            SplitsRays = splitsRays,
            Split = whole.Middle,
            Halves = [Half(whole with { To = whole.Middle }), Half(whole with { From = whole.Middle })],
        };
    }

    private (double Shortest, double Longest) Sample(
        Band rays, Band reserves, LifeAssumptions assumptions, Span<double> logLives, Span<double> alongRay)
    {
        var (shortest, longest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var i = 0; i < Points; i++)
        {
            var level = default(Level);
            for (var j = Points - 1; j >= 0; j--)
            {
                level = material.LevelOf(plane.CycleAt(rays.At(Chebyshev.Node(i)), reserves.At(Chebyshev.Node(j))));
                var logLife = logLives[(i * Points) + j] = Math.Clamp(level.LogLife, LevelBatch.ShortestLogLife, LogLifeCap);
                (shortest, longest) = (Math.Min(shortest, logLife), Math.Max(longest, logLife));
            }

            // At an untested ratio no life is tested.
            var tested = (assumptions & LifeAssumptions.UntestedRatio) == 0 ? level.Tested : new TestedLives(1, 0);
            Vector256.Create(material.WithExponent(level).DamageExponent, level.ScatterLog10, tested.From, tested.To)
                .CopyTo(alongRay[(i * Lanes)..]);
        }

        return (shortest, longest);
    }
}
