using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The load's cycles by stress range: how often each range is exceeded, and which ranges do the damage.</summary>
internal static class SpectrumFigures
{
    private const int MaxCurves = 4;
    private const double SmallestRangeShare = 0.02;
    private const double NotableDamageShare = 0.0005;

    // A distribution has a tail without end, and a rainflow count has nothing below half a cycle.
    private const double FewestCycles = 0.1;

    /// <summary>Null if the load has no cycle.</summary>
    public static async Task<Figure?> ExceedanceAsync(
        FatigueClient client, PredictLifeRequest request, LifeStatus status, CancellationToken cancellation)
    {
        var steps = Exceedance(status.DamageByRange);
        if (steps.Count == 0)
        {
            return null;
        }

        var material = request.Material;
        List<double> lives = [Math.Max(0.4, steps[0].X / 3), steps[^1].X * 2, material.Piecewise is null ? 5e6 : 2e8];
        var curves = new List<(string Name, List<DataPoint> Points)>();
        foreach (var (name, sweep) in Sweeps(material))
        {
            sweep.Reliability = request.Settings.Reliability;
            sweep.Cycles.AddRange(Scale.LogSteps(lives).Concat(Corners(material, lives)).Order());
            var points = (await client.EvaluateCurveAsync(sweep, cancellation))
                .Points.Where(point => point is { Cycles: > 0, AmplitudeMpa: > 0 });
            var survival = sweep.Reliability is { } design ? $", {Format.Probability(design.SurvivalProbability)} survival" : "";
            curves.Add((name + survival, [.. points.Select(point => new DataPoint(point.Cycles, 2 * point.AmplitudeMpa))]));
        }

        // A curve may climb far above the load at short lives, and fall towards zero at long ones.
        var curveRanges = curves.SelectMany(curve => curve.Points).Select(point => point.Y).DefaultIfEmpty(steps[0].Y).ToList();
        var top = Math.Max(steps[0].Y, Math.Min(curveRanges.Max(), 3 * Math.Max(steps[0].Y, curveRanges.Min())));
        var bottom = Math.Clamp(curveRanges.Min(), steps[^1].Y / 3, steps[^1].Y);
        var figure = new Figure(
            "Load spectrum and S-N curve",
            $"The steps show how many cycles of {(request.Repeat ? "one pass" : "the load")} exceed each range. The ranges include the "
                + $"design factors, but no mean-stress correction. {LifeAnswer.CurveNote(status)}".TrimEnd(),
            Scale.Decades("Cycles", lives),
            Scale.Fitted(RangeAxis(material), [top, bottom], logarithmic: true));
        DataPoint first = new(Math.Min(Scale.DecadesOf(lives).From, steps[0].X), steps[0].Y), last = new(steps[^1].X, bottom / 2);
        figure.Line("load spectrum", Palette.At(1) with { Line = LineStyle.Solid }, [first, .. steps, last]);
        foreach (var (index, (name, points)) in curves.Index())
        {
            figure.Line(name, Palette.At(index == 0 ? 0 : index + 1), points);
        }

        return figure;
    }

    /// <summary>Null if the load does no damage.</summary>
    public static Figure? DamageByRange(Material material, LifeStatus status)
    {
        var classes = NotableClasses(status);
        if (classes.Count == 0)
        {
            return null;
        }

        var figure = new Figure(
            $"Damage by range: {CurveName(material)}",
            "The area of a bar is the share of Miner's sum that comes from its class of ranges. The ranges include the design factors, "
                + "but no mean-stress correction.",
            Scale.Linear(RangeAxis(material), from: 0),
            Scale.Linear($"Share of the damage (% per {MaterialText.Unit(material)})", from: 0));

        // The classes differ in width, so plain shares would show a false step wherever the width changes.
        var bars = classes.Select(each => (From: each.Class.RangeFromMpa, To: each.Class.RangeToMpa, each.Share));
        figure.Bars(null, Palette.At(0), bars.Where(bar => bar.To > bar.From).Select(
            bar => (bar.From, bar.To, 100 * bar.Share / (bar.To - bar.From))));
        return figure;
    }

