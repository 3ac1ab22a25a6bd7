using System.IO.Hashing;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

/// <summary>
/// The checksum catches accidents, so these checkpoints are damaged and then sealed again, to reach the parser behind it.
/// </summary>
public class CheckpointFuzzTests
{
    private const int HeaderBytes = 21;

    private static readonly double[] Signal = Signals.NarrowBand(12_000, deviation: 40);
    private static readonly double[] Extremes = [0, -1, 1e-300, 1e300, -1e300, double.MaxValue, double.PositiveInfinity, double.NaN];

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void A_damaged_state_is_refused_or_goes_on_with_real_numbers(bool isPiecewise, bool endsInStage)
    {
        Material material = isPiecewise ? new PiecewiseMaterial(BuiltInCurves.Find("iiw:90")!) : Dd16;
        var settings = new LifeSettings { LoadRepeats = true, EquivalentLoads = new([4], EquivalentCycles.Fixed(1e7), Residue.Repeat) };
        var original = new LifeTracker(material, settings, new RangeMeanMatrix(50)).Then(Stage(200, 20, 100)).Then(Signal);
        var bytes = (endsInStage ? original.Then(Stage(150, 0, 10)) : original).Checkpoint();
        var (random, refused) = (new Random(1), 0);
        var rounds = int.TryParse(Environment.GetEnvironmentVariable("FATIGUE_FUZZ_ROUNDS"), out var asked) ? asked : 600;
        for (var round = 0; round < rounds; round++)
        {
            var damaged = Damaged(bytes[..^8], random);
            try
            {
                var tracker = LifeTracker.Resume(material, settings, [.. damaged, .. XxHash3.Hash(damaged)]);
                AssertReal(tracker.Status());
                AssertReal(tracker.Then(Signal[..600]).Status());
                AssertReal(tracker.Then(Stage(100, 0, 10)).Status());
            }
            catch (InvalidInputException error) when (error.Field == "checkpoint")
            {
                refused++;
            }
        }

        Assert.InRange(refused, rounds / 10, rounds - (rounds / 10));
    }

    private static byte[] Damaged(byte[] bytes, Random random)
    {
        var at = random.Next(HeaderBytes, bytes.Length - 8);
        switch (random.Next(4))
        {
            case 0:
                bytes[at] ^= (byte)(1 << random.Next(8));
                return bytes;
            case 1:
                BitConverter.TryWriteBytes(bytes.AsSpan(at), Extremes[random.Next(Extremes.Length)]);
                return bytes;
            case 2:
                random.NextBytes(bytes.AsSpan(at, 4));
                return bytes;
            default:
                return [.. bytes[..at], .. bytes[(at + random.Next(1, 8))..]];
        }
    }

    private static void AssertReal(LifeStatus status)
    {
        Assert.InRange(status.Summary.LifeUsed, 0, 1);
        double?[] numbers =
        [
            status.CyclesApplied, status.Summary.Remaining?.Cycles, status.BestEstimate?.Cycles, status.DesignCheck?.DamageSum,
            .. status.Outcomes.SelectMany(outcome => new[] { outcome.Damage, outcome.RemainingCycles, outcome.LifeUsed }),
        ];
        Assert.All(numbers, number => Assert.True(number is null or >= 0, $"{number}"));
    }
}
