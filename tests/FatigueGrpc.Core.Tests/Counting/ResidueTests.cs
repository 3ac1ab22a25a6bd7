using CsCheck;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Counting;

public class ResidueTests
{
    private const string Seed = "00005hH2Zk41";

    // Few levels bring equal ranges, which ASTM E1049 counts in halves and the four-point rule closes.
    private static readonly Gen<double[]> AnySignal = Gen.OneOf(
        Gen.Int[-2, 2].Select(value => (double)value).Array[0, 40],
        Gen.Int[-9, 9].Select(value => (double)value).Array[0, 200],
        Gen.Int[-300, 300].Select(value => (double)value).Array[0, 600]);

    [Fact]
    public void Discarding_leaves_the_cycles_of_the_four_point_rule() => Gen.Select(AnySignal, Gen.Int[1, 100]).Sample(
        (signal, chunk) => Assert.Equal(PlainResidue.FourPoint(signal).Closed.Order(), Whole(signal, Residue.Discard, chunk)),
        seed: Seed,
        iter: 500,
        threads: 1);

    [Fact]
    public void Repeating_gives_the_cycles_that_one_more_pass_adds() => Gen.Select(AnySignal, Gen.Int[1, 100]).Sample(
        (signal, chunk) => Assert.Equal(PlainResidue.OneMorePass(signal).Order(), Whole(signal, Residue.Repeat, chunk)),
        seed: Seed,
        iter: 500,
        threads: 1);

    [Fact]
    public void The_counter_tells_what_changes_if_its_signal_repeats() => AnySignal.Sample(
        signal =>
        {
            var (counter, cycles) = (new RainflowCounter(), new List<CountedCycle>());
            counter.Add(new Samples(signal), counted => cycles.AddRange(counted));
            var (closed, replaced) = counter.ResidueClosedByRepeating(new CountingScratch());
            Assert.Equal(
                PlainResidue.OneMorePass(signal).Sum(cycle => Math.Pow(cycle.Max - cycle.Min, 3)),
                SumOfCubes(cycles) + SumOfCubes(closed) - SumOfCubes(replaced));
        },
        seed: Seed,
        iter: 200,
        threads: 1);

    [Theory]
    [InlineData(Residue.Repeat, 100)]
    [InlineData(Residue.Discard, 99)]
    public void A_constant_amplitude_is_not_residue(Residue residue, int cycles) =>
        Assert.Equal(Enumerable.Repeat((10.0, -10.0), cycles), Whole(Signals.Sine(100, 10, -10), residue, 64));

    [Fact]
    public void The_gate_also_applies_where_the_end_meets_the_start()
    {
        double[] signal = [2.9, 10, -10, 3];
        Assert.Equal([(3, 2.9), (10, -10)], Whole(signal, Residue.Repeat, 9));
        Assert.Equal([(10, -10)], Whole(signal, Residue.Repeat, 9, gate: 1));
    }

    [Fact]
    public void An_amplitude_that_only_grows_loses_no_cycle_and_warns()
    {
        var (counter, treatment, total) = (new RainflowCounter(), new ResidueTreatment(Residue.Repeat), 0.0);
        counter.Add(
            new Samples([.. Enumerable.Range(1, 40_000).Select(i => ((i % 2 * 2) - 1.0) * i)]),
            cycles => treatment.Add(cycles, kept => total += kept.ToArray().Sum(cycle => cycle.Count)));
        Assert.Equal(20_000, total + treatment.Finish([.. counter.OpenCycles()]).Sum(cycle => cycle.Count));
        Assert.Equal("residue_too_long", Assert.Single(treatment.Warnings).Code);
    }

    [Theory]
    [InlineData(Residue.Half)]
    [InlineData(Residue.Repeat)]
    [InlineData(Residue.Discard)]
    public void Equivalent_loads_match_the_plain_sum_when_saved_and_restored_after_every_chunk(Residue residue) =>
        Gen.Select(AnySignal, Gen.Int[1, 400]).Sample(
            (signal, chunk) =>
            {
                var settings = new EquivalentLoadSettings([1, 3, 4.5, 10, 13], EquivalentCycles.Fixed(7), residue);
                var (counter, loads) = (new RainflowCounter(), new EquivalentLoadAccumulator(settings, SignalSettings.Default));
                foreach (var part in signal.Chunk(chunk))
                {
                    counter.Add(new Samples(part), loads.Add);
                    loads.Result([.. counter.OpenCycles()], null);
                    using var saved = new MemoryStream();
                    loads.Copy().Write(new BinaryWriter(saved));
                    saved.Position = 0;
                    loads = EquivalentLoadAccumulator.Read(new BinaryReader(saved), settings, SignalSettings.Default);
                }

                var plain = residue == Residue.Half
                    ? PlainRainflow.Count(signal).ConvertAll(cycle => (Range: cycle.Max - cycle.Min, cycle.Count))
                    : (residue == Residue.Repeat ? PlainResidue.OneMorePass(signal) : PlainResidue.FourPoint(signal).Closed)
                        .ConvertAll(cycle => (Range: cycle.Max - cycle.Min, Count: 1.0));
                Assert.All(
                    loads.Result([.. counter.OpenCycles()], null).Loads,
                    load => Close.To(
                        Math.Pow(
                            plain.Sum(cycle => cycle.Count * Math.Pow(cycle.Range, load.Slope)) / 7, 1 / load.Slope), load.Range, 1e-12));
            },
            seed: Seed,
            iter: 100,
            threads: 1);

    [Theory]
    [InlineData(1e-12)]
    [InlineData(1e14)]
    public void The_steepest_slope_neither_overflows_nor_underflows(double range)
    {
        var loads = new EquivalentLoadAccumulator(new([100, 99.5], EquivalentCycles.Fixed(5)), SignalSettings.Default);
        loads.Add(new Cycle(range / 1e6, 0), 1e9);
        loads.Add(new Cycle(range, 0), 5);
        Assert.All(loads.Result([], null).Loads, load => Close.To(range, load.Range, 1e-12));
    }

    private static double SumOfCubes(IEnumerable<CountedCycle> cycles) =>
        cycles.Sum(cycle => cycle.Count * Math.Pow(cycle.Max - cycle.Min, 3));

    private static List<(double Max, double Min)> Whole(double[] signal, Residue residue, int chunk, double gate = 0)
    {
        var (counter, treatment) = (new RainflowCounter(new SignalSettings(gate: gate)), new ResidueTreatment(residue, gate));
        var cycles = new List<CountedCycle>();
        foreach (var part in signal.Chunk(chunk))
        {
            counter.Add(new Samples(part), counted => treatment.Add(counted, kept => cycles.AddRange(kept)));
        }

        cycles.AddRange(treatment.Finish([.. counter.OpenCycles()]));
        Assert.All(cycles, cycle => Assert.Equal(1, cycle.Count));
        return [.. cycles.Select(cycle => (cycle.Max, cycle.Min)).Order()];
    }
}
