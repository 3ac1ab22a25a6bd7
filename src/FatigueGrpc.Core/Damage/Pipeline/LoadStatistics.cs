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

    // A level that was written with a ratio is the same as one that was written with its minimum.
    private const double SameLevel = 1e-9;

    // Distances from tested ratios only widen a range, so without a range they are not computed.
    private readonly double[] _testedRatios = setup.HasMedianScatter ? setup.Material.TestedMeanShares : [];

    private Cycle? _lastHarmful;

    public LoadProfile Profile { get; private set; }

    /// <summary>How often a harmful stage followed a different one. On a signal, every cycle is a change.</summary>
    public double LevelChanges { get; private set; }

    /// <summary>The upper end of a life's 90 % range over its median; null where the lives are not medians with a scatter.</summary>
    public double? SpreadOfLife => setup.HasMedianScatter ? BasisOf(0, 0, false).Spread(EstimateBasis.RuleErrorLog10) : null;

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

    public LoadProfile ProfileOf(LevelBatch levels)
    {
        Vector<double> weight = default, scatter = default, logLife = default, squares = default, max = default, min = default;
        Vector<double> compressive = default, distance = default;
        for (var i = 0; i < levels.Length; i += Vector<double>.Count)
        {
            var (share, life) = (new Vector<double>(levels.LifeShare, i), new Vector<double>(levels.LogLife, i));
            var (high, low) = (new Vector<double>(levels.Max, i), new Vector<double>(levels.Min, i));
            weight += share;
            scatter += share * new Vector<double>(levels.ScatterLog10, i);
            logLife += share * life;
            squares += share * life * life;
            max += share * high;
            min += share * low;
            compressive += Vector.LessThanOrEqual<double>(high, Vector<double>.Zero) & share;
            distance += share * RatioDistance(high, low);
        }

        return new LoadProfile(
            Vector.Sum(weight), Vector.Sum(scatter), Vector.Sum(logLife), Vector.Sum(squares), Vector.Sum(max), Vector.Sum(min))
        { Compressive = Vector.Sum(compressive), RatioDistance = Vector.Sum(distance) };
    }

    /// <summary>The profile of one cycle of a harmful level.</summary>
    public LoadProfile ProfileOf(in Level level) =>
        level.MinerSumOf(1) * (LoadProfile.Of(level.Cycle, level.LogLife, level.ScatterLog10)
            with
        { RatioDistance = RatioDistance(Vector.Create(level.Cycle.Max), Vector.Create(level.Cycle.Min))[0] });

    public EstimateBasis BasisOf(double isoDamageLife, double minerLife, bool endsInOverload) =>
        new(isoDamageLife, minerLife, LeastSumCycle ?? double.PositiveInfinity, endsInOverload, Profile, setup.HasMedianScatter)
        { LevelChanges = LevelChanges, Class = setup.Given.Traits.Class };

    public void ReadVersion2(BinaryReader reader)
    {
        Profile = Profile with { Compressive = reader.ReadNumber(0), RatioDistance = reader.ReadNumber(0) };
        LevelChanges = reader.ReadNumber(0);
        _lastHarmful = reader.ReadBoolean() ? Cycle.Unchecked(Finite(reader), Finite(reader)) : null;
    }

    public void WriteVersion2(BinaryWriter writer)
    {
        writer.Write(Profile.Compressive);
        writer.Write(Profile.RatioDistance);
        writer.Write(LevelChanges);
        writer.Write(_lastHarmful is not null);
        if (_lastHarmful is { } cycle)
        {
            writer.Write(cycle.Max);
            writer.Write(cycle.Min);
        }
    }

    /// <summary>
    /// The damage-weighted mean cycle stands for the load so far, and every stage counts as a change unless all were alike.
    /// </summary>
    public void EstimateWhatVersion1Lacks(TrackerState state)
    {
        if (Profile.Weight > 0)
        {
            var mean = Cycle.Unchecked(Profile.Max / Profile.Weight, Profile.Min / Profile.Weight);
            var isConstant = state.Samples == 0 && Profile.LogLifeVariance < 1e-9;
            var distance = RatioDistance(Vector.Create(mean.Max), Vector.Create(mean.Min))[0];
            Profile = Profile with { Compressive = mean.Max <= 0 ? Profile.Weight : 0, RatioDistance = Profile.Weight * distance };
            LevelChanges = isConstant ? 0 : state.Samples > 0 ? state.CountedCycles : Math.Max(0, state.Stages - 1);
            _lastHarmful = isConstant ? mean : state.LastStage?.Level.Cycle;
        }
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
        if (!level.Unlimited && !level.Overload && Profile.Weight < 1)
        {
            LevelChanges += (_lastHarmful is { } last ? Differ(last, level.Cycle) : LevelChanges > 0) ? 1 : 0;
            _lastHarmful = level.Cycle;
            AddSteady(ProfileOf(level), cycles, cyclesBefore, 0);
        }
    }

    /// <summary>Adds cycles of a signal.</summary>
    public void Add(LevelBatch levels, double cyclesBefore)
    {
        Assumptions |= levels.Assumptions;
        if (Profile.Weight >= 1 || levels.Length == 0)
        {
            return;
        }

        var added = ProfileOf(levels);
        _lastHarmful = null;
        if (Profile.Weight + added.Weight < NextMark())
        {
            (Profile, LevelChanges) = (Profile + added, LevelChanges + levels.TotalCount);
            return;
        }

        for (var i = 0; i < levels.Length && Profile.Weight < 1; cyclesBefore += levels.Count[i++])
        {
            LevelChanges += levels.Count[i];
            AddSteady(ProfileOf(levels[i]), levels.Count[i], cyclesBefore, 0);
        }
    }

    /// <summary>Adds cycles that each bring the same, such as those of a stage or of a forecast. They may be infinitely many.</summary>
    public void AddSteady(LoadProfile perCycle, double cycles, double cyclesBefore, double changesPerCycle)
    {
        if (!(perCycle.Weight > 0) || Profile.Weight >= 1)
        {
            return;
        }

        var toLeastSum = (EstimateBasis.LeastMinerSum - Profile.Weight) / perCycle.Weight;
        LeastSumCycle ??= toLeastSum <= cycles ? cyclesBefore + Math.Max(0, toLeastSum) : null;
        var toFailure = (1 - Profile.Weight) / perCycle.Weight;
        Profile = cycles < toFailure ? Profile + (cycles * perCycle) : (Profile + (toFailure * perCycle)) with { Weight = 1 };
        LevelChanges += changesPerCycle * Math.Min(cycles, toFailure);
    }

    /// <summary>Adds a pass again and again, stepping only through the passes in which a mark is crossed.</summary>
    public void AddRepeated(LevelBatch pass, bool isSignal, double cyclesBefore)
    {
        var perPass = ProfileOf(pass);
        var changesPerPass = isSignal ? pass.TotalCount : ChangesAround(pass);
        for (var round = 0; round < 4 && perPass.Weight > 0 && Profile.Weight < 1; round++)
        {
            var whole = Math.Max(0, Math.Floor((NextMark() - Profile.Weight) / perPass.Weight * (1 - 1e-15)));
            (Profile, LevelChanges) = (Profile + (whole * perPass), LevelChanges + (whole * changesPerPass));
            cyclesBefore += whole * pass.TotalCount;
            AddPass(pass, isSignal, cyclesBefore);
            cyclesBefore += pass.TotalCount;
        }

        // Where a pass is below the last digit of the sum, its order no longer matters.
        AddSteady(1 / pass.TotalCount * perPass, double.PositiveInfinity, cyclesBefore, changesPerPass / pass.TotalCount);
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

    private static bool Differ(Cycle a, Cycle b) =>
        Math.Abs(a.Max - b.Max) + Math.Abs(a.Min - b.Min) > SameLevel * (Math.Abs(a.Max) + Math.Abs(a.Min));

    /// <summary>The changes of level in a pass of stages, the one from its end to its start included.</summary>
    private static int ChangesAround(LevelBatch pass)
    {
        var harmful = Enumerable.Range(0, pass.Length).Where(i => pass.LifeShare[i] > 0).Select(i => pass[i].Cycle).ToList();
        return harmful.Where((cycle, i) => Differ(cycle, harmful[(i + 1) % harmful.Count])).Count();
    }

    private void AddPass(LevelBatch pass, bool isSignal, double cyclesBefore)
    {
        if (isSignal)
        {
            Add(pass, cyclesBefore);
            return;
        }

        for (var i = 0; i < pass.Length; cyclesBefore += pass.Count[i++])
        {
            Add(pass[i] with { Assumptions = LifeAssumptions.None }, pass.Count[i], cyclesBefore);
        }
    }

    private Vector<double> RatioDistance(Vector<double> max, Vector<double> min)
    {
        if (_testedRatios.Length == 0)
        {
            return Vector<double>.Zero;
        }

        // The floor keeps the padding of a batch, and a cycle at zero stress, from giving 0/0.
        var meanShare = (max + min) / Vector.MaxNative(Vector.Abs(max + min) + max - min, Vector.Create(1e-100));
        var nearest = Vector.Create(2.0);
        foreach (var tested in _testedRatios)
        {
            nearest = Vector.MinNative(nearest, Vector.Abs(meanShare - Vector.Create(tested)));
        }

        return nearest;
    }

    private double NextMark() => LeastSumCycle is null ? EstimateBasis.LeastMinerSum : 1;
}
