using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Everything that a load has left behind. A checkpoint is this value as bytes.</summary>
internal sealed class TrackerState
{
    private ICycleConsumer[]? _consumers;

    public TrackerState(PredictionSetup setup) =>
        (Runs, Statistics) = (Array.ConvertAll(setup.Rules, rule => new DamageAccumulator(rule)), new LoadStatistics(setup));

    public DamageAccumulator[] Runs { get; set; }

    public LoadStatistics Statistics { get; private set; }

    public long Samples { get; set; }

    public long Stages { get; set; }

    /// <summary>The cycles that have gone to the rules.</summary>
    public double CountedCycles { get; set; }

    /// <summary>The cycles of the stages and signals before the open signal.</summary>
    public double CyclesBeforeSignal { get; set; }

    /// <summary>The level to go on with, unless a signal has come since.</summary>
    public (Stage Stage, Level Level)? LastStage { get; set; }

    /// <summary>The open signal's counter. A stage ends a signal.</summary>
    public RainflowCounter? Counter { get; private set; }

    /// <summary>What the open signal has been like.</summary>
    public RecentLoad? Recent { get; private set; }

    public bool EndedSignalOverflowed { get; private set; }

    public RangeMeanMatrix? Matrix { get; set; }

    /// <summary>One more consumer, for as long as it is set.</summary>
    public ICycleConsumer? Observer
    {
        get;
        set => (field, _consumers) = (value, null);
    }

    /// <summary>Everything besides the rules that takes the load's cycles.</summary>
    public ICycleConsumer[] Consumers => _consumers ??= ListConsumers();

    public double CyclesApplied => Counter is null ? CountedCycles : CyclesBeforeSignal + Counter.TotalCycles;

    public bool AllFailed => Array.TrueForAll(Runs, run => run.Failure is not null);

    public static TrackerState Read(BinaryReader reader, PredictionSetup setup)
    {
        var state = new TrackerState(setup)
        {
            Runs = Array.ConvertAll(setup.Rules, rule => DamageAccumulator.Read(reader, rule)),
            Statistics = LoadStatistics.Read(reader, setup),
            Samples = reader.ReadPosition(),
            Stages = reader.ReadPosition(),
            CountedCycles = reader.ReadNumber(0),
            CyclesBeforeSignal = reader.ReadNumber(0),
            EndedSignalOverflowed = reader.ReadBoolean(),
            LastStage = reader.ReadBoolean() && Stage.Read(reader) is var stage ? (stage, setup.LevelOf(stage)) : null,
            Matrix = reader.ReadBoolean() ? RangeMeanMatrix.Read(reader) : null,
        };
        state.Counter = reader.ReadBoolean() ? RainflowCounter.Read(reader, setup.Settings.Signal, state.Samples) : null;
        state.Recent = state.Counter is null ? null : RecentLoad.Read(reader, setup);
        return state;
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach(Runs, run => run.Write(writer));
        Statistics.Write(writer);
        writer.Write7BitEncodedInt64(Samples);
        writer.Write7BitEncodedInt64(Stages);
        writer.Write(CountedCycles);
        writer.Write(CyclesBeforeSignal);
        writer.Write(EndedSignalOverflowed);
        writer.Write(LastStage is not null);
        LastStage?.Stage.WriteLevel(writer);
        writer.Write(Matrix is not null);
        Matrix?.Write(writer);
        writer.Write(Counter is not null);
        Counter?.Write(writer);
        Recent?.Write(writer);
    }

    public RainflowCounter BeginSignal(PredictionSetup setup)
    {
        (Recent, CyclesBeforeSignal, _consumers) = (new RecentLoad(setup), CountedCycles, null);
        return Counter = new RainflowCounter(setup.Settings.Signal, Samples);
    }

    public void EndSignal()
    {
        CountedCycles = CyclesApplied;
        EndedSignalOverflowed |= Counter!.HasOverflowed;
        (Counter, Recent, _consumers) = (null, null, null);
    }

    /// <summary>A copy that carries damage on. It keeps no matrix and makes no forecast.</summary>
    public TrackerState CopyOfDamage(PredictionSetup setup)
    {
        var copy = (TrackerState)MemberwiseClone();
        (copy.Runs, copy.Matrix, copy.Recent) = (Array.ConvertAll(Runs, run => run.Copy()), null, null);
        (copy.Statistics, copy.Observer) = (Statistics.Copy(), null);
        copy.Counter = Counter is null ? null : new RainflowCounter(setup.Settings.Signal);
        copy.Counter?.CopyFrom(Counter!);
        return copy;
    }

    private ICycleConsumer[] ListConsumers()
    {
        ICycleConsumer?[] all = [Statistics, Recent, Matrix is null ? null : new MatrixConsumer(Matrix), Observer];
        return Array.FindAll(all, consumer => consumer is not null)!;
    }
}
