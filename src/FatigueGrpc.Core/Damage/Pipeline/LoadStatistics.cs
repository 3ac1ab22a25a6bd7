using System.Numerics;
using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>
/// What the load has been like, whichever rules run: its cycles weighted by their share of Miner's sum, until that reaches 1.
/// </summary>
internal sealed class LoadStatistics(PredictionSetup setup) : ICycleConsumer
{
    /// <summary>A range below this share of the tensile strength could be a sensor's noise.</summary>
    private const double NoiseShare = 0.02;

    public LoadProfile Profile { get; private set; }

    /// <summary>The cycle at which Miner's sum reached <see cref="EstimateBasis.LeastMinerSum"/>.</summary>
    public double? LeastSumCycle { get; private set; }

    /// <summary>The part of Miner's sum that came from a signal's cycles of noise size.</summary>
    public double NoiseSum { get; private set; }

    public LifeAssumptions Assumptions { get; private set; }

    public double NoiseRange => NoiseShare * (setup.Material.Strengths?.Tensile ?? 0);

    public static LoadStatistics Read(BinaryReader reader, PredictionSetup setup) => new(setup)
    {
        Profile = new LoadProfile(reader.ReadNumber(0), Finite(reader), Finite(reader), Finite(reader), Finite(reader), Finite(reader)),
        LeastSumCycle = reader.ReadOptional(),
        NoiseSum = reader.ReadNumber(0),
        Assumptions = (LifeAssumptions)reader.ReadByte(),
    };

    public static LoadProfile ProfileOf(LevelBatch levels)
    {
        Vector<double> weight = default, scatter = default, logLife = default, squares = default, max = default, min = default;
        for (var i = 0; i < levels.Length; i += Vector<double>.Count)
        {
            var (share, life) = (new Vector<double>(levels.LifeShare, i), new Vector<double>(levels.LogLife, i));
            weight += share;
            scatter += share * new Vector<double>(levels.ScatterLog10, i);
            logLife += share * life;
            squares += share * life * life;
            max += share * new Vector<double>(levels.Max, i);
            min += share * new Vector<double>(levels.Min, i);
        }

        return new LoadProfile(
            Vector.Sum(weight), Vector.Sum(scatter), Vector.Sum(logLife), Vector.Sum(squares), Vector.Sum(max), Vector.Sum(min));
    }

    public void Write(BinaryWriter writer)
    {
        ReadOnlySpan<double> sums = [Profile.Weight, Profile.Scatter, Profile.LogLife, Profile.LogLifeSquared, Profile.Max, Profile.Min];
        foreach (var sum in sums)
        {
            writer.Write(sum);
        }

        writer.WriteOptional(LeastSumCycle);
        writer.Write(NoiseSum);
        writer.Write((byte)Assumptions);
    }

    public LoadStatistics Copy() => (LoadStatistics)MemberwiseClone();

    public void Add(in CycleBatch batch)
    {
        AddNoise(batch.Levels);
        Add(batch.Levels, batch.CyclesBefore);
        var (highest, lowest) = batch.Bounds;
        if (highest + lowest <= 0 && setup.Material.Strengths is { CompressiveIsAssumed: true } && setup.StressShareOf(0, lowest) >= 1)
        {
            Assumptions |= LifeAssumptions.AssumedCompressiveStrength;
        }
    }

    public void Add(in Level level, double cycles, double cyclesBefore)
    {
        Assumptions |= level.Assumptions;
        if (!level.Unlimited && !level.Overload)
        {
            AddSteady(1 / level.CyclesToFailure * LoadProfile.Of(level.Cycle, level.LogLife, level.ScatterLog10), cycles, cyclesBefore);
        }
    }

    public void Add(LevelBatch levels, double cyclesBefore)
    {
        Assumptions |= levels.Assumptions;
        if (Profile.Weight >= 1)
        {
            return;
        }

        var added = ProfileOf(levels);
        if (Profile.Weight + added.Weight < NextMark())
        {
            Profile += added;
            return;
        }

        for (var i = 0; i < levels.Length; cyclesBefore += levels.Count[i++])
        {
            Add(levels[i] with { Assumptions = LifeAssumptions.None }, levels.Count[i], cyclesBefore);
        }
    }

    /// <summary>Adds cycles that each bring the same, such as those of a stage or of a forecast. They may be infinitely many.</summary>
    public void AddSteady(LoadProfile perCycle, double cycles, double cyclesBefore)
    {
        if (!(perCycle.Weight > 0) || Profile.Weight >= 1)
        {
            return;
        }

        var toLeastSum = (EstimateBasis.LeastMinerSum - Profile.Weight) / perCycle.Weight;
        LeastSumCycle ??= toLeastSum <= cycles ? cyclesBefore + Math.Max(0, toLeastSum) : null;
        var toFailure = (1 - Profile.Weight) / perCycle.Weight;
        Profile = cycles < toFailure ? Profile + (cycles * perCycle) : (Profile + (toFailure * perCycle)) with { Weight = 1 };
    }

    /// <summary>Adds a pass again and again, stepping only through the passes in which a mark is crossed.</summary>
    public void AddRepeated(LevelBatch pass, double cyclesPerPass, double cyclesBefore)
    {
        var perPass = ProfileOf(pass);
        for (var round = 0; round < 4 && perPass.Weight > 0 && Profile.Weight < 1; round++)
        {
            var whole = Math.Floor((NextMark() - Profile.Weight) / perPass.Weight * (1 - 1e-15));
            Profile += Math.Max(0, whole) * perPass;
            cyclesBefore += Math.Max(0, whole) * cyclesPerPass;
            Add(pass, cyclesBefore);
            cyclesBefore += cyclesPerPass;
        }

        // Where a pass is below the last digit of the sum, its order no longer matters.
        AddSteady(1 / cyclesPerPass * perPass, double.PositiveInfinity, cyclesBefore);
    }

    /// <summary>Adds the noise among a signal's cycles, which come this many times.</summary>
    public void AddNoise(LevelBatch levels, double times = 1)
    {
        var (sum, noise) = (Vector<double>.Zero, Vector.Create(NoiseRange));
        for (var i = 0; i < levels.Length && Profile.Weight < 1; i += Vector<double>.Count)
        {
            var range = new Vector<double>(levels.Max, i) - new Vector<double>(levels.Min, i);
            sum += Vector.LessThan<double>(range, noise) & new Vector<double>(levels.LifeShare, i);
        }

        NoiseSum += times * Vector.Sum(sum);
    }

    private static double Finite(BinaryReader reader) => reader.ReadNumber(double.MinValue);

    private double NextMark() => LeastSumCycle is null ? EstimateBasis.LeastMinerSum : 1;
}
