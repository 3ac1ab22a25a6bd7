namespace FatigueGrpc.Core.Materials;

/// <summary>Kim and Huang's search for the exponent: raise n from 1 until every neighbouring pair of stresses on a grid passes.</summary>
/// <param name="Gap">The grid starts this far below the strength, in MPa.</param>
/// <param name="Interval">The step between its stresses.</param>
/// <param name="Lowest">Its lowest stress; null for one interval.</param>
/// <param name="Increment">The step by which n rises.</param>
public sealed record ExponentSearch(double Gap = 2, double Interval = 1, double? Lowest = null, double Increment = 0.1)
{
    private const int MostStresses = 100_000;

    /// <summary>The first n that passes. A coarse grid can step over the critical stress, and find less than n*.</summary>
    /// <exception cref="InvalidInputException">The grid has fewer than two stresses, or too many.</exception>
    public double Run(ExponentProfile profile)
    {
        Guard.InRange(Increment, 1e-9, 1000, "increment");
        Guard.Positive(Interval, "interval_mpa");
        var highest = profile.Strength - Guard.Positive(Gap, "gap_mpa");
        var steps = Math.Floor(((highest - Guard.Positive(Lowest ?? Interval, "lowest_mpa")) / Interval) + 1e-9);
        if (steps is < 1 or >= MostStresses)
        {
            throw new InvalidInputException(
                "interval_mpa",
                $"From {highest:G6} MPa down, the grid has {Math.Max(0, steps + 1):G6} stresses. Choose a gap, an interval and a lowest stress that give 2 to {MostStresses}.");
        }

        // A pair passes when (DfH/DfL)^(1/n) ≥ ln(NH/N0)/ln(NL/N0), which gives the n that it needs directly.
        var logStart = Math.Log(profile.Curve.StaticCycles.GetValueOrDefault());
        var grid = Enumerable.Range(0, (int)steps + 1)
            .Select(step => highest - (step * Interval))
            .Select(stress => (Damage: profile.Strength - stress, Life: profile.Curve.LogLife(stress) - logStart))
            .ToArray();
        var needed = grid.Zip(grid.Skip(1), (high, low) => Math.Log(high.Damage / low.Damage) / Math.Log(high.Life / low.Life))
            .Where(double.IsFinite).Append(1).Max();
        return Math.Round(1 + (Math.Ceiling((needed - 1) / Increment) * Increment), 10);
    }
}
