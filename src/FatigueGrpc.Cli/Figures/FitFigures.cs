using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class FitFigures
{
    private const string Arrows = "An arrow is a run-out, whose life is longer than shown.";

    public static async IAsyncEnumerable<Figure> DrawAsync(
        FatigueClient client, FitCurvesResponse response, string level, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var material = response.Material;
        if (response.ContinuumFit is { } continuum)
        {
            yield return await MappedTestsAsync(client, material, continuum, cancellation);
            yield return await ConstantLifeFigure.DrawAsync(
                client, material, continuum.MappedTests.Select(test => test.Cycles), cancellation);
            yield break;
        }

        if (response.Fits.Count > 1)
        {
            yield return AllRatios(response);
        }

        foreach (var fit in response.Fits)
        {
            yield return OneRatio(response, fit, level);
        }

        if (material.HasTensileStrengthMpa && response.Fits[0].HasStressRatio)
        {
            var lives = response.Tests.Where(test => test.Use == TestUse.Fitted).Select(test => test.Cycles);
            yield return await ConstantLifeFigure.DrawAsync(client, material, lives, cancellation);
        }
    }

    private static Figure AllRatios(FitCurvesResponse response)
    {
        var lives = response.Tests.Where(test => test.Use == TestUse.Fitted).Select(test => test.Cycles);
        var figure = SnPlane.New(
            $"S-N curves of {response.Material.Name}", $"The median curve and the tests at each ratio. {Arrows}", lives);
        foreach (var (index, fit) in response.Fits.Index())
        {
            figure.Line(SnPlane.RatioName(fit.StressRatio), Palette.At(index), SnPlane.Curve(fit.Points), withMarker: true);
            figure.Tests(null, null, Palette.At(index), SnPlane.TestsOf(fit, response.Tests));
        }

        return figure;
    }

    private static Figure OneRatio(FitCurvesResponse response, CurveFit fit, string level)
    {
        var look = Palette.At(0);
        var tests = SnPlane.TestsOf(fit, response.Tests).ToList();
        var figure = SnPlane.New(
            $"S-N curve of {response.Material.Name}{(fit.HasStressRatio ? $" at {SnPlane.RatioName(fit.StressRatio)}" : "")}",
            $"The confidence band holds the true median, and the prediction band one more test. {Arrows}",
            tests.Select(test => test.Cycles));
        figure.Bands(level, look, fit.Points);
        figure.Line(MaterialText.Model(response.Material), look, SnPlane.Curve(fit.Points));
        foreach (var (index, curve) in (fit.EquivalentStrengths?.SurvivalCurves ?? []).Index())
        {
            figure.Line(
                $"{Format.Probability(curve.SurvivalProbability)} survival", Palette.At(index + 1), SnPlane.Curve(curve.Points), 1.5);
        }

        if (fit.AstmE739 is { } standard)
        {
            var edges = standard.Band.Where(point => point.ConfidenceCycles is { Lower: > 0, Upper: > 0 }).ToList();
            figure.Line("ASTM E739 band", Palette.Reference with { Line = LineStyle.Dash }, [
                .. edges.Select(point => new DataPoint(point.ConfidenceCycles.Lower, point.PeakStressMpa)),
                DataPoint.Undefined,
                .. edges.Select(point => new DataPoint(point.ConfidenceCycles.Upper, point.PeakStressMpa))], thickness: 1);
        }

        figure.Tests("failures", "run-outs", look, tests);
        return figure;
    }

    private static async Task<Figure> MappedTestsAsync(
        FatigueClient client, Material material, ContinuumFit fit, CancellationToken cancellation)
    {
        var lives = fit.MappedTests.Select(test => test.Cycles).ToList();
        var request = new EvaluateCurveRequest { Material = material, StressRatio = -1, Cycles = { Scale.LogSteps(lives) } };
        var curve = await client.EvaluateCurveAsync(request, cancellation);
        var figure = SnPlane.New(
            $"Tests of {material.Name} mapped onto R = -1",
            $"Each test, at whatever mean stress, as the fully reversed test that is equivalent to it. {Arrows}",
            lives,
            "Equivalent amplitude (MPa)");
        figure.Line("continuum", Palette.At(0), SnPlane.Curve(curve.Points));
        figure.Tests("failures", "run-outs", Palette.At(0), fit.MappedTests.Select(
            test => new UsedTest { Cycles = test.Cycles, PeakStressMpa = test.AmplitudeMpa, Runout = test.Runout }));
        return figure;
    }
}
