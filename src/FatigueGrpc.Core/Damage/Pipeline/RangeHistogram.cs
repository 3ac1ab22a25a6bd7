using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>The cycles and their Miner sum in classes of stress range, 16 to each doubling.</summary>
internal sealed class RangeHistogram(double rangeFactor) : ICycleConsumer
{
    // A class is a double's exponent and the first four bits of its fraction. The classes span 2^−14 to 2^50 MPa.
    private const int Shift = 48;
    private const int First = (1023 - 14) << (52 - Shift);
    private const int Classes = 64 << (52 - Shift);

    private (double Cycles, double Damage)[] _classes = new (double, double)[Classes];

    public RangeHistogram Copy() => new(rangeFactor) { _classes = [.. _classes] };

    public void Add(in CycleBatch batch)
    {
        var levels = batch.Levels;
        for (var i = 0; i < levels.Length; i++)
        {
            Add(levels.Max[i] - levels.Min[i], levels.Count[i], levels.LifeShare[i]);
        }
    }

    public void Add(in Level level, double cycles, double cyclesBefore) => Add(level.Cycle.Range, cycles, level.MinerSumOf(cycles));

    public RangeClass[] ToClasses() =>
    [
        .. from each in _classes.Index()
           where each.Item.Cycles > 0
           select new RangeClass(each.Index == 0 ? 0 : EdgeOf(each.Index), EdgeOf(each.Index + 1), each.Item.Cycles, each.Item.Damage),
    ];

    private static double EdgeOf(int index) => BitConverter.Int64BitsToDouble((long)(First + index) << Shift);

    private void Add(double range, double cycles, double damage)
    {
        ref var sums =
            ref _classes[Math.Clamp((int)(BitConverter.DoubleToInt64Bits(rangeFactor * range) >> Shift) - First, 0, Classes - 1)];
        sums = (sums.Cycles + cycles, sums.Damage + damage);
    }
}
