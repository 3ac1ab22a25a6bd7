using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Core.Tests.Fitting;

namespace FatigueGrpc.Core.Tests.Curves;

public sealed class DesignCurveTests
{
    private static readonly Reliability NinetyFive = new(0.95, 0.95);

    // The one-sided normal tolerance factors of the standard tables, among them the A and B basis of composites.
    [Theory]
    [InlineData(2, 1.644853627, 26.260)]
    [InlineData(5, 1.644853627, 4.203)]
    [InlineData(10, 1.644853627, 2.911)]
    [InlineData(30, 1.281551566, 1.777)]
    [InlineData(100, 2.326347874, 2.684)]
    public void The_tolerance_factor_matches_the_tables(int count, double quantile, double factor) =>
        Assert.Equal(factor, SmallSample.Quantile(count - 1, quantile, 1 / Math.Sqrt(count), 0.95), 0.0006);

    [Theory]
    [InlineData(1, 0.9995, 636.619)]
    [InlineData(4, 0.975, 2.776)]
    [InlineData(30, 0.05, -1.697)]
    [InlineData(1e6, 0.975, 1.960)]
    public void Students_t_matches_the_tables(double freedom, double probability, double t) =>
        Assert.Equal(t, SmallSample.Quantile(freedom, 0, 1, probability), 0.001);

    [Fact]
    public void With_the_slope_held_the_design_life_is_the_classical_tolerance_limit()
    {
        var tests = Synthetic.Draw(SampleCurves.Of("basquin"), [200, 400], 10, 0.2, new Random(1));
        var logs = tests.Select(test => Math.Log10(test.Cycles) + (10 * Math.Log10(test.MaxStress / 300))).ToList();
        var deviation = Math.Sqrt(logs.Sum(log => Math.Pow(log - logs.Average(), 2)) / 9);
        var options =
            new FitOptions { Model = CurveModel.Named("basquin"), HeldParameters = new Dictionary<string, double> { ["beta"] = -0.1 } };

        var design = Synthetic.Fit(tests, options).Curve.ForDesign(NinetyFive).Curve;

        Assert.Equal(logs.Average() - (2.911 * deviation), design.LogLife(300) / Math.Log(10), 2e-4);
        Assert.Equal(logs.Average() - (2.911 * deviation) + 10, design.LogLife(30) / Math.Log(10), 2e-4);
    }

    [Theory]
    [InlineData(ScatterDistribution.Lognormal)]
    [InlineData(ScatterDistribution.Weibull)]
    public void Without_a_confidence_the_design_life_is_the_quantile_of_life(ScatterDistribution distribution)
    {
        var median = new MaterialCurve(SampleCurves.Of("kim_zhang")) { ScatterLog10 = 0.3, ScatterDistribution = distribution };

        var design = median.ForDesign(new Reliability(0.99)).Curve;

        Assert.Equal(Synthetic.Life(median.Curve, 200, 0.3, 0.99, distribution), Math.Exp(design.LogLife(200)), 0.5);
    }

    [Fact]
    public void The_margin_grows_away_from_the_tests_and_shrinks_with_their_number()
    {
        double Margin(int count, double stress)
        {
            var fit = Synthetic.Fit(
                Synthetic.Draw(SampleCurves.Of("kim_zhang"), [250, 300, 350], count, 0.2, new Random(4)), new FitOptions());
            return (fit.Curve.Curve.LogLife(stress) - fit.Curve.ForDesign(NinetyFive).Curve.LogLife(stress)) / Math.Log(10)
                / fit.ScatterLog10.Value;
        }

        Assert.True(Margin(9, 100) > 2 * Margin(9, 300));
        Assert.True(Margin(9, 300) > Margin(30, 300));
        Assert.Equal(1.645, Margin(30_000, 300), 0.02);
    }

    [Theory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void A_design_curve_lies_below_the_median_never_rises_and_keeps_its_start(string name)
    {
        var truth = SampleCurves.Of(name);
        for (var seed = 0; seed < 12; seed++)
        {
            var tests = Synthetic.Draw(truth, Synthetic.Stresses(210, 430, 6), 6 + (2 * seed), seed % 2 == 0 ? 0.4 : 0.1, new Random(seed));
            var median = Synthetic.Fit(tests, new FitOptions { Model = truth.Model }).Curve;

            var design = median.ForDesign(NinetyFive).Curve;

            var previous = double.PositiveInfinity;

            // No step meets the highest tested stress, where a polynomial may end and so have no slope.
            foreach (var stress in Synthetic.Stresses(4, 494, 99))
            {
                var logLife = design.LogLife(stress);
                Assert.True(
                    logLife <= previous && logLife <= median.Curve.LogLife(stress), $"Seed {seed}: ln N is {logLife} at {stress} MPa.");
                if (logLife is > 1 and < 60 && median.Curve.PeakStress(median.Curve.LogLife(stress)) is var back
                    && Math.Abs(back - stress) < 1e-9)
                {
                    Assert.Equal(stress, design.PeakStress(logLife), 1e-6);
                    Assert.Equal(1, design.Slope(logLife) * (design.LogLife(stress + 1e-4) - design.LogLife(stress - 1e-4)) / 2e-4, 0.01);
                }

                previous = logLife;
            }

            Assert.Equal(truth.StaticCycles, design.StaticCycles);
            if (truth.StaticCycles is { } start)
            {
                Assert.Equal(Math.Log(start), design.LogLife(SampleCurves.Strength), 1e-12);
                Assert.Equal(SampleCurves.Strength, design.PeakStress(Math.Log(start)), 1e-9);
                Assert.InRange(DamageExponent.Least(design, SampleCurves.Strength).Exponent, 0.1, 1000);
            }
        }
    }

    [Fact]
    public void A_fit_that_ends_at_a_bound_keeps_its_degrees_of_freedom_and_its_margin()
    {
        double[] lives = [1154, 5068, 24_082, 209, 3476, 11_992, 86_003, 7550, 19_200, 263, 13_442, 458, 28_581];
        FatigueTest[] tests = [.. lives.Select((life, index) => (Stress: 247.0 + (index % 6 * 12), life))
            .Select(test => new FatigueTest(test.Stress, test.Stress / 10, test.life))];
        var median = Synthetic.Fit(tests, new FitOptions { Model = CurveModel.Named("log_polynomial") }).Curve;

        var (sure, exact) = (median.ForDesign(NinetyFive).Curve, median.ForDesign(new Reliability(0.95)).Curve);

        Assert.Equal(13 - 4, median.Uncertainty!.DegreesOfFreedom, 1e-3);
        Assert.All(Synthetic.Stresses(5, 305, 61), stress => Assert.True(sure.LogLife(stress) <= exact.LogLife(stress) + 1e-9));
    }

    [Fact]
    public void A_fitted_fatigue_limit_gives_no_unlimited_life_at_a_confidence()
    {
        var truth = SampleCurves.Of("stromeyer");
        var fit = Synthetic.Fit(
            Synthetic.Draw(truth, Synthetic.Stresses(180, 430, 6), 30, 0.2, new Random(1)), new FitOptions { Model = truth.Model });

        Assert.Equal(double.PositiveInfinity, fit.Curve.Curve.LogLife(100));
        Assert.InRange(
            fit.Curve.ForDesign(NinetyFive).Curve.LogLife(100), fit.Curve.ForDesign(NinetyFive).Curve.LogLife(180), Math.Log(1e12));
    }
}
