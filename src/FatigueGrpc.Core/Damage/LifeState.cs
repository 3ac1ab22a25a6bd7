using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>Everything that a load has left behind. A checkpoint is this value as bytes.</summary>
internal sealed class LifeState
{
    private LoadLedger _ledger;

    public LifeState(LifeModel model) => Runs = Array.ConvertAll(model.Rules, rule => new RuleRun(rule));

    public RuleRun[] Runs { get; set; }

    public ref LoadLedger Ledger => ref _ledger;

    public long Samples { get; set; }

    public long Stages { get; set; }

    /// <summary>The cycles that have gone to the rules.</summary>
    public double CountedCycles { get; set; }

    /// <summary>The cycles of the stages and signals before the open signal.</summary>
    public double CyclesBeforeSignal { get; set; }

    /// <summary>The level to go on with, unless a signal has come since.</summary>
    public (Stage Stage, Level Level)? LastStage { get; set; }

    /// <summary>The open signal's counter. A stage ends a signal.</summary>
    public RainflowCounter? Counter { get; set; }

    /// <summary>What the open signal has been like.</summary>
    public RecentLoad? Recent { get; set; }

    public bool EndedSignalOverflowed { get; set; }

    public RangeMeanMatrix? Matrix { get; set; }

    public double CyclesApplied => Counter is null ? CountedCycles : CyclesBeforeSignal + Counter.TotalCycles;

    public bool AllFailed => Array.TrueForAll(Runs, run => run.Failure is not null);

    public static LifeState Read(BinaryReader reader, LifeModel model)
    {
        var state = new LifeState(model)
        {
            Runs = Array.ConvertAll(model.Rules, rule => RuleRun.Read(reader, rule)),
            _ledger = LoadLedger.Read(reader),
            Samples = reader.ReadPosition(),
            Stages = reader.ReadPosition(),
            CountedCycles = reader.ReadNumber(0),
            CyclesBeforeSignal = reader.ReadNumber(0),
            EndedSignalOverflowed = reader.ReadBoolean(),
            LastStage = reader.ReadBoolean() && Stage.Read(reader) is var stage ? (stage, model.LevelOf(stage)) : null,
            Matrix = reader.ReadBoolean() ? RangeMeanMatrix.Read(reader) : null,
        };
        state.Counter = reader.ReadBoolean() ? RainflowCounter.Read(reader, model.Settings.Signal, state.Samples) : null;
        state.Recent = state.Counter is null ? null : RecentLoad.Read(reader, model);
        return state;
    }

    public void Write(BinaryWriter writer)
    {
        Array.ForEach(Runs, run => run.Write(writer));
        _ledger.Write(writer);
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

    /// <summary>A copy that carries damage on. It keeps no matrix and makes no forecast.</summary>
    public LifeState CopyOfDamage(LifeModel model)
    {
        var copy = (LifeState)MemberwiseClone();
        (copy.Runs, copy.Matrix, copy.Recent) = (Array.ConvertAll(Runs, run => run.Copy()), null, null);
        copy.Counter = Counter is null ? null : new RainflowCounter(model.Settings.Signal);
        copy.Counter?.CopyFrom(Counter!);
        return copy;
    }
}
