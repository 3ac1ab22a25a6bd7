using System.IO.Hashing;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Testing;
using static FatigueGrpc.Core.Tests.Damage.Part;

namespace FatigueGrpc.Core.Tests.Damage;

public class CheckpointTests
{
    private static readonly double[] Signal = Signals.NarrowBand(30_000, deviation: 50);

    [Fact]
    public void A_tracker_that_resumes_after_every_message_ends_with_the_same_bytes()
    {
        LifeTracker steady = new(Dd16, FourRules, new RangeMeanMatrix()), resumed = new(Dd16, FourRules, new RangeMeanMatrix());
        foreach (var (chunk, index) in Signal.Chunk(700).Select((chunk, index) => (chunk, index)))
        {
            Stage[] stages = index % 15 == 14 ? [Stage(250, 25, 1000.25), Stage(300, 30, 0)] : [];
            steady.Then(chunk).Then(stages);
            resumed = LifeTracker.Resume(Dd16, FourRules, resumed.Then(chunk).Then(stages).Checkpoint());
        }

        Assert.Equal(steady.Checkpoint(), resumed.Checkpoint());
        Assert.Equal(steady.CyclesApplied, resumed.Matrix()!.Cells.Sum(cell => cell.Count));
    }

    [Fact]
    public void Any_flipped_bit_or_lost_tail_is_refused()
    {
        var bytes = After(Dd16, Signal[..300]).Checkpoint();
        for (var i = 0; i < bytes.Length; i++)
        {
            byte[] flipped = [.. bytes];
            flipped[i] ^= (byte)(1 << (i % 8));
            Assert.Contains("damaged", Refusal(flipped));
            Assert.Contains("damaged", Refusal(bytes[..i]));
        }
    }

    [Fact]
    public void A_newer_version_is_refused_as_such()
    {
        var bytes = After(Dd16).Checkpoint();
        bytes[4] = 3;
        Assert.Contains("format version 3", Refusal(Resealed(bytes)));
    }

    [Fact]
    public void Another_material_or_other_settings_are_refused_but_another_order_of_curves_is_not()
    {
        var bytes = After(Dd16, Stage(250, 25, 1000)).Checkpoint();
        Assert.Contains("another material", Refusal(bytes, PlainMaterial.Dd16 with { Compressive = 403 }));
        Assert.Contains("other settings", Refusal(bytes, settings: FourRules with { Signal = new(gate: 1) }));
        Assert.Contains("other settings", Refusal(bytes, settings: FourRules with { ResidualStrengthExponent = 2 }));
        var reordered = (PlainMaterial.Dd16 with { Curves = [.. PlainMaterial.Dd16.Curves.Reverse()] }).ToCore();
        Assert.Equal(1000, LifeTracker.Resume(reordered, FourRules, bytes).CyclesApplied);
    }

    [Fact]
    public void A_checkpoint_does_not_grow_with_the_load()
    {
        var tracker = After(Dd16);
        for (var seed = 0; seed < 30; seed++)
        {
            Assert.InRange(tracker.Then(Signals.White(100_000, seed, deviation: 10 + (seed % 3))).Checkpoint().Length, 0, 16_000);
        }
    }

    private static byte[] Resealed(byte[] bytes) => [.. bytes[..^8], .. XxHash3.Hash(bytes.AsSpan(..^8))];

    private static string Refusal(byte[] bytes, PlainMaterial? material = null, LifeSettings? settings = null)
    {
        var error = Assert.Throws<InvalidInputException>(
            () => LifeTracker.Resume(material?.ToCore() ?? Dd16, settings ?? FourRules, bytes));
        Assert.Equal("checkpoint", error.Field);
        return error.Message;
    }
}
