using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Life;

public class EquivalentLoadTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const double YearSeconds = 365.25 * 86400;

    private static readonly double[] Astm = [-2, 1, -3, 5, -1, 3, -4, 4, -2];

    [Theory]
    [InlineData(Residue.Unspecified, "3*0.5 4*0.5 4*1 6*0.5 8*0.5 8*0.5 9*0.5", 1094)]
    [InlineData(Residue.Repeat, "3*1 4*1 7*1 9*1", 1163)]
    [InlineData(Residue.Discard, "4*1", 64)]
    public async Task The_list_the_matrix_the_total_and_the_loads_follow_the_residue_rule(Residue residue, string cycles, double sum)
    {
        var count = await CountAsync(Astm, new()
        {
            Signal = new() { SampleRateHz = 4 },
            Residue = residue,
            IncludeCycles = true,
            Matrix = new(),
            EquivalentLoads = new() { Slopes = { 3 } },
        });
        Assert.Equal(
            cycles, string.Join(' ', count.Cycles.Select(cycle => $"{cycle.MaxStressMpa - cycle.MinStressMpa}*{cycle.Count}").Order()));
        Assert.Equal(count.Cycles.Sum(cycle => cycle.Count), count.TotalCycles);
        Assert.Equal(count.TotalCycles, count.Matrix.Cells.Sum(cell => cell.Count));
        var load = Assert.Single(count.EquivalentLoads);
        Assert.Equal((2, 2, count.Residue), (count.DurationSeconds, load.EquivalentCycles, load.Residue));
        Assert.Equal(residue == Residue.Unspecified ? Residue.Half : residue, count.Residue);
        Close.To(Math.Cbrt(sum / 2), load.Range, 1e-12);
    }

    [Theory]
    [InlineData(100, 20, 20 * 80 / 60.0)]
    [InlineData(40, 0, null)]
    public async Task Goodmans_rule_converts_a_range_or_warns_that_it_cannot(double ultimate, double fixedMean, double? range)
    {
        var goodman = new LoadMeanCorrection { UltimateLoad = ultimate, FixedMean = fixedMean };
        var count = await CountAsync(
            [-30, -50, -30], new() { EquivalentLoads = new() { Slopes = { 5 }, EquivalentCycles = 1, Goodman = goodman } });
        Assert.Equal(range is not null, count.EquivalentLoads[0].HasRange);
        Close.To(range ?? 0, count.EquivalentLoads[0].Range, 1e-12);
        Assert.Equal(range is null ? ["mean_reaches_ultimate_load"] : [], count.Warnings.Select(warning => warning.Code));
    }

    [Theory]
    [InlineData("slopes", "{}")]
    [InlineData("slopes", "{'slopes': [4, 4]}")]
    [InlineData("slopes[1]", "{'slopes': [4, 'NaN']}")]
    [InlineData("equivalent_cycles", "{'slopes': [4]}")]
    [InlineData("equivalent_cycles", "{'slopes': [4], 'equivalentCycles': 0}")]
    [InlineData("residue", "{'slopes': [4], 'equivalentCycles': 1, 'residue': 9}")]
    [InlineData("goodman.ultimate_load", "{'slopes': [4], 'equivalentCycles': 1, 'goodman': {}}")]
    public Task Bad_settings_are_refused_by_field(string field, string json) => Refused.FieldAsync(
        $"settings.equivalent_loads.{field}",
        () => CountAsync(Astm, new() { EquivalentLoads = EquivalentLoadSettings.Parser.ParseJson(json.Replace('\'', '"')) }));

    [Fact]
    public async Task Three_wind_speeds_give_the_reference_lifetime_load()
    {
        // The 1 Hz loads of three ten-minute records, for which DTU's wetb gives 8471.934.
        var request = Life(Wind(8, range: 4717.565), Wind(12, range: 6058.797), Wind(18, range: 5915.406));
        (request.Wind.CutInMPerS, request.Wind.CutOutMPerS, request.EquivalentCycles) = (3, 25, 1e7);
        var life = await server.Life.CombineLoadCasesAsync(request);
        Close.To(8471.934, life.EquivalentLoads[0].Range, 3e-7);
        Assert.Equal([0.475816, 0.285118, 0.163438], life.WindBins.Select(bin => Math.Round(bin.Probability, 6)));
        Close.To(1, life.Cases.Sum(share => share.EquivalentLoadShares[0]), 1e-12);

        request.FrequencyHz = life.CoveredShare;
        Close.To(5641.369, (await server.Life.CombineLoadCasesAsync(request)).EquivalentLoads[0].Range, 3e-7);
    }

    [Fact]
    public async Task Seeds_share_their_bin_and_parked_records_take_the_time_without_availability()
    {
        var request = Life(Wind(7.9), Wind(8.1, seconds: 1200), Wind(8, parked: true), Wind(25.1), Wind(30, parked: true));
        request.Wind =
            new() { ScaleMPerS = 10, Shape = 1, CutInMPerS = 3, CutOutMPerS = 25, Availability = 0.9, BinEdgesMPerS = { 10, 40 } };
        var life = await server.Life.CombineLoadCasesAsync(request);
        static double Seconds(double from, double to) => 20 * YearSeconds * (Math.Exp(-from / 10) - Math.Exp(-to / 10));
        double[] repeats =
        [
            Seconds(3, 10) * 0.9 / 1800, Seconds(3, 10) * 0.9 / 1800, Seconds(3, 10) * 0.1 / 600,
            Seconds(10, 25) * 0.9 / 600, Seconds(25, 40) / 600,
        ];
        Assert.All(repeats.Zip(life.Cases), each => Close.To(each.First, each.Second.Repeats, 1e-12));
    }

    [Theory]
    [InlineData(new[] { 4.0, 6, 8 }, new[] { 3.0, 5, 7, 9 })]
    [InlineData(new[] { 12.25, 7.875, 8.125, 11.875 }, new[] { 6, 10, 14.125 })]
    [InlineData(new[] { 1.0, 5 }, new[] { 0.0, 3, 7 })]
    public async Task Edges_lie_halfway_between_the_wind_speeds(double[] speeds, double[] edges)
    {
        var bins = (await server.Life.CombineLoadCasesAsync(Life([.. speeds.Select(speed => Wind(speed))]))).WindBins;
        Assert.Equal(edges, bins.Select(bin => bin.FromMPerS).Append(bins[^1].ToMPerS));
    }

    [Fact]
    public async Task A_wind_bin_without_records_gets_a_warning()
    {
        var request = Life(Wind(8));
        request.Wind.BinEdgesMPerS.AddRange([3, 10, 25]);
        Assert.Equal("wind_bin_without_records", Assert.Single((await server.Life.CombineLoadCasesAsync(request)).Warnings).Code);
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(0.25, false)]
    public async Task Damage_sums_add_up_to_a_design_check(double allowed, bool passed)
    {
        var life = await server.Life.CombineLoadCasesAsync(new()
        {
            Cases =
            {
                new LoadCase { Repeats = 100, DamageSum = 1e-3 },
                new LoadCase { Hours = 50, DurationSeconds = 60, DamageSum = 1e-4 },
            },
            DesignLifeYears = 10,
            AllowedSum = allowed,
        });
        Close.To(0.4, life.DamageSum, 1e-12);
        Close.To(0.75, life.Cases[1].DamageShare, 1e-12);
        Close.To(25 * allowed, life.LifeYears, 1e-12);
        Assert.Equal(passed, life.DesignCheck.Passed);
    }

    [Fact]
    public async Task Records_without_weights_fill_the_design_life()
    {
        var life = await server.Life.CombineLoadCasesAsync(new()
        {
            Cases = { new LoadCase { DurationSeconds = 100, DamageSum = 1e-6 }, new LoadCase { DurationSeconds = 300, DamageSum = 0 } },
            DesignLifeYears = 2,
        });
        Close.To(2 * YearSeconds / 400 * 1e-6, life.DamageSum, 1e-12);
        Close.To(1, life.CoveredShare, 1e-12);
    }

    [Theory]
    [InlineData("cases", "{}")]
    [InlineData("cases[1].repeats", "{'cases': [{'repeats': 1}, {}]}")]
    [InlineData("cases[0].repeats", "{'cases': [{'repeats': -1}]}")]
    [InlineData("cases[0].duration_seconds", "{'cases': [{'hours': 1}]}")]
    [InlineData("cases[1].damage_sum", "{'cases': [{'damageSum': 1}, {}]}")]
    [InlineData("cases[0].equivalent_loads[0].single_cycle_range", "{'cases': [{'equivalentLoads': [{'slope': 4, 'range': 1}]}]}")]
    [InlineData("cases[1].equivalent_loads", "{'cases': [{'equivalentLoads': [{'slope': 4, 'singleCycleRange': 1}]}, {}]}")]
    [InlineData("equivalent_cycles", "{'cases': [{'equivalentLoads': [{'slope': 4, 'singleCycleRange': 1}]}]}")]
    [InlineData("wind", "{'cases': [{'windSpeedMPerS': 8, 'durationSeconds': 1}]}")]
    [InlineData("wind.mean_m_per_s", "{'cases': [{'windSpeedMPerS': 8, 'durationSeconds': 1}], 'designLifeYears': 1, 'wind': {}}")]
    [InlineData("wind.bin_edges_m_per_s",
        "{'cases': [{'windSpeedMPerS': 8, 'durationSeconds': 1}], 'designLifeYears': 1, 'wind': {'meanMPerS': 9}}")]
    public Task Bad_load_cases_are_refused_by_field(string field, string json) =>
        Refused.FieldAsync(field, server.Life.CombineLoadCasesAsync(CombineLoadCasesRequest.Parser.ParseJson(json.Replace('\'', '"'))));

    private static LoadCase Wind(double speed, double seconds = 600, bool parked = false, double range = 1) => new()
    {
        WindSpeedMPerS = speed,
        DurationSeconds = seconds,
        Parked = parked,
        EquivalentLoads = { new EquivalentLoad { Slope = 10, SingleCycleRange = range * Math.Pow(seconds, 0.1) } },
    };

    private static CombineLoadCasesRequest Life(params LoadCase[] cases) =>
        new() { Cases = { cases }, DesignLifeYears = 20, Wind = new() { MeanMPerS = 10 } };

    private Task<CountSignalResponse> CountAsync(double[] signal, CountSettings settings) =>
        server.Life.CountSignalAsync(new() { Settings = settings, Samples = new() { Doubles = { signal } } }).ResponseAsync;
}
