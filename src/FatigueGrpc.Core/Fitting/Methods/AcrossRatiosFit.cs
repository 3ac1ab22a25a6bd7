using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;

namespace FatigueGrpc.Core.Fitting.Methods;

/// <summary>One likelihood fit, with one scatter, through the tests at every ratio that the model's form covers.</summary>
internal static class AcrossRatiosFit
{
    public static List<CurveFit> Run(
        TestTable table, IReadOnlyList<TestSeries> all, FitOptions options, SeriesSelection choice, CancellationToken cancellation)
    {
        var (model, form) = (options.Model, options.Model.AcrossRatios!);
        var held = options.Held(form.Parameters);
        var series = choice.Keep(all, each => ExclusionReason(each, form));
        CheckEvidence(series, RegressionModel.FreeOf(form.Parameters, held).Length);

        var frequencies = Frequencies(table, series, options);
        var (points, groups) = Grouped(series, frequencies.OfTest);
        var lives = RegressionModel.OfCurves(form.Parameters, held, (values, group) =>
            model.TryCreate(form.CurveParameters(values, groups[group].Basis, groups[group].Frequency), groups[group].Basis));
        var estimate = MaximumLikelihood.Fit(lives, points, options, form.Guesses, cancellation) is { ScatterLog10: <= 10 } found
            ? found
            : throw new InvalidInputException(
                "tests", $"No {model} curves were found that fit these tests. Check any held parameter.");

        var logLives = points.Zip(estimate.LogLives).ToDictionary(each => each.First.Index, each => each.Second);
        return series.ConvertAll(each =>
        {
            double[] CurveParameters(double[] shared) => form.CurveParameters(shared, each.Basis, frequencies.OfCurves);

            return new CurveFit(
                each,
                model.Create(CurveParameters(estimate.Values), each.Basis),
                options.ScatterDistribution,
                (estimate, estimate.Uncertainty(model, CurveParameters)),
                Array.ConvertAll(each.Points, point => logLives[point.Index]));
        });
    }

    private static FormattableString? ExclusionReason(TestSeries series, AcrossRatiosForm form)
    {
        if (!form.Covers(series.StressRatio))
        {
            var above = double.IsFinite(form.RatiosAbove) ? $"above {form.RatiosAbove} and " : string.Empty;
            return $"The fit across ratios cannot use the tests{series.Where}: it needs ratios {above}below 1.";
        }

        return series.Failures.Length > 0 ? null : (FormattableString)$"Every test{series.Where} is a run-out.";
    }

    private static void CheckEvidence(List<TestSeries> series, int parameters)
    {
        var (failures, levels) = (series.Sum(each => each.Failures.Length), series.Sum(each => each.Levels.Count));
        if (series.Count < 2 && parameters > 1)
        {
            throw new InvalidInputException(
                "tests", $"A fit across ratios needs failures at two ratios. Add a ratio, hold a parameter, or fit by likelihood.");
        }

        if (failures < SeriesSelection.EnoughFailures || levels <= parameters)
        {
            throw new InvalidInputException(
                "tests",
                $"There are {failures} failures at {levels} combinations of ratio and stress. A fit across ratios needs {SeriesSelection.EnoughFailures} failures at {parameters + 1} combinations.");
        }

        var trends = series.FindAll(each => each.Levels.Count > 1);
        if (trends.Count > 0 && !trends.Exists(each => each.Sample.Exponent > 0))
        {
            throw new InvalidInputException("tests", trends[0].Shortfall(1, 1)!);
        }
    }

    // Tests without frequencies count as made at 1 Hz, so that the frequency drops out.
    private static (Func<int, double> OfTest, double OfCurves) Frequencies(TestTable table, List<TestSeries> series, FitOptions options)
    {
        var known = series.SelectMany(each => each.Points).Select(point => point.Index)
            .ToLookup(index => table.Tests[index].Frequency is not null);
        if (!options.Model.AcrossRatios!.UsesFrequency || (!known.Contains(true) && options.Frequency is null))
        {
            return (_ => 1, 1);
        }

        if (known.Contains(false))
        {
            throw new InvalidInputException(
                $"tests[{known[false].Min()}].frequency_hz", $"This test has no frequency. Give one for every test, or for none.");
        }

        double OfTest(int index) => table.Tests[index].Frequency.GetValueOrDefault();

        var ofCurves = options.Frequency ?? Math.Exp(known[true].Average(index => Math.Log(OfTest(index))));
        return (OfTest, Guard.InRange(ofCurves, 1e-13, 1e13, "frequency_hz"));
    }

    private static (TestPoint[] Points, List<(CurveBasis Basis, double Frequency)> Groups) Grouped(
        List<TestSeries> series, Func<int, double> frequency)
    {
        List<TestPoint> points = [];
        List<(CurveBasis, double)> groups = [];
        foreach (var each in series)
        {
            foreach (var alike in each.Points.GroupBy(point => frequency(point.Index)).OrderBy(alike => alike.Key))
            {
                points.AddRange(alike.Select(point => point with { Group = groups.Count }));
                groups.Add((each.Basis, alike.Key));
            }
        }

        return ([.. points], groups);
    }
}
