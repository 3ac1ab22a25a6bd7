using System.Numerics.Tensors;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Totals of the whole load, which go on after every rule has failed the part.</summary>
internal sealed class LoadTotals(PredictionSetup setup) : ICycleConsumer
{
    private double _stageSeconds;
    private bool _hasUntimedStages;

    public double MinerSum { get; private set; }

    /// <summary>The extreme stresses, or 0. A distribution has none.</summary>
    public (double Highest, double Lowest) Bounds { get; private set; }

    /// <summary>A peak or a mean has reached a static strength.</summary>
    public bool Overloaded { get; private set; }

    public SpectrumKinds Spectra { get; private set; }

    public bool HasPsd => (Spectra & SpectrumKinds.Distributions & ~SpectrumKinds.Weibull) != 0;

    /// <summary>The largest share of a distribution's damage that came from its chance of reaching the static strength.</summary>
    public double OverloadShare { get; private set; }

    /// <summary>The pace of the latest stages or spectrum, if they had a duration.</summary>
    public double? LastSecondsPerCycle { get; private set; }

    public static LoadTotals Read(BinaryReader reader, PredictionSetup setup) => new(setup)
    {
        MinerSum = reader.ReadNumber(0),
        Bounds = (reader.ReadNumber(0), reader.ReadNumber(double.MinValue, 0)),
        Overloaded = reader.ReadBoolean(),
        Spectra = (SpectrumKinds)reader.ReadByte(),
        OverloadShare = reader.ReadNumber(0, 1),
        LastSecondsPerCycle = reader.ReadBoolean() ? reader.ReadNumber(0) : null,
        _stageSeconds = reader.ReadNumber(0),
        _hasUntimedStages = reader.ReadBoolean(),
    };

    /// <summary>Version 1 kept no sum beyond Miner's failure, so the load after it is taken to have been like the load before.</summary>
    public static LoadTotals OfVersion1(TrackerState state, PredictionSetup setup)
    {
        var failure = Array.Find(state.Runs, run => run.Rule.Kind == Rule.Miner)?.Failure;
        var beyond = failure is { Cause: FailureCause.Fatigue, Cycle: > 0 } ? Math.Max(1, state.CountedCycles / failure.Cycle) : 1;
        return new(setup)
        {
            MinerSum = Math.Min(double.MaxValue, state.Statistics.Profile.Weight * beyond),
            Overloaded = failure?.Cause == FailureCause.Overload,
            _hasUntimedStages = state.Stages > 0,
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(MinerSum);
        writer.Write(Bounds.Highest);
        writer.Write(Bounds.Lowest);
        writer.Write(Overloaded);
        writer.Write((byte)Spectra);
        writer.Write(OverloadShare);
        writer.WriteOptional(LastSecondsPerCycle);
        writer.Write(_stageSeconds);
        writer.Write(_hasUntimedStages);
    }

    public LoadTotals Copy() => (LoadTotals)MemberwiseClone();

    /// <summary>How long the whole load lasted, if every part of it says so. Each sample stands for one sampling interval.</summary>
    public double? DurationSeconds(long samples) =>
        _hasUntimedStages || (samples == 0 && _stageSeconds == 0)
            ? null
            : _stageSeconds + (samples == 0 ? 0 : samples / setup.Signal.SampleRate);

    public void Add(in CycleBatch batch)
    {
        MinerSum += TensorPrimitives.Sum<double>(batch.Levels.LifeShare.AsSpan(0, batch.Levels.Length));
        Bounds = (Math.Max(Bounds.Highest, batch.Bounds.Highest), Math.Min(Bounds.Lowest, batch.Bounds.Lowest));
        Overloaded |= setup.StressShareOf(batch.Bounds.Highest, batch.Bounds.Lowest) >= 1
            || (batch.Levels.Assumptions & LifeAssumptions.MeanAtStrength) != 0;
    }

    public void Add(in Level level, double cycles, double cyclesBefore)
    {
        MinerSum += level.MinerSumOf(cycles);
        if (!level.IsStatistical)
        {
            Bounds = (Math.Max(Bounds.Highest, level.Cycle.Max), Math.Min(Bounds.Lowest, level.Cycle.Min));
            Overloaded |= level.Overload;
        }
    }

    /// <summary>Records the duration, or the lack of one, of stages or a spectrum that have just been applied.</summary>
    public void AddTime(double cycles, double? secondsPerCycle)
    {
        LastSecondsPerCycle = secondsPerCycle;
        _stageSeconds += cycles * secondsPerCycle ?? 0;
        _hasUntimedStages |= cycles > 0 && secondsPerCycle is null;
    }

    public void AddSpectrum(SpectrumLevels spectrum)
    {
        Spectra |= spectrum.Kind;
        OverloadShare = Math.Clamp(spectrum.OverloadShare, OverloadShare, 1);
        AddTime(spectrum.Cycles, spectrum.SecondsPerCycle);
    }
}
