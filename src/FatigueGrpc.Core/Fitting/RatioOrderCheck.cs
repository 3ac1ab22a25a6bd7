using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>Finds neighbouring ratios under which a cycle outlives a smaller one that lies inside it.</summary>
internal static class RatioOrderCheck
{
    // Of the larger cycle's peak. Curves that merely touch are not worth a warning.
    private const double Clearance = 0.005;

    public static IEnumerable<Warning> Of(Strengths? strengths, IReadOnlyList<CurveFit> fits)
    {
        var sides = strengths ?? new Strengths(1);
        var fan = fits.Select(fit => fit.Curve)
            .Where(curve => curve.StressRatio is not null)
            .OrderBy(curve => sides.CycleAt(curve.StressRatio!.Value, 1) is var unit ? Math.Atan2(unit.Amplitude, unit.Mean) : 0)
            .ToList();
        return fan.Zip(fan.Skip(1), (first, second) => Between(sides, first, second) ?? Between(sides, second, first)).OfType<Warning>();
    }

    // If at one life the outer cycle encloses the inner one with room to spare, then a slightly smaller outer cycle lives longer.
    private static Warning? Between(Strengths sides, MaterialCurve outer, MaterialCurve inner)
    {
        Cycle At(MaterialCurve curve, double cycles) =>
            sides.CycleAt(curve.StressRatio!.Value, Math.Min(curve.Curve.PeakStress(Math.Log(cycles)), 1e-3 * Cycle.StressLimit));

        bool Encloses(double cycles)
        {
            var (large, small) = (At(outer, cycles), At(inner, cycles));
            var room = Clearance * sides.PeakOf(large);
            return small.Range > 0 && large.Max > small.Max + room && large.Min < small.Min - room;
        }

        var (first, second) = (outer.TestedRange!.Value, inner.TestedRange!.Value);
        var (shortest, longest) = (Math.Max(first.MinCycles, second.MinCycles), Math.Min(first.MaxCycles, second.MaxCycles));
        var lives = shortest < longest ? CurveEvaluator.LivesBetween(shortest, longest).Where(Encloses).ToList() : [];
        return lives.Count == 0
            ? null
            : new Warning(
                "ratios_out_of_order",
                $"From {lives[0]:N0} to {lives[^1]:N0} cycles, the curves are inconsistent: a cycle at R = {outer.StressRatio:G4} has a longer life than a cycle at R = {inner.StressRatio:G4} with a lower maximum and a higher minimum. Predictions follow the curves as fitted. Check whether the two series come from the same batch.");
    }
}
