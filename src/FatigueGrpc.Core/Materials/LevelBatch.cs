using System.Numerics;
using System.Runtime.CompilerServices;

namespace FatigueGrpc.Core.Materials;

/// <summary>
/// Many levels, each with a count of cycles, held column by column for vector instructions.
/// After <see cref="Seal"/> every column is finite and padded with harmless cycles to whole vectors.
/// </summary>
internal sealed class LevelBatch
{
    /// <summary>Stands for every unlimited life.</summary>
    public const double LongestLogLife = 70;

    /// <summary>Stands for every life far below one cycle.</summary>
    public const double ShortestLogLife = -30;

    public LevelBatch(int capacity) => MakeRoom(capacity);

    /// <summary>A batch without levels. It is shared, so it must stay empty.</summary>
    public static LevelBatch Empty { get; } = new(0);

    public int Length { get; private set; }

    public double[] Max { get; private set; } = [];

    public double[] Min { get; private set; } = [];

    public double[] Count { get; private set; } = [];

    public double[] StressShare { get; private set; } = [];

    public double[] LogLife { get; private set; } = [];

    public double[] DamageExponent { get; private set; } = [];

    public double[] ScatterLog10 { get; private set; } = [];

    /// <summary>1 for an extrapolated level, otherwise 0.</summary>
    public double[] Extrapolated { get; private set; } = [];

    /// <summary>count/Nf, the share of a new part's life; 0 where that is unlimited. Filled by <see cref="Seal"/>.</summary>
    public double[] LifeShare { get; private set; } = [];

    /// <summary>The sum of the counts. Filled by <see cref="Seal"/>.</summary>
    public double TotalCount { get; private set; }

    /// <summary>Every assumption of any of the levels.</summary>
    public LifeAssumptions Assumptions { get; set; }

    /// <summary>What a rule needs of one level.</summary>
    public Level this[int index] => new()
    {
        Cycle = Cycle.Unchecked(Max[index], Min[index]),
        StressShare = StressShare[index],
        LogLife = LogLife[index],
        DamageExponent = DamageExponent[index],
        ScatterLog10 = ScatterLog10[index],
        Tested = TestedLives.Of(null),
        Assumptions = Extrapolated[index] > 0 ? LifeAssumptions.UntestedRatio : LifeAssumptions.None,
    };

    /// <summary>Starts again with this many levels, to be <see cref="Set"/>.</summary>
    public void Reset(int length)
    {
        MakeRoom(length);
        (Length, Assumptions) = (length, LifeAssumptions.None);
    }

    /// <summary>Makes room for one more level, and returns its index.</summary>
    public int Append()
    {
        MakeRoom(Length + 1);
        return Length++;
    }

    public void Add(in Level level, double count) => Set(Append(), level, count);

    /// <summary>A peak at or above the strength fails every rule when it comes, so its cycle is held as a harmless one.</summary>
    public void Set(int index, in Level level, double count)
    {
        var breaks = level.StressShare >= 1;
        (Max[index], Min[index], Count[index]) = (level.Cycle.Max, level.Cycle.Min, count);
        StressShare[index] = breaks ? 0 : level.StressShare;
        LogLife[index] = breaks ? LongestLogLife : Math.Clamp(level.LogLife, ShortestLogLife, LongestLogLife);
        DamageExponent[index] = level.DamageExponent;
        ScatterLog10[index] = level.ScatterLog10;
        Extrapolated[index] = level.Extrapolated ? 1 : 0;
        Assumptions |= level.Assumptions;
    }

    public LevelBatch Seal()
    {
        for (var i = Length; i % Vector<double>.Count != 0; i++)
        {
            (Count[i], StressShare[i], LogLife[i], DamageExponent[i]) = (0, 0, LongestLogLife, 1);
        }

        var total = Vector<double>.Zero;
        for (var i = 0; i < Length; i += Vector<double>.Count)
        {
            var (logLife, count) = (new Vector<double>(LogLife, i), new Vector<double>(Count, i));
            var limited = Vector.LessThanOrEqual<double>(logLife, Vector.Create(Level.LogUnlimited));
            (limited & (count * LogMath.Exp(-logLife))).CopyTo(LifeShare, i);
            total += count;
        }

        TotalCount = Vector.Sum(total);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MakeRoom(int length)
    {
        if (length + Vector<double>.Count > Max.Length)
        {
            Grow(Math.Max(length + Vector<double>.Count, 2 * Max.Length));
        }
    }

    private void Grow(int capacity)
    {
        double[] Grown(double[] column)
        {
            Array.Resize(ref column, capacity);
            return column;
        }

        (Max, Min, Count, StressShare, LogLife) = (Grown(Max), Grown(Min), Grown(Count), Grown(StressShare), Grown(LogLife));
        (DamageExponent, ScatterLog10) = (Grown(DamageExponent), Grown(ScatterLog10));
        (Extrapolated, LifeShare) = (Grown(Extrapolated), Grown(LifeShare));
    }
}
