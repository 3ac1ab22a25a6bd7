namespace FatigueGrpc.Core.Materials;

/// <summary>What a list of curves must satisfy to be one material, and the warnings about it.</summary>
internal static class CurveChecks
{
    public const int MaxCurves = 200;

    public static void Validate(IReadOnlyList<MaterialCurve> curves)
    {
        if (curves.Count is 0 or > MaxCurves)
        {
            throw new InvalidInputException(
                "curves", $"The material has no curves, or too many. Give from 1 to {MaxCurves}, one for each stress ratio.");
        }

        for (var index = 0; index < curves.Count; index++)
        {
            var position = index;
            InvalidInputException.Within($"curves[{index}]", () => Validate(curves, position));
        }
    }

    public static List<Warning> LowExponents(IReadOnlyList<MaterialCurve> curves, RayFan? fan) =>
    [
        .. from ray in fan?.TestedRays ?? []
           where ray.Tested!.DamageExponent is { } given && !DamageExponent.IsValid(given, ray.LeastExponent)
           select new Warning(
               "exponent_below_least_valid",
               $"At R = {ray.Tested!.StressRatio:G4} the damage exponent {ray.Exponent:G5} is below the least valid one, {ray.LeastExponent:G5}, so some lines of equal damage lean the wrong way. It is used as given; leave it out to use the least valid one.",
               $"material.curves[{curves.TakeWhile(curve => !ReferenceEquals(curve, ray.Tested)).Count()}].damage_exponent"),
    ];

    private static MaterialCurve Validate(IReadOnlyList<MaterialCurve> curves, int index)
    {
        var curve = curves[index];
        Guard.InRange(curve.DamageExponent ?? 1, 0.01, 1000, "damage_exponent");
        Guard.InRange(curve.ScatterLog10 ?? 0, 0, 10, "scatter_log10");
        if (curve.Curve.StaticCycles != curves[0].Curve.StaticCycles)
        {
            throw new InvalidInputException(
                string.Empty, $"This curve starts from another life than the first one. Give all curves one model.");
        }

        if (curve.StressRatio is not { } ratio)
        {
            return curves.Count == 1
                ? curve
                : throw new InvalidInputException("stress_ratio", $"With several curves, each needs its stress ratio.");
        }

        if (Math.Abs(Guard.Finite(ratio, "stress_ratio") - 1) < 1e-6)
        {
            throw new InvalidInputException(
                "stress_ratio", $"At R = 1 a cycle has no amplitude, so there is no fatigue curve. Give the tested ratio.");
        }

        return curves.Take(index).Any(other => Math.Abs(Math.Atan(other.StressRatio ?? 1) - Math.Atan(ratio)) is < 1e-9 or > Math.PI - 1e-8)
            ? throw new InvalidInputException("stress_ratio", $"An earlier curve has R = {ratio:G6} too. Keep one curve for each ratio.")
            : curve;
    }
}
