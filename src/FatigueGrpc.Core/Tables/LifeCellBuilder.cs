using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tables;

/// <summary>Fits a cell to the material's exact levels, and splits it until the fit proves accurate. It assumes nothing of the model.</summary>
internal sealed class LifeCellBuilder(Material material, CyclePlane plane)
{
    private const int Points = Chebyshev.Points;

    // Of ln Nf and of n. The estimate that is held to it runs several times above the true error.
    private const double Tolerance = 4e-6;

    // Bounds the cells along a fatigue limit, which no polynomial follows. What is still rough then is computed exactly.
    private const int MaxSplits = 12;

    // Far enough beyond an unlimited life that the kink made by the cap lies in cells that are wholly unlimited.
    private const double LogLifeCap = 200;

    public LifeCell Build(Interval rays, Interval reserves, int splits = 0)
    {
        Span<double> logLives = stackalloc double[Points * Points];
        Span<Level> alongRay = stackalloc Level[Points];
        var (shortest, longest) = Sample(rays, reserves, logLives, alongRay);
        if (shortest > LevelBatch.LongestLogLife)
        {
            logLives.Fill(LogLifeCap);
        }

        var middle = material.LevelOf(plane.CycleAt(rays.Middle, reserves.Middle));
        var polynomial = new LevelPolynomial(logLives, alongRay, middle.Doubts);
        var acrossRays = Math.Max(polynomial.ErrorAcrossRays, polynomial.ExponentError);
        var missInMiddle = shortest > LevelBatch.LongestLogLife ? 0 : Math.Abs(polynomial.Evaluate(0, 0).LogLife - middle.LogLife);
        if (acrossRays + polynomial.ErrorAcrossReserves + missInMiddle <= Tolerance && longest > LevelBatch.ShortestLogLife)
        {
            return new LifeCell(rays, reserves) { Polynomial = polynomial };
        }

        if (splits == MaxSplits || longest <= LevelBatch.ShortestLogLife)
        {
            return new LifeCell(rays, reserves);
        }

        var splitsRays = acrossRays > polynomial.ErrorAcrossReserves;
        var divided = splitsRays ? rays : reserves;
        Lazy<LifeCell> Half(Interval half) => new(() => Build(splitsRays ? half : rays, splitsRays ? reserves : half, splits + 1));
        return new LifeCell(rays, reserves)
        {
            SplitsRays = splitsRays,
            Halves = [Half(divided with { To = divided.Middle }), Half(divided with { From = divided.Middle })],
        };
    }

    private (double Shortest, double Longest) Sample(Interval rays, Interval reserves, Span<double> logLives, Span<Level> alongRay)
    {
        var (shortest, longest) = (double.PositiveInfinity, double.NegativeInfinity);
        for (var column = 0; column < Points; column++)
        {
            for (var row = 0; row < Points; row++)
            {
                var level = material.LevelOf(plane.CycleAt(rays.At(Chebyshev.Node(column)), reserves.At(Chebyshev.Node(row))));
                var logLife = logLives[(row * Points) + column] = Math.Clamp(level.LogLife, LevelBatch.ShortestLogLife, LogLifeCap);
                (shortest, longest) = (Math.Min(shortest, logLife), Math.Max(longest, logLife));
                if (row == 0)
                {
                    alongRay[column] = material.WithExponent(level);
                }
            }
        }

        return (shortest, longest);
    }
}
