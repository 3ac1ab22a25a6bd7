using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The figures of one fit.</summary>
internal sealed class FitFigures(FatigueClient client, FitCurvesResponse response, StressAxis axis, double confidence)
{
    private const int MaxRatiosInLegend = 7;

    private static readonly Look Median = Palette.At(0);
    private static readonly Look Specimens = Palette.At(6) with { Marker = MarkerType.Circle };

    private Material Material => response.Material;

    private string Curve => Material.LoadUnit.Length > 0 ? "Load-life curve" : "S-N curve";

    private string Arrows => response.Tests.Any(test => test.Runout) ? " An open circle with an arrow is a run-out." : "";

    public async IAsyncEnumerable<Figure> DrawAsync([EnumeratorCancellation] CancellationToken cancellation)
    {
        if (response.ContinuumFit is { } continuum)
        {
            yield return await MappedTestsAsync(continuum, cancellation);
            yield return await ConstantLifeFigure.DrawAsync(
                client, Material, continuum.MappedTests.Select(test => test.Cycles), cancellation);
            yield break;
        }

        if (Material.Piecewise is { MeanStress.Walker: not null })
        {
            yield return await WalkerAsync(response.Fits[0], cancellation);
            yield break;
        }

        if (response.Fits.Count > 1)
        {
            yield return AllRatios();
        }

        foreach (var fit in response.Fits)
        {
            yield return await OneRatioAsync(fit, cancellation);
        }

        if (Material is { HasTensileStrengthMpa: true, Curves: [{ HasStressRatio: true }, ..] })
        {
            yield return await ConstantLifeFigure.DrawAsync(client, Material, FittedTests().Select(test => test.Cycles), cancellation);
        }
    }

    private List<UsedTest> FittedTests() => [.. response.Tests.Where(test => test.Use == TestUse.Fitted)];

    private Figure AllRatios()
    {
        var figure = axis.ForTests(
            $"{Curve}s of {Material.Name}", $"The median curve and the tests at each ratio.{Arrows}", FittedTests(), []);
        foreach (var (index, fit) in response.Fits.Index())
        {
            figure.Line(SnPlane.RatioName(fit.StressRatio), Palette.At(index), axis.Line(fit.Points), withMarker: true);
            axis.AddTests(figure, null, null, Palette.At(index), SnPlane.TestsOf(fit, response.Tests));
        }

        return WithRunoutLegend(figure);
    }

    private Figure WithRunoutLegend(Figure figure)
    {
        if (FittedTests().Exists(test => test.Runout))
        {
            figure.RunoutLegend();
        }

        return figure;
    }

    private async Task<Figure> OneRatioAsync(CurveFit fit, CancellationToken cancellation)
    {
        var survival = fit.EquivalentStrengths?.SurvivalCurves.Select(curve => InAxisMeasure(curve, fit)).ToList()
            ?? await SurvivalCurvesAsync(fit, cancellation);
        var bands = fit.Points.Any(point => point.ConfidenceCycles is not null)
            ? " The confidence band is for the median life, and the prediction band for the life of one more specimen."
            : "";
        var tests = SnPlane.TestsOf(fit, response.Tests).ToList();
        var figure = axis.ForTests(
            $"{Curve} of {Material.Name}{(fit.HasStressRatio ? $" at {SnPlane.RatioName(fit.StressRatio)}" : "")}",
            $"The {FitAnswer.ModelName(response)} curve, with the lives that the stated shares of specimens survive.{bands}{Arrows}",
            tests,
            fit.Points.Concat(survival.SelectMany(curve => curve.Points)));
        axis.AddBands(figure, Format.Probability(confidence), Median, await BandsAsync(fit, cancellation));
        AddCurves(figure, axis, fit, survival);
        if (fit.Woehler is not null && Material.Piecewise is { MinerVariant: not MinerVariant.Original } curve)
        {
            var lives = fit.Points.Select(point => point.Cycles).Where(cycles => cycles >= curve.Cycles);
            var below = await client.EvaluateCurveAsync(new() { Material = Material, Cycles = { lives } }, cancellation);
            figure.Line($"Miner {EnumName.Of(curve.MinerVariant)}", Median with { Line = LineStyle.Dot }, axis.Line(below.Points));
        }

        axis.AddTests(figure, "failures", "run-outs", Specimens, tests);
        return figure;
    }

    private async Task<Figure> WalkerAsync(CurveFit fit, CancellationToken cancellation)
    {
        var equivalent = axis with { Measure = TableMeasure.Amplitude, Title = "Equivalent amplitude at R = -1" };
        var tests = FittedTests().ConvertAll(test => new UsedTest(test) { AmplitudeMpa = test.EquivalentAmplitudeMpa });
        var survival = await SurvivalCurvesAsync(fit, cancellation);
        var figure = equivalent.ForTests(
            $"{Curve} of {Material.Name}, Walker exponent {Format.Short(Material.Piecewise.MeanStress.Walker.Exponent)}",
            $"Each test is drawn at the fully reversed amplitude that has the same life by Walker's correction.{Arrows}",
            tests,
            fit.Points);
        AddCurves(figure, equivalent, fit, survival);
        var ratios = tests.GroupBy(test => test.StressRatio).OrderBy(ratio => ratio.Key).ToList();
        if (ratios.Count > MaxRatiosInLegend)
        {
            equivalent.AddTests(figure, "failures", "run-outs", Specimens, tests);
            return figure;
        }

        foreach (var (index, ratio) in ratios.Index())
        {
            equivalent.AddTests(figure, SnPlane.RatioName(ratio.Key), null, Palette.At(index + 2), ratio);
        }

        return WithRunoutLegend(figure);
    }

