using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Tests.Materials;

public class FailureProbabilityTests
{
    // A deviation of 0.05 in log stress, as the ratio of the 90 % to the 10 % quantile.
    private static readonly double StressScatter = Math.Pow(10, 0.05 * 2.5631031);

    [Theory]
    [InlineData(StressMeasure.Amplitude)]
    [InlineData(StressMeasure.Range)]
    public void A_lognormal_load_gives_the_probability_that_pyLife_gives(StressMeasure measure)
    {
        var material = new PiecewiseMaterial(new(measure, 200, 1e6, 5) { StressScatter = StressScatter });

        Assert.Equal(0.0255157, material.FailureProbability(150, 0.04), 1e-7);
        Assert.Equal(0.9, material.FailureProbability(200 * Math.Sqrt(StressScatter)), 1e-7);
    }

    [Fact]
    public void The_strength_is_the_stress_at_the_first_knee()
    {
        // 400 MPa at 1e6/2^5 cycles is on the line through 200 MPa at 1e6.
        var curve = new PiecewiseCurve(StressMeasure.Amplitude, 400, 31_250, 5) { Knees = [new(1e6, 9)], StressScatter = StressScatter };

        Assert.Equal(0.0255157, new PiecewiseMaterial(curve).FailureProbability(150, 0.04), 1e-7);
    }

    [Theory]
    [InlineData("en1993-2005:71")]
    [InlineData("bs7608-1993:D")]
    public void A_design_curve_is_refused(string name) => Assert.Equal(
        "piecewise.stress_scatter",
        Assert.Throws<InvalidInputException>(() => new PiecewiseMaterial(BuiltInCurves.Find(name)!).FailureProbability(50)).Field);
}
