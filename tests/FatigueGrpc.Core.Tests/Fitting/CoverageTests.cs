using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Core.Tests.Curves;
using Xunit.Abstractions;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>Seeded simulations of whole test programmes, in which the lowest stress gives run-outs about half the time.</summary>
public sealed class CoverageTests(ITestOutputHelper output)
{
    private const int Programmes = 1000;
    private const double Scatter = 0.2;

    private static readonly double[] Stresses = Synthetic.Stresses(210, 430, 5);

    // Between the two lowest tested stresses, in the middle, and at the highest.
    private static readonly double[] Probes = [230, 320, 430];

    public static TheoryData<string, ScatterDistribution, int> Cases()
    {
        TheoryData<string, ScatterDistribution, int> cases = [];
        foreach (var count in new[] { 15, 30 })
        {
            cases.Add("kim_zhang", ScatterDistribution.Lognormal, count);
            cases.Add("kim_zhang", ScatterDistribution.Weibull, count);
            cases.Add("basquin", ScatterDistribution.Lognormal, count);
            cases.Add("weibull", ScatterDistribution.Lognormal, count);
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void Intervals_cover_the_truth_and_design_lives_are_safe(string model, ScatterDistribution distribution, int count)
    {
        var (truth, random) = (SampleCurves.Of(model), new Random(count));
        var options = new FitOptions { Model = truth.Model, ScatterDistribution = distribution };

        double Life(double stress, double outlivedBy) => Synthetic.Life(truth, stress, Scatter, outlivedBy, distribution);

        IEnumerable<(string Name, bool Holds)> Claims(CurveFit fit)
        {
            var (bands, design) = (fit.Curve.Bands(0.95), fit.Curve.ForDesign(new Reliability(0.95, 0.95)).Curve);
            return
            [
                .. fit.Parameters.Zip(truth.Parameters).Append((First: fit.ScatterLog10, Second: Scatter)).Where(each => !each.First.Held)
                    .Select(each => (each.First.Name, Holds(each.First.Interval!.Value, each.Second))),
                .. Probes.Select(stress => ($"median {stress}", Holds(bands.Confidence(stress), Life(stress, 0.5)))),
                .. Probes.Select(stress => ($"specimen {stress}", Holds(bands.Prediction(stress), Life(stress, random.NextDouble())))),
                .. Probes.Select(stress => ($"design {stress}", Math.Exp(design.LogLife(stress)) <= Life(stress, 0.95))),
            ];
        }

        var shares = Enumerable.Range(0, Programmes)
            .Select(_ => Synthetic.Draw(truth, Stresses, count, Scatter, random, stopAt: Life(Stresses[0], 0.5), distribution))
            .SelectMany(tests => Claims(Synthetic.Fit(tests, options)))
            .GroupBy(claim => claim.Name, (name, claims) => (Name: name, Share: claims.Average(claim => claim.Holds ? 1.0 : 0)))
            .ToList();

        output.WriteLine(string.Join(", ", shares.Select(each => $"{each.Name} {each.Share:F3}")));
        var isDesign = shares.ToLookup(each => each.Name.StartsWith("design", StringComparison.Ordinal));
        Assert.All(isDesign[false], each => Assert.InRange(each.Share, 0.92, 0.98));
        Assert.All(isDesign[true], each => Assert.InRange(each.Share, 0.93, 0.995));
    }

    // The information matrix alone covers 91 to 92 % here.
    [Fact]
    public void The_profile_interval_of_Palmgrens_alpha_covers_the_truth()
    {
        var (truth, random) = (SampleCurves.Of("palmgren"), new Random(30));
        var (options, stop) = (new FitOptions { Model = truth.Model }, Math.Exp(truth.LogLife(Stresses[0])));

        var share = Enumerable.Range(0, 300)
            .Select(_ => Synthetic.Fit(Synthetic.Draw(truth, Stresses, 30, Scatter, random, stop), options).Parameters[0].Interval!.Value)
            .Average(interval => Holds(interval, truth.Parameters[0]) ? 1.0 : 0);

        Assert.InRange(share, 0.95, 0.995);
    }

    private static bool Holds(Interval interval, double value) => interval.Lower <= value && value <= interval.Upper;
}
