using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class StrengthTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task Points_on_the_published_PETG_line_give_52_MPa_at_5_Hz()
    {
        var response = await server.Curves.EstimateStrengthAsync(
            Request(5, [.. new double[] { 3, 30, 250 }.Select(time => (50.118 - (1.8857 * Math.Log10(time)), time))]));

        Assert.Equal(52.00, response.TensileStrengthMpa, 0.005);
        Assert.Equal(0.1, response.HalfCycleS);
        Assert.Equal(1, response.RSquared, 1e-12);
        Assert.Equal(Math.Log10(30), response.ExtrapolationDecades, 1e-12);
        response.Warnings.Coded("strength_extrapolated");
    }

    [Fact]
    public async Task Scattered_points_match_a_hand_calculation()
    {
        // x = −1, 0, 1: the line is 50 − 2x, the residuals are 1, −2, 1, and t(0.975, 1) = 12.7062.
        var response = await server.Curves.EstimateStrengthAsync(Request(0.5, (53, 0.1), (48, 1), (49, 10)));

        Assert.Equal(50, response.TensileStrengthMpa, 1e-12);
        Assert.Equal(-2, response.SlopeMpa, 1e-12);
        Assert.Equal(8.0 / 14, response.RSquared, 1e-12);
        Assert.Equal(50 + (12.7062 * Math.Sqrt(2)), response.TensileStrengthIntervalMpa.Upper, 1e-3);
        Assert.Equal(0, response.ExtrapolationDecades);
        Assert.Empty(response.Warnings);
    }

    [Fact]
    public async Task Two_tests_give_a_strength_without_an_interval()
    {
        var response = await server.Curves.EstimateStrengthAsync(Request(5, (50, 1), (52, 10)));

        Assert.Equal(48, response.TensileStrengthMpa, 1e-12);
        Assert.Null(response.TensileStrengthIntervalMpa);
        response.Warnings.Coded("strength_rises_with_time");
    }

    [Fact]
    public async Task Tests_that_give_no_line_are_refused()
    {
        await Refused.FieldAsync("tests", server.Curves.EstimateStrengthAsync(Request(5)));
        await Refused.FieldAsync("tests", server.Curves.EstimateStrengthAsync(Request(5, (50, 10), (51, 10))));
        await Refused.FieldAsync("tests[1].time_to_break_s", server.Curves.EstimateStrengthAsync(Request(5, (50, 10), (51, 0))));
        await Refused.FieldAsync("frequency_hz", server.Curves.EstimateStrengthAsync(Request(0, (50, 10), (51, 1))));
        await Refused.FieldAsync("frequency_hz", server.Curves.EstimateStrengthAsync(new()));
    }

    private static EstimateStrengthRequest Request(double frequency, params (double Stress, double Time)[] tests) => new()
    {
        FrequencyHz = frequency,
        Tests = { tests.Select(test => new TensileTest { BreakingStressMpa = test.Stress, TimeToBreakS = test.Time }) },
    };
}
