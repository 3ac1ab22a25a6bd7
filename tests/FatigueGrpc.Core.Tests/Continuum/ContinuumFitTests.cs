using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Testing;
using MathNet.Numerics.Distributions;
using static FatigueGrpc.Core.Tests.Continuum.PlainContinuum;

namespace FatigueGrpc.Core.Tests.Continuum;

public class ContinuumFitTests
{
    private static readonly double[] OverLimit = [0.9, 1.01, 1.03, 1.1, 1.3, 1.8, 2.6];

    [Theory]
    [InlineData(1, 2.3, 20, 0.408, 2.3, -1)]
    [InlineData(2, 8, 4, 0.8, 1.2, 2)]
    [InlineData(3, 0.5, 8, 0.2, 4, 0.5)]
    public void All_seven_constants_are_recovered(int seed, double beta, double gamma, double eta, double alpha, double kappa)
    {
        var truth = new ContinuumConstants(87, 6 + ((beta + 1) * Math.Log10(87)), beta, gamma, eta, alpha, kappa);

        var fit = Fit(Simulate(truth, seed, scatter: 0.01, replicates: 2, 0, 60, 160, 280));

        // Gamma is the least certain: over seeds it spreads by about 6 %.
        Assert.All(fit.Parameters.Zip(truth.ToArray()), each =>
        {
            var error = each.First.StandardError!.Value;
            Assert.Equal(each.Second, each.First.Value, 4 * error);
            Assert.InRange(error, 0, 0.1 * Math.Max(1, Math.Abs(each.Second)));
        });
        Assert.Equal(0.01, fit.Material.Evidence.ScatterLog10!.Value, 0.004);
        Assert.Empty(fit.Warnings);
    }

    [Fact]
    public void Runouts_are_lives_that_were_cut_short()
    {
        var tests = Simulate(Alloy, 4, scatter: 0.2, replicates: 40, 0, 100, 250)
            .ConvertAll(test => test.Cycles > 3e6 ? test with { Cycles = 3e6, Runout = true } : test);

        var material = Fit(tests).Material;

        var nearLimit = At(1.1 * 87, 0);
        Assert.Equal(Math.Log(CyclesBetween(Alloy, nearLimit, 0)), material.Curve.LogLife(nearLimit), 0.15);
        Assert.Equal(0.2, material.Evidence.ScatterLog10!.Value, 0.02);
    }

    [Fact]
    public void Row_order_changes_nothing()
    {
        var tests = Simulate(Alloy, 5, scatter: 0.1, replicates: 1, 0, 100, 250);

        Assert.Equal(Fit(tests).Material.Curve.Constants, Fit([.. Enumerable.Reverse(tests)]).Material.Curve.Constants);
    }

    [Fact]
    public void Too_few_means_are_refused_until_constants_are_held()
    {
        var (one, two) = (Simulate(Alloy, 6, 0.02, 2, 0), Simulate(Alloy, 6, 0.02, 2, 0, 100));

        Assert.Contains("hold all three", Assert.Throws<InvalidInputException>(() => Fit(one)).Message);
        Assert.Contains("hold alpha", Assert.Throws<InvalidInputException>(() => Fit(two)).Message);
        Assert.Equal(87, Fit(one, new() { ["eta"] = 1, ["alpha"] = 1, ["kappa"] = 0 }).Material.Curve.Constants.FatigueLimit, 0.5);
        Assert.Equal(0.408, Fit(two, new() { ["alpha"] = 2.3 }).Material.Curve.Constants.Eta, 0.01);
    }

    [Fact]
    public void Impossible_tables_are_refused()
    {
        var tests = Simulate(Alloy, 7, 0.02, 1, 0, 100, 250);

        Assert.Equal(
            "held_parameters", Assert.Throws<InvalidInputException>(() => Fit(tests, new() { ["fatigue_limit_mpa"] = 100 })).Field);
        Assert.Equal("tensile_strength_mpa", Assert.Throws<InvalidInputException>(() => ContinuumFit.Of(new TestTable(tests))).Field);
        Assert.Equal("tests", Assert.Throws<InvalidInputException>(() => Fit(tests.ConvertAll(test => test with { Runout = true }))).Field);
        Assert.Contains(
            "swapped",
            Assert.Throws<InvalidInputException>(() => Fit(tests.ConvertAll(test => test with { Cycles = 1e12 / test.Cycles }))).Message);
    }

    [Fact]
    public void Compressive_means_are_named()
    {
        var tests = Simulate(Alloy, 8, 0.02, 1, 0, 100, 250);
        tests.Insert(0, new FatigueTest(150, -250, 70_000));

        Assert.Equal(["tests[0]"], Assert.Single(Fit(tests).Warnings, warning => warning.Code == "compressive_mean").Fields);
    }

    // The reference is the best of 20 or more Nelder-Mead searches from random starts, within the constants' ranges.
    [DataTheory]
    [InlineData("qq1", 869, 690, -82.267)]
    [InlineData("dd16", 632, 402, -204.929)]
    public void A_fit_to_the_laminates_is_no_worse_than_a_dense_search(
        string name, double tensile, double compressive, double logLikelihood)
    {
        var tests = TestFiles.Rows(TestFiles.Data($"{name}/constant-amplitude.csv"))
            .Where(row => row["stress_ratio"] is >= -1 and < 1)
            .Select(row => new FatigueTest(row["max_stress_mpa"], row["min_stress_mpa"], row["cycles"], row["runout"] == 1));

        Assert.InRange(
            ContinuumFit.Of(new TestTable([.. tests], tensile, compressive)).LogLikelihood, logLikelihood - 0.01, logLikelihood + 1);
    }

    private static ContinuumFit Fit(List<FatigueTest> tests, Dictionary<string, double>? held = null) =>
        ContinuumFit.Of(new TestTable(tests, Strength), held);

    private static List<FatigueTest> Simulate(ContinuumConstants truth, int seed, double scatter, int replicates, params double[] means)
    {
        var random = new Random(seed);
        return
        [
            .. from mean in means
               from over in OverLimit
               let cycle = At(over * Limit(truth, mean), mean)
               let life = over > 1 ? CyclesBetween(truth, cycle, 0) : 1e9
               from _ in Enumerable.Range(0, replicates)
               select new FatigueTest(cycle.Max, cycle.Min, life * Math.Pow(10, Normal.Sample(random, 0, scatter)), over < 1),
        ];
    }
}
