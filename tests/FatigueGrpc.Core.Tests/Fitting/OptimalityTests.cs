using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Tests.Curves;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>On real tests, no dense search finds a more likely curve than the fitter does.</summary>
public sealed class OptimalityTests
{
    // A likelihood ratio of 1.01. Some models approach their best only as a parameter grows without end.
    private const double Tolerance = 0.01;

    [Theory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void PETG(string name) => AssertOptimal(name, new TestTable(Read(TestFiles.Example("petg-tests.csv"))));

    [DataTheory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void QQ1(string name) => AssertOptimal(name, Qq1());

    [DataTheory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void DD16(string name) => AssertOptimal(name, new TestTable(Read(TestFiles.Data("dd16/constant-amplitude.csv")), 632, 402));

    [DataFact]
    public void A_quadratic_on_QQ1() => AssertOptimal("log_polynomial", Qq1(), new() { ["c3_mpa"] = 0 });

    private static TestTable Qq1() => new(Read(TestFiles.Data("qq1/constant-amplitude.csv")), 869, 690);

    private static void AssertOptimal(string name, TestTable table, Dictionary<string, double>? held = null)
    {
        var options = new FitOptions { Model = CurveModel.Named(name), HeldParameters = held ?? [] };
        var material = MaterialFit.Of(table, options);

        // Only too few stress levels may keep a ratio out.
        var parameters = options.Model.Parameters.Count(parameter => parameter.Scale != ParameterScale.Unfitted);
        Assert.Equal(table.Series.Count(series => series.Failures.Length > 5 && series.Levels.Count >= parameters), material.Fits.Count);
        Assert.All(material.Fits, fit =>
        {
            var search = new DenseSearch(options, fit.Series);
            var best = search.BestLogLikelihood();
            Assert.Equal(search.LogLikelihood(fit.Curve.Curve, fit.ScatterLog10.Value), fit.LogLikelihood, 1e-8);
            Assert.True(
                double.IsFinite(best) && fit.LogLikelihood > best - Tolerance, $"{fit.LogLikelihood} against {best}{fit.Series.Where}");
        });
    }

    private static List<FatigueTest> Read(string path) => TestFiles.Rows(path).ConvertAll(row => new FatigueTest(
        row["max_stress_mpa"],
        row.TryGetValue("min_stress_mpa", out var min) ? min : row["max_stress_mpa"] * row["stress_ratio"],
        row.TryGetValue("cycles", out var cycles) ? cycles : Math.Pow(10, row["log10_cycles"]),
        row.GetValueOrDefault("runout") == 1));
}