    public static Table DamageTable(Material material, LifeStatus status) =>
        Table.Of("Damage by range", NotableClasses(status).AsEnumerable().Reverse())
            .Number("range_from_mpa", "Range from", MaterialText.Unit(material), row => row.Class.RangeFromMpa, Format.Short)
            .Number("range_to_mpa", "Range to", MaterialText.Unit(material), row => row.Class.RangeToMpa, Format.Short)
            .Number("cycles", "Cycles", "", row => row.Class.Cycles, Format.Short)
            .Number("damage", "Damage", "", row => row.Class.Damage, Format.Short)
            .Number("damage_share", "Share", "%", row => 100 * row.Share, share => Format.Fixed(share, 1));

    /// <summary>A figure may be pasted without its caption, so its own text says what kind of curve this is.</summary>
    public static string CurveName(params IEnumerable<Material> materials)
    {
        var curves = materials.Distinct().ToList();
        var origins = curves.Select(material => material.Piecewise?.Origin switch
        {
            CurveOrigin.DesignCode when material.Piecewise.MinerVariant is not MinerVariant.Unspecified and var variant =>
                $" (transcribed, Miner {EnumName.Of(variant)})",
            CurveOrigin.DesignCode => " (transcribed)",
            CurveOrigin.Estimate => " (estimate)",
            _ => "",
        });
        return (curves is [var only] ? MaterialText.Name(only) : Format.Count(curves.Count, "curve")) + string.Concat(origins.Distinct());
    }

    /// <summary>The corners of the stepped spectrum, from the largest range down. A class is drawn at its upper edge.</summary>
    public static List<DataPoint> Exceedance(IEnumerable<RangeClass> classes)
    {
        var (corners, exceeded) = (new List<DataPoint>(), 0.0);
        foreach (var each in classes.Where(each => each is { RangeToMpa: > 0, Cycles: > 0 }).OrderByDescending(each => each.RangeToMpa))
        {
            if (corners.Count > 0 && each.RangeToMpa < SmallestRangeShare * corners[0].Y)
            {
                break;
            }

            corners.AddRange(corners.Count > 0 ? [new(exceeded, each.RangeToMpa)] : []);
            exceeded += each.Cycles;
            corners.AddRange(exceeded >= FewestCycles ? [new(exceeded, each.RangeToMpa)] : []);
        }

        return corners;
    }

    private static string RangeAxis(Material material) =>
        material.LoadUnit.Length > 0 ? $"Load range ({material.LoadUnit})" : "Stress range (MPa)";

    private static List<(RangeClass Class, double Share)> NotableClasses(LifeStatus status)
    {
        var sum = status.DamageByRange.Sum(each => each.Damage);
        return [.. status.DamageByRange.Select(each => (Class: each, Share: each.Damage / sum))
            .Where(each => each.Share >= NotableDamageShare)];
    }

    private static IEnumerable<double> Corners(Material material, List<double> lives) => material.Piecewise is { } curve
        ? PiecewiseText.Corners(curve).Where(cycles => cycles > Scale.DecadesOf(lives).From && cycles < Scale.DecadesOf(lives).To)
        : [];

    // Of many tested ratios, those nearest to the usual tests at R = -1 and R = 0.1.
    private static IEnumerable<(string Name, EvaluateCurveRequest Sweep)> Sweeps(Material material) => material.Curves.Count == 0
        ? [(material.Continuum is null ? CurveName(material) : "S-N curve, R = -1", new() { Material = material })]
        : material.Curves.Where(curve => curve.HasStressRatio).Select(curve => curve.StressRatio)
            .OrderBy(ratio => Math.Min(Math.Abs(ratio + 1), Math.Abs(ratio - 0.1))).Take(MaxCurves).Order()
            .Select(
                ratio => ($"S-N curve, {SnPlane.RatioName(ratio)}", new EvaluateCurveRequest { Material = material, StressRatio = ratio }));
}
