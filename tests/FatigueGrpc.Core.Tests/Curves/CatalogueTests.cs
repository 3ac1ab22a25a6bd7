using CsCheck;
using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;
using static FatigueGrpc.Core.Tests.Curves.SampleCurves;

namespace FatigueGrpc.Core.Tests.Curves;

public sealed class CatalogueTests
{
    private const string Seed = "0N0XIzNsQ0O2";

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(SampleCurves))]
    public void A_curve_obeys_its_published_equation_both_ways(string name)
    {
        var curve = Of(name);
        foreach (var stress in new double[] { 210, 260, 330, 420 })
        {
            var logLife = curve.LogLife(stress);
            var (left, right) = Equation(name, stress, Math.Exp(logLife));

            Assert.Equal(1, left / right, 1e-11);
            Assert.Equal(stress, curve.PeakStress(logLife), 1e-9);
        }
    }

    [Theory]
    [MemberData(nameof(Names), MemberType = typeof(SampleCurves))]
    public void No_curve_rises_or_gives_NaN_whatever_its_parameters(string name)
    {
        var sample = Of(name);
        var random = new Random(1);
        double[] stresses = [1e-300, 1e-15, 1e-3, .. Enumerable.Range(1, 60).Select(step => step * 10.0), 1e15];
        double[] logLives =
            [double.NegativeInfinity, -700, -1, Math.Log(0.5), 0, 1e-9, .. Enumerable.Range(1, 30).Select(step => step * 1.0), 700, 1e6];
        for (var trial = 0; trial < 200; trial++)
        {
            double[] parameters =
                [.. sample.Parameters.Select(value => random.Next(8) == 0 ? 0 : value * Math.Exp(6 * (random.NextDouble() - 0.5)))];
            if (sample.Model.TryCreate(parameters, Basis) is { } curve)
            {
                AssertNeverRises(stresses.Select(curve.LogLife), double.NegativeInfinity, parameters);
                AssertNeverRises(logLives.Select(curve.PeakStress), 0, parameters);
            }
        }
    }

    [Theory]
    [MemberData(nameof(NamesFromStrength), MemberType = typeof(SampleCurves))]
    public void A_curve_from_the_strength_has_its_true_slope_and_the_exponent_of_a_fine_search(string name)
    {
        var curve = Of(name);
        var start = Math.Log(curve.StaticCycles!.Value);

        // The pairwise condition on a grid of lives, which needs no slope.
        var grid = Enumerable.Range(1, 4000)
            .Select(step => (Life: step * 0.005, Damage: Strength - curve.PeakStress(start + (step * 0.005))))
            .Where(point => point.Damage > 1e-5)
            .ToList();
        var searched = grid.Zip(grid.Skip(1), (high, low) => Math.Log(high.Damage / low.Damage) / Math.Log(high.Life / low.Life)).Max();

        Assert.Equal(start, curve.LogLife(Strength), 1e-12);
        Assert.Equal(Strength, curve.PeakStress(start), 1e-9);
        Assert.Equal((curve.PeakStress(9.0001) - curve.PeakStress(8.9999)) / 0.0002, curve.Slope(9), 1e-5);
        Assert.Equal(searched, DamageExponent.Least(curve, Strength).Exponent, 1e-3);
    }

    [Fact]
    public void Only_the_six_curves_that_start_at_the_strength_say_so() => Assert.Equal(
        ["damore", "epaarachchi_clausen", "kim_zhang", "poursartip_beaumont", "sendeckyj", "weibull"],
        CurveModel.All.Where(model => model.StartsAtStrength).Select(model => model.Name));

    [Fact]
    public void Kim_Zhang_and_its_inverse_agree_for_any_beta() =>
        Gen.Select(
            Gen.OneOf(Gen.Double[0.5, 60], Gen.Double[1 - 1e-9, 1 + 1e-9], Gen.Const(1.0)), Gen.Double[-8, -1], Gen.Double[0.05, 0.999])
            .Sample(
                (beta, log10K, share) =>
                {
                    var curve = new KimZhangCurve(log10K - (beta * Math.Log10(807)), beta, 807);
                    return Math.Abs(curve.PeakStress(curve.LogLife(807 * share)) - (807 * share)) < 1e-8;
                },
                seed: Seed,
                iter: 2000,
                threads: 1);

    [Fact]
    public void Kim_Zhang_is_regular_at_beta_1_and_for_the_smallest_published_alpha()
    {
        // At β = 1, N = N0 + ln(σu/σ)/(α·σu).
        Assert.Equal(0.5 + (Math.Log(2) / 5e-6), Math.Exp(new KimZhangCurve(-7, 1, 50).LogLife(25)), 1e-6);
        Assert.Equal(0.5 + (Math.Log(2) / 5e-6), Math.Exp(new KimZhangCurve(-7, 1 + 1e-13, 50).LogLife(25)), 1e-6);

        var k = Math.Pow(10, Math.Log10(2.88e-160) + (54.388 * Math.Log10(807)));
        var life = 0.5 + ((Math.Pow(600 / 807.0, -53.388) - 1) / (k * 53.388));
        Assert.Equal(Math.Log(life), new KimZhangCurve(Math.Log10(2.88e-160), 54.388, 807).LogLife(600), 1e-10);
    }

    [Fact]
    public void The_crack_growth_curve_is_regular_at_an_exponent_of_2()
    {
        // N = ln(af/a0)/(A·(Y·Δσ)²), with af/a0 = (t/a0)^(1 − s).
        var curve = CurveModel.Named("wyzgoski_novak").Create([1e-4, 4e-3, 1e-9, 2, 2], Basis);

        Assert.Equal(0.5 * Math.Log(40) / (1e-9 * 450 * 450), Math.Exp(curve.LogLife(250)), 1e-6);
    }

    [Fact]
    public void The_trough_of_a_polynomial_is_no_fatigue_limit()
    {
        // 600 − 100x + 5x² bottoms out at x = 10, at 100 MPa.
        var curve = CurveModel.Named("log_polynomial").Create([600, -100, 5, 0, 4], Basis);

        Assert.Equal(10 * Math.Log(10), curve.LogLife(50), 1e-9);
        Assert.Equal(0, curve.PeakStress(11 * Math.Log(10)));
    }

    [Fact]
    public void Equal_numbers_in_two_models_are_different_constants() => Assert.NotEqual(
        CurveModel.Named("sendeckyj").Create([0.03, 0.3], Basis).Constants,
        CurveModel.Named("damore").Create([0.03, 0.3], Basis).Constants);

    private static void AssertNeverRises(IEnumerable<double> values, double least, double[] parameters)
    {
        var previous = double.PositiveInfinity;
        foreach (var value in values)
        {
            Assert.True(
                value >= least && (value <= previous || value - previous < 1e-9 * Math.Abs(previous)),
                $"{value} follows {previous} for {string.Join(", ", parameters)}");
            previous = value;
        }
    }
}