    private static void AddCurves(Figure figure, StressAxis axis, CurveFit fit, List<SurvivalCurve> survival)
    {
        // Sendeckyj's own median differs from the material's curve, and then both are drawn.
        var median = survival.Exists(curve => curve.SurvivalProbability == 0.5) ? "material's curve" : "50 % survival";
        foreach (var (index, curve) in survival.OrderBy(curve => curve.SurvivalProbability).Index())
        {
            var look = Palette.At(1) with { Line = Palette.At(index + 1).Line };
            figure.Line($"{Format.Probability(curve.SurvivalProbability)} survival", look, axis.Line(curve.Points), thickness: 1.4);
            if (index == 0)
            {
                figure.Line(median, Median, axis.Line(fit.Points));
            }
        }

        if (fit.AstmE739 is { } standard)
        {
            var edges = standard.Band.Where(point => point.ConfidenceCycles is { Lower: > 0, Upper: > 0 }).ToList();
            figure.Line("ASTM E739 band", Palette.Reference with { Line = LineStyle.Dot }, [
                .. edges.Select(point => new DataPoint(point.ConfidenceCycles.Lower, axis.Of(point))),
                DataPoint.Undefined,
                .. edges.Select(point => new DataPoint(point.ConfidenceCycles.Upper, axis.Of(point)))], thickness: 1.2);
        }
    }

    // Kensche's curves come as peak stresses only.
    private static SurvivalCurve InAxisMeasure(SurvivalCurve curve, CurveFit fit)
    {
        var (complete, share) = (curve.Clone(), fit.Points[0].AmplitudeMpa / fit.Points[0].PeakStressMpa);
        complete.Points.ToList().ForEach(point => point.AmplitudeMpa = share * point.PeakStressMpa);
        return complete;
    }

    // The fit's own points cover the stresses of the median curve. A wide band reaches into the plot from beyond them too.
    private async Task<IList<CurvePoint>> BandsAsync(CurveFit fit, CancellationToken cancellation)
    {
        if (fit.Points[0].ConfidenceCycles is null)
        {
            return [];
        }

        var steps = Enumerable.Range(1, 25).Select(step => Math.Pow(1.025, step)).ToList();
        var request = RequestFor(fit);
        request.BandConfidence = confidence;
        request.PeakStressMpa.Add(steps.Select(factor => fit.Points[0].PeakStressMpa * factor));
        request.PeakStressMpa.Add(steps.Select(factor => fit.Points[^1].PeakStressMpa / factor));
        var beyond = (await client.EvaluateCurveAsync(request, cancellation)).Points.Where(point => point.Cycles > 0);
        return [.. fit.Points.Concat(beyond).OrderByDescending(point => point.PeakStressMpa)];
    }

    private EvaluateCurveRequest RequestFor(CurveFit fit) =>
        fit.HasStressRatio ? new() { Material = Material.Clone(), StressRatio = fit.StressRatio } : new() { Material = Material.Clone() };

    private async Task<List<SurvivalCurve>> SurvivalCurvesAsync(CurveFit fit, CancellationToken cancellation)
    {
        // Enough points that the knee of a shifted curve looks sharp.
        const int Steps = 300;
        var (from, to) = (fit.Points[0].Cycles, fit.Points[^1].Cycles);
        var request = RequestFor(fit);
        request.Cycles.Add(Enumerable.Range(0, Steps + 1).Select(step => from * Math.Pow(to / from, (double)step / Steps)));
        if (fit.Woehler is not null)
        {
            request.Material.Piecewise.MinerVariant = MinerVariant.Original;
        }

        List<SurvivalCurve> curves = [];
        foreach (var probability in (double[])[0.1, 0.9])
        {
            request.Reliability = new Reliability { SurvivalProbability = probability };
            var points = (await client.EvaluateCurveAsync(request, cancellation)).Points;
            curves.Add(new SurvivalCurve { SurvivalProbability = probability, Points = { points } });
        }

        return curves;
    }

    private async Task<Figure> MappedTestsAsync(ContinuumFit fit, CancellationToken cancellation)
    {
        var equivalent = axis with { Measure = TableMeasure.Amplitude, Title = "Equivalent amplitude" };
        var tests = fit.MappedTests
            .Select(test => new UsedTest { Cycles = test.Cycles, AmplitudeMpa = test.AmplitudeMpa, Runout = test.Runout }).ToList();
        var request = new EvaluateCurveRequest
        {
            Material = Material,
            StressRatio = -1,
            Cycles = { Scale.LogSteps(tests.Select(test => test.Cycles)) },
        };
        var curve = (await client.EvaluateCurveAsync(request, cancellation)).Points;
        var figure = equivalent.ForTests(
            $"Tests of {Material.Name} mapped onto R = -1",
            $"Each test is drawn as the fully reversed test that is equivalent to it.{Arrows}",
            tests,
            curve);
        figure.Line("continuum", Median, equivalent.Line(curve));
        equivalent.AddTests(figure, "failures", "run-outs", Specimens, tests);
        return figure;
    }
}
