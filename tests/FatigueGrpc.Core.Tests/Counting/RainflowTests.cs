using CsCheck;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Counting;

public class RainflowTests
{
    private const string Seed = "00005hH2Zk41";

    // Small integers bring plateaus and equal ranges; the doubles bring long stretches for the vector path.
    private static readonly Gen<double[]> AnySignal = Gen.OneOf(
        Gen.Int[-4, 4].Select(value => (double)value).Array[0, 300],
        Gen.Int[-300, 300].Select(value => (double)value).Array[0, 5000],
        Gen.Select(Gen.Int[0, 5000], Gen.Int, (length, seed) => Signals.NarrowBand(length, seed)),
        Gen.Select(Gen.Int[0, 5000], Gen.Int, (length, seed) => Signals.Rig(length, seed)),
        Gen.Select(Gen.Int[-5, 5].Select(value => Math.Truncate(value / 2.0)), Gen.Int[1, 150]).Array[0, 60]
            .Select(plateaus => plateaus.SelectMany(plateau => Enumerable.Repeat(plateau.Item1, plateau.Item2)).ToArray()),
        Gen.Int[-1, 1].Array[0, 3000].Select(Walk));

    [Theory]
    [InlineData(new double[0], new double[0])]
    [InlineData(new[] { 7.0 }, new double[0])]
    [InlineData(new[] { 5.0, 5, 5, 5 }, new double[0])]
    [InlineData(new[] { 0.0, 1 }, new[] { 1, 0.5 })]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 2, 0.5 })]
    [InlineData(new[] { 0.0, 2, 2, 0 }, new[] { 2.0, 1 })]
    [InlineData(new[] { 1.0, 1, 3, 0 }, new[] { 2, 0.5, 3, 0.5 })]
    [InlineData(new[] { 0.0, 5, 1, 4, 0 }, new[] { 3.0, 1, 5, 1 })]
    [InlineData(new[] { -2.0, 1, -3, 5, -1, 3, -4, 4, -2 }, new[] { 3, 0.5, 4, 1.5, 6, 0.5, 8, 1, 9, 0.5 })]
    public void Small_signals_give_the_known_ranges_and_counts(double[] signal, double[] rangesAndCounts) => Assert.Equal(
        rangesAndCounts,
        Count([signal]).GroupBy(cycle => cycle.Max - cycle.Min)
            .OrderBy(range => range.Key).SelectMany(range => new[] { range.Key, range.Sum(cycle => cycle.Count) }));

    [Fact]
    public void An_empty_chunk_between_two_others_changes_nothing() =>
        Assert.Equal([new(4, 1, 1, 2, 3), new(5, 0, 0.5, 0, 1), new(5, 0, 0.5, 1, 4)], Count([[0, 5, 1, 4], [], [0]]));

    [Fact]
    public void The_cycles_are_exactly_those_of_the_plain_loop_however_the_signal_is_cut() =>
        Gen.Select(AnySignal, Gen.Int[1, 3000]).Sample(
            (signal, chunk) => Assert.Equal(PlainRainflow.Count(signal), Count(signal.Chunk(chunk))), seed: Seed, iter: 300, threads: 1);

    [Fact]
    public void A_signal_cut_at_every_position_gives_the_same_cycles()
    {
        var signal = Signals.White(400).Select(sample => Math.Round(sample)).ToArray();
        var whole = PlainRainflow.Count(signal);
        Assert.All(Enumerable.Range(0, signal.Length), cut => Assert.Equal(whole, Count([signal[..cut], signal[cut..]])));
        Assert.Equal(whole, Count(signal.Chunk(1)));
    }

    [Fact]
    public void The_vector_and_scalar_paths_find_the_same_turning_points_with_any_gate() =>
        Gen.Select(AnySignal, Gen.Int[0, 10].Select(root => root * root / 4.0), Gen.Int[60, 2500]).Sample(
            (signal, gate, length) =>
            {
                TurningPoint[] byVector = new TurningPoint[length + TurningPointFinder.Slack], oneByOne = new TurningPoint[length];
                TurningPointFinder vector = new(gate), scalar = new(gate);
                foreach (var (index, chunk) in signal.Chunk(length).Index())
                {
                    var expected = oneByOne.AsSpan(0, scalar.FindOneByOne(chunk, index * length, oneByOne));
                    Assert.True(expected.SequenceEqual(vector.Find(chunk, index * length, byVector)));
                    Assert.Equal((scalar.Pending, scalar.PendingBounds), (vector.Pending, vector.PendingBounds));
                }
            },
            seed: Seed,
            iter: 3000,
            threads: 1);

    [Fact]
    public void Columns_hold_the_ends_and_counts_of_the_cycles() => AnySignal.Sample(
        signal => new RainflowCounter().Add(new Samples(signal), cycles =>
        {
            double[] max = new double[cycles.Length], min = new double[cycles.Length], count = new double[cycles.Length];
            CycleColumns.Split(cycles, max, min, count);
            Assert.Equal(cycles.ToArray().Select(cycle => (cycle.Max, cycle.Min, cycle.Count)), max.Zip(min, count));
        }),
        seed: Seed,
        iter: 50,
        threads: 1);

    [Fact]
    public void A_gate_drops_exactly_the_smaller_cycles() => Gen.Select(Gen.Int, Gen.Int[1, 500]).Sample(
        (seed, chunk) =>
        {
            // Between two extremes of the whole signal, so that the first and last half cycles are the same either way.
            double[] signal = [-500, .. Signals.White(3000, seed), 500];
            var kept = PlainRainflow.Count(signal).Where(cycle => cycle.Max - cycle.Min >= 40);
            Assert.Equal(kept, Count(signal.Chunk(chunk), new SignalSettings(gate: 40)));
        },
        seed: Seed,
        iter: 30,
        threads: 1);

    [Fact]
    public void A_gate_keeps_swings_about_the_first_sample() =>
        Assert.Equal(1.5, Count([[0, -0.9, 0.9, -0.9, 0.9]], new SignalSettings(gate: 1)).Sum(cycle => cycle.Count));

    [Fact]
    public void Floats_are_scaled_and_offset()
    {
        var counter = new RainflowCounter(new SignalSettings(scale: -10, offset: 5));
        counter.Add(new Samples([1f, 2.5f]));
        var half = Assert.Single(counter.OpenCycles());
        Assert.Equal((-5, -20), (half.Max, half.Min));
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.NegativeInfinity)]
    [InlineData(1e300)]
    public void A_bad_sample_is_named_and_changes_nothing(double bad)
    {
        var counter = new RainflowCounter();
        counter.Add(new Samples([0.0, 5]));
        var error = Assert.Throws<InvalidInputException>(() => counter.Add(new Samples([.. Signals.White(100), bad, 1])));
        Assert.Equal("doubles[100]", error.Field);
        Assert.Contains("Sample 102", error.Message);
        Assert.Equal((2, 0.5), (counter.SampleCount, counter.TotalCycles));
    }

    [Fact]
    public void An_amplitude_that_only_decays_keeps_at_most_4096_points_open_and_loses_no_cycle()
    {
        var counter = new RainflowCounter();
        var counted = 0.0;
        counter.Add(
            new Samples([.. Enumerable.Range(0, 20_001).Select(i => (i % 2 * 2 - 1) * (30_000.0 - i))]),
            cycles => counted += cycles.Length * 0.5);
        Assert.Equal(4096, counter.OpenCycles().Count);
        Assert.Equal(10_000, counted + 2048);
        Assert.Equal("too_many_open_cycles", Assert.Single(counter.Warnings).Code);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(0.1)]
    [InlineData(7.0)]
    public void A_matrix_holds_each_cycle_once_in_the_bin_that_begins_at_or_below_it(double? width)
    {
        var signal = Signals.White(5000, deviation: 10).Select(sample => Math.Round(sample, 1)).ToArray();
        var (counter, matrix) = (new RainflowCounter(), new RangeMeanMatrix(width));
        counter.Add(new Samples(signal), matrix.Add);
        matrix.Add([.. counter.OpenCycles()]);

        // In decimal arithmetic the edges are exact.
        var bin = (decimal)matrix.BinWidth;
        decimal Edge(double stress) =>
            Math.Floor((width is null ? (decimal)(Math.Floor(stress * 1024) / 1024) : Math.Round((decimal)stress, 6)) / bin) * bin;
        var expected = PlainRainflow.Count(signal)
            .GroupBy(cycle => (Edge(cycle.Max - cycle.Min), Edge((cycle.Max + cycle.Min) / 2)))
            .OrderBy(cell => cell.Key)
            .Select(cell => (cell.Key, cell.Sum(cycle => cycle.Count)));
        Assert.Equal(expected, matrix.Cells.Select(cell => (((decimal)cell.RangeFrom, (decimal)cell.MeanFrom), cell.Count)));
        Assert.Equal(width ?? 2, matrix.BinWidth);
        Assert.Equal(counter.TotalCycles, matrix.Cells.Sum(cell => cell.Count));
    }

    [Fact]
    public void Bins_too_narrow_for_the_signal_are_widened_with_a_warning()
    {
        var (counter, matrix) = (new RainflowCounter(), new RangeMeanMatrix(0.25));
        counter.Add(new Samples([0.0, 1000]));
        matrix.Add([.. counter.OpenCycles()]);
        Assert.Equal(new RangeMeanCell(1000, 500, 0.5), Assert.Single(matrix.Cells));
        Assert.Equal((1, "matrix_bins_widened"), (matrix.BinWidth, Assert.Single(matrix.Warnings).Code));
    }

    private static double[] Walk(int[] steps)
    {
        var position = 0.0;
        return Array.ConvertAll(steps, step => position += step);
    }

    private static List<PlainCycle> Count(IEnumerable<double[]> chunks, SignalSettings? settings = null)
    {
        var (counter, cycles) = (new RainflowCounter(settings), new List<CountedCycle>());
        foreach (var chunk in chunks)
        {
            counter.Add(new Samples(chunk), counted => cycles.AddRange(counted));
        }

        cycles.AddRange(counter.OpenCycles());
        Assert.Equal(cycles.Sum(cycle => cycle.Count), counter.TotalCycles);
        return cycles.ConvertAll(cycle => new PlainCycle(cycle.Max, cycle.Min, cycle.Count, cycle.StartSample, cycle.EndSample));
    }
}
