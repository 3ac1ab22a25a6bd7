using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using MathNet.Numerics.Distributions;
using Xunit.Abstractions;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>Seeded simulations of test programmes on a metal, with and without a fatigue limit.</summary>
public sealed class KneeCoverageTests(ITestOutputHelper output)
{
    private const int Programmes = 500;
    private const double Limit = 300;
    private const double KneeCycles = 1e6;
    private const double Slope = 7;
    private const double LifeScatter = 0.15;
    private const double LimitScatter = 0.025;
    private const double TenToNinety = 2.563103;

    private static readonly double[] Stresses = [275, 290, 305, 320, 360, 420];
    private static readonly FitOptions Basquin = new() { Model = CurveModel.Named("basquin") };

    [Theory]
    [InlineData(18)]
    [InlineData(36)]
    public void The_intervals_of_a_Woehler_fit_cover_the_truth(int count)
    {
        var random = new Random(count);
        double[] truth = [Slope, Limit, KneeCycles, Math.Pow(10, TenToNinety * LifeScatter), Math.Pow(10, TenToNinety * LimitScatter)];
        var fits = Enumerable.Range(0, Programmes).Select(_ => WoehlerFit.Of(WithLimit(random, count))).ToList();

        var shares = fits
            .SelectMany(fit => new[] { fit.Slope, fit.FatigueLimit, fit.KneeCycles, fit.LifeScatter, fit.StressScatter }.Zip(truth))
            .Where(each => each.First.Interval is not null)
            .GroupBy(each => each.First.Name, each => each.First.Interval is var (low, high) && low <= each.Second && each.Second <= high)
            .Select(claims => (claims.Key, Share: claims.Average(holds => holds ? 1.0 : 0))).ToList();

        output.WriteLine(string.Join(", ", shares.Select(each => $"{each.Key} {each.Share:F3}")));
        Assert.Equal(5, shares.Count);
        Assert.All(shares, each => Assert.True(each.Share >= 0.93, $"{each.Key} covers {each.Share}"));
    }

    [Fact]
    public void A_straight_line_through_a_knee_is_nearly_always_warned_of()
    {
        var random = new Random(1);

        var warned = Enumerable.Range(0, 200).Count(_ => WarnsOfKnee(WithLimit(random, 18)));

        output.WriteLine($"{warned} of 200");
        Assert.InRange(warned, 180, 200);
    }

    [Theory]
    [InlineData(12)]
    [InlineData(36)]
    public void A_true_straight_line_with_runouts_is_seldom_taken_for_a_knee(int count)
    {
        var (random, stop) = (new Random(count), Life(Stresses[0], 0));
        TestTable Draw() => Table(count, stress => Life(stress, Normal.Sample(random, 0, LifeScatter)), stop);

        var warned = Enumerable.Range(0, Programmes).Count(_ => WarnsOfKnee(Draw()));

        output.WriteLine($"{warned} of {Programmes}");
        Assert.InRange(warned, 0, Programmes / 100);
    }

    [Fact]
    public void The_interval_of_Walkers_exponent_covers_the_truth_with_runouts_and_no_two_ratios_alike()
    {
        var random = new Random(2);
        FatigueTest Draw(int index)
        {
            var (ratio, equivalent) = (-1 + (0.08 * index), 220 + (200 * random.NextDouble()));
            var (max, life) = (equivalent / Math.Pow((1 - ratio) / 2, 0.6), Life(equivalent, Normal.Sample(random, 0, LifeScatter)));
            return new FatigueTest(max, max * ratio, Math.Min(life, 3e6), life > 3e6);
        }

        var intervals = Enumerable.Range(0, Programmes)
            .Select(_ => WalkerFit.Of(new TestTable([.. Enumerable.Range(0, 20).Select(Draw)])).Exponent.Interval!.Value);

        var share = intervals.Average(interval => interval.Lower <= 0.6 && 0.6 <= interval.Upper ? 1.0 : 0);
        output.WriteLine($"{share:F3}");
        Assert.InRange(share, 0.93, 0.98);
    }

    private static bool WarnsOfKnee(TestTable table) =>
        MaterialFit.Of(table, Basquin).Warnings.Any(warning => warning.Message.Contains("points to a fatigue limit"));

    private static double Life(double stress, double residual) => KneeCycles * Math.Pow(Limit / stress, Slope) * Math.Pow(10, residual);

    private static TestTable WithLimit(Random random, int count) => Table(
        count,
        stress => stress < Limit * Math.Pow(10, Normal.Sample(random, 0, LimitScatter))
            ? double.PositiveInfinity
            : Life(stress, Normal.Sample(random, 0, LifeScatter)),
        stop: 1e7);

    private static TestTable Table(int count, Func<double, double> lifeAt, double stop) => new(
    [
        .. from index in Enumerable.Range(0, count)
           let stress = Stresses[index % Stresses.Length]
           let life = lifeAt(stress)
           select new FatigueTest(stress, -stress, Math.Min(life, stop), life > stop),
    ]);
}
