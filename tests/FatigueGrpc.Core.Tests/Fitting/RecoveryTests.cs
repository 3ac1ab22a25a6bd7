using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Tests.Curves;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>Every fit finds the parameters that its tests were drawn from.</summary>
public sealed class RecoveryTests
{
    private static readonly double[] Stresses = Synthetic.Stresses(205, 435, 16);

    [Theory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void Tests_exactly_on_a_curve_give_that_curve(string name)
    {
        var truth = SampleCurves.Of(name);
        FatigueTest[] tests = [.. Stresses.Select(stress => new FatigueTest(stress, stress / 10, Math.Exp(truth.LogLife(stress))))];

        var fit = Synthetic.Fit(tests, new FitOptions { Model = truth.Model });

        Assert.All(Fitted(fit, truth), each => Assert.Equal(1, each.Estimate.Value / each.Truth, 1e-4));
    }

    [Theory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void Scattered_tests_with_runouts_give_it_within_its_standard_errors(string name)
    {
        var truth = SampleCurves.Of(name);
        foreach (var distribution in Enum.GetValues<ScatterDistribution>())
        {
            var tests = Synthetic.Draw(truth, Stresses, 3200, 0.05, new Random(7), Math.Exp(truth.LogLife(Stresses[0])), distribution);

            var fit = Synthetic.Fit(tests, new FitOptions { Model = truth.Model, ScatterDistribution = distribution });

            Assert.InRange(fit.Runouts, 80, 250);
            Assert.Equal(0.05, fit.ScatterLog10.Value, 0.003);
            Assert.All(Fitted(fit, truth), each =>
            {
                Assert.Equal(each.Truth, each.Estimate.Value, 3.5 * each.Estimate.StandardError!.Value);
                Assert.InRange(each.Estimate.StandardError.Value / Math.Abs(each.Truth), 0, 0.2);
            });
        }
    }

    [Theory]
    [MemberData(nameof(SampleCurves.FittedNames), MemberType = typeof(SampleCurves))]
    public void Any_parameter_can_be_held_and_so_can_all(string name)
    {
        var truth = SampleCurves.Of(name);
        var tests = Synthetic.Draw(truth, Stresses, 48, 0.05, new Random(3));
        var values = truth.Model.Parameters.Zip(truth.Parameters).ToDictionary(each => each.First.Name, each => each.Second);
        var free = Synthetic.Fit(tests, new FitOptions { Model = truth.Model });
        var atTruth = Synthetic.Fit(tests, new FitOptions { Model = truth.Model, HeldParameters = values });

        Assert.Equal(truth.Constants, atTruth.Curve.Curve.Constants);
        foreach (var (held, value) in values)
        {
            var fit = Synthetic.Fit(
                tests, new FitOptions { Model = truth.Model, HeldParameters = new Dictionary<string, double> { [held] = value } });

            Assert.Equal(new ParameterEstimate(held, value) { Held = true }, fit.Parameters.Single(each => each.Name == held));
            Assert.InRange(fit.LogLikelihood, atTruth.LogLikelihood - 1e-9, free.LogLikelihood + 1e-6);
        }
    }

    [Theory]
    [InlineData("poursartip_beaumont", 3.108e3, 1.6)]
    [InlineData("damore", 0.04, 0.3)]
    [InlineData("epaarachchi_clausen", 0.06, 0.28)]
    public void A_fit_across_ratios_finds_the_shared_parameters(string name, double alpha0, double second)
    {
        double Life(double stress, double r, double frequency) => (name, stress / 500) switch
        {
            ("damore", var s) => Math.Pow(1 + (((1 / s) - 1) / (alpha0 * (1 - r))), 1 / second),
            ("poursartip_beaumont", var s) => (alpha0 * Math.Pow(s * (1 - r), -6.393) * Math.Pow(1.222 * (1 - r) / (1 + r), second)
                * (1 - s)) + 0.5,
            _ => Math.Pow(
                1 + ((500 - stress) * Math.Pow(frequency, second) / (alpha0 * Math.Pow(500, -0.6) * Math.Pow(stress * (1 - r), 1.6))),
                1 / second),
        };

        var random = new Random(5);
        FatigueTest[] tests =
        [
            .. from ratio in new[] { -0.5, 0.1, 0.5 }
               from stress in Stresses
               let frequency = 1.0 + random.Next(20)
               select new FatigueTest(stress, stress * ratio, Life(stress, ratio, frequency) * Math.Exp(0.02 * (random.NextDouble() - 0.5)))
               {
                   Frequency = frequency,
               },
            new(-30, -300, 1e5) { Frequency = 1 },
        ];
        var model = CurveModel.Named(name);
        var options =
            new FitOptions { Model = model, Method = FitMethod.AcrossRatios, Frequency = model.AcrossRatios!.UsesFrequency ? 5 : null };

        var fit = MaterialFit.Of(new TestTable(tests, 500, 500), options);

        Assert.Equal(1, fit.SharedParameters[0].Value / alpha0, 0.01);
        Assert.Equal(1, fit.SharedParameters[1].Value / second, 0.01);
        Assert.Equal(1, fit.Material.LevelOf(new Cycle(300, 150)).CyclesToFailure / Life(300, 0.5, 5), 0.01);
        Assert.InRange(
            Life(300, 0.5, 5), fit.Fits[2].Curve.Bands(0.999).Confidence(300).Lower, fit.Fits[2].Curve.Bands(0.999).Confidence(300).Upper);
        Assert.Equal(["tests[48]"], Assert.Single(fit.Warnings, warning => warning.Code == "ratios_not_fitted").Fields);
    }

    [Fact]
    public void Sendeckyjs_own_fit_finds_the_distribution_of_strength_behind_the_lives()
    {
        // Each specimen has a Weibull strength (shape 100, scale 510), and wears out when σ·(1 − α + α·N)^β reaches it.
        // The method flattens the slope by the share of the stresses' variance that is scatter, so the scatter here is small.
        var random = new Random(11);
        double Strength() => 510 * Math.Pow(-Math.Log(random.NextDouble()), 1 / 100.0);
        FatigueTest[] tests =
        [
            .. Enumerable.Range(0, 200).Select(_ => new FatigueTest(Strength(), null, 1)),
            .. from stress in Enumerable.Range(0, 1000).Select(index => 200.0 + (index % 8 * 20))
               let life = 1 + ((Math.Pow(Strength() / stress, 1 / 0.1) - 1) / 0.02)
               select new FatigueTest(stress, stress / 10, Math.Min(life, 5e5), life > 5e5),
        ];

        var fit = MaterialFit.Of(
            new TestTable(tests), new FitOptions { Model = CurveModel.Named("sendeckyj"), Method = FitMethod.EquivalentStrength }).Fits[0];

        var found = fit.EquivalentStrengths!;
        Assert.Equal(0.02, found.Alpha, 0.002);
        Assert.Equal(0.1, found.Beta, 0.001);
        Assert.Equal(100, found.WeibullShape, 7.0);
        Assert.Equal(510, found.WeibullScale, 1.5);
        var cycled = tests.Where(test => test.Cycles > 1).ToList();
        Assert.Equal(0.9, cycled.Average(test => test.Runout || test.MaxStress > found.PeakStress(0.9, test.Cycles) ? 1.0 : 0), 0.03);
        Assert.Equal(1, fit.Curve.Curve.PeakStress(Math.Log(1e5)) / found.PeakStress(0.5, 1e5), 0.005);
    }

    [Fact]
    public void No_neighbour_of_Sendeckyjs_own_fit_has_a_larger_Weibull_shape()
    {
        FatigueTest[] tests =
            [.. Synthetic.Draw(SampleCurves.Of("sendeckyj"), Stresses, 32, 0.3, new Random(2)), new(490, null, 1), new(515, null, 1)];
        double Shape(double alpha, double beta) => MathNet.Numerics.Distributions.Weibull
            .Estimate(tests.Select(test => test.MaxStress * Math.Pow(1 - alpha + (alpha * test.Cycles), beta) / 500)).Shape;

        var found = Synthetic.Fit(
            tests, new FitOptions { Model = CurveModel.Named("sendeckyj"), Method = FitMethod.EquivalentStrength }).EquivalentStrengths!;

        Assert.Equal(Shape(found.Alpha, found.Beta), found.WeibullShape, 0.001);
        Assert.All(
            from i in Enumerable.Range(-10, 21)
            from j in Enumerable.Range(-10, 21)
            select Shape(found.Alpha * Math.Pow(1.1, i), found.Beta * Math.Pow(1.01, j)),
            shape => Assert.True(shape < found.WeibullShape + 0.001));
    }

    [Fact]
    public void A_cancelled_fit_stops()
    {
        var table = new TestTable(Synthetic.Draw(SampleCurves.Of("weibull"), Stresses, 30, 0.1, new Random(1)), 500);

        Assert.Throws<OperationCanceledException>(() => MaterialFit.Of(table, null, new CancellationToken(canceled: true)));
        Assert.Throws<OperationCanceledException>(
            () => ModelComparison.Of(table, CurveModel.All, cancellation: new CancellationToken(canceled: true)));
    }

    private static List<(ParameterEstimate Estimate, double Truth)> Fitted(CurveFit fit, ModelCurve truth) =>
        [.. fit.Parameters.Zip(truth.Parameters).Where(each => !each.First.Held)];
}
