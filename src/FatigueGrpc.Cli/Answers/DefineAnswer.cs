using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class DefineAnswer
{
    public static Answer Of(Material material, EstimateCurveResponse? estimate, IEnumerable<CurvePoint> points, StressAxis axis, bool saved)
    {
        var curve = material.Piecewise;
        var point = $"{Format.Number(curve.StressMpa)} MPa ({PiecewiseText.Measure(curve)}) at {Format.Cycles(curve.Cycles)} cycles, "
            + $"with slope k = {Format.Short(curve.Slope)}.";
        var table = Table.Of(estimate is null ? "Points" : "Estimated points", points)
            .Cycles("cycles", "Life", each => each.Cycles)
            .Stress(
                $"{(estimate is null ? "" : "estimated_")}{axis.Quantity.Replace(' ', '_')}_mpa", axis.Title, each => axis.Of(each));
        return new Answer(
            CurveAnswer.Title(new EvaluateCurveRequest { Material = material }),
            estimate is null ? $"The curve passes through {point}" : $"Estimated fatigue limit: {point}",
            material)
        {
            Details = [.. Details(material, estimate, saved)],
            Tables = [MaterialText.Constants(material), table],
            CsvTable = table,
        };
    }

    private static IEnumerable<string> Details(Material material, EstimateCurveResponse? estimate, bool saved)
    {
        if (estimate is not null)
        {
            yield return $"{MaterialText.Source(material)} Use it for a first sizing only, and not below 1,000 cycles.";
            yield return $"Factors on half the tensile strength: surface {Format.Short(estimate.SurfaceFactor)}, "
                + $"size {Format.Short(estimate.SizeFactor)}, loading {Format.Short(estimate.LoadingFactor)}, "
                + $"reliability {Format.Short(estimate.ReliabilityFactor)}. Notches are not included.";
        }

        if (!saved)
        {
            yield return "To save the material, add -o FILE.";
        }
    }
}
