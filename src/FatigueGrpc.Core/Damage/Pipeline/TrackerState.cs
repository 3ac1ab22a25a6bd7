using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Forecasting;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.EquivalentLoads;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Pipeline;

/// <summary>Everything that a load has left behind. A checkpoint is this value as bytes.</summary>
internal sealed class TrackerState
{
    private ICycleConsumer[]? _consumers;

    // A copy only carries damage on, so it makes no forecast.
    private bool _isCopy;

    /// <exception cref="InvalidInputException">The equivalent loads need a sample rate that the settings lack.</exception>
    public TrackerState(PredictionSetup setup)
    {
        var settings = setup.Settings;
        Runs = Array.ConvertAll(setup.Rules, rule => new DamageAccumulator(rule));
        (Statistics, Totals) = (new LoadStatistics(setup), new LoadTotals(setup));
        PiecewiseTotals = setup.Material is PiecewiseMaterial piecewise ? new(piecewise, settings.DesignFactors.UsesFkmAllowedSum) : null;
        WholeLoad = setup.RepeatNeedsBins ? new WholeLoadBins(setup) : null;
        Ranges = settings.IncludeDamageByRange ? new RangeHistogram(setup.RangeFactor) : null;
        EquivalentLoads = settings.EquivalentLoads is { } loads
            ? InvalidInputException.Within("settings.equivalent_loads", () => new EquivalentLoadAccumulator(loads, setup.Signal))
            : null;
    }

    public DamageAccumulator[] Runs { get; set; }

    public LoadStatistics Statistics { get; private set; }

    public LoadTotals Totals { get; private set; }

    public PiecewiseTotals? PiecewiseTotals { get; private set; }

    public WholeLoadBins? WholeLoad { get; private set; }

    /// <summary>The one part of the state that no checkpoint holds.</summary>
    public RangeHistogram? Ranges { get; private set; }

    public EquivalentLoadAccumulator? EquivalentLoads { get; private set; }

    public long Samples { get; set; }

    public long Stages { get; set; }

    /// <summary>The cycles that have gone to the rules.</summary>
    public double CountedCycles { get; set; }

    /// <summary>The cycles of the stages and signals before the open signal.</summary>
    public double CyclesBeforeSignal { get; set; }

    /// <summary>The level to go on with, unless a signal has come since. The level of a spectrum has no stage.</summary>
    public (Stage? Stage, Level Level)? LastStage { get; set; }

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

    public static TrackerState Read(BinaryReader reader, PredictionSetup setup, int version)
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
            LastStage = ReadLastStage(reader, setup),
            Matrix = reader.ReadBoolean() ? RangeMeanMatrix.Read(reader) : null,
        };
        state.Counter = reader.ReadBoolean() ? RainflowCounter.Read(reader, setup.Signal, state.Samples) : null;
        state.Recent = state.Counter is null ? null : RecentLoad.Read(reader, setup);
        if (version == 1)
        {
            state.Statistics.EstimateWhatVersion1Lacks(state);
            state.Totals = LoadTotals.OfVersion1(state, setup);
        }
        else
        {
            state.ReadVersion2(reader, setup);
        }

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
        WriteLastStage(writer);
        writer.Write(Matrix is not null);
        Matrix?.Write(writer);
        writer.Write(Counter is not null);
        Counter?.Write(writer);
        Recent?.Write(writer);

        // Version 2 goes on from here.
        Statistics.WriteVersion2(writer);
        Totals.Write(writer);
        PiecewiseTotals?.Write(writer);
        Counter?.WriteResidue(writer);
        EquivalentLoads?.Write(writer);
        writer.Write(WholeLoad is not null);
        WholeLoad?.Write(writer);
    }

    public RainflowCounter BeginSignal(PredictionSetup setup)
    {
        (Recent, CyclesBeforeSignal, _consumers) = (_isCopy ? null : new RecentLoad(setup), CountedCycles, null);
        return Counter = new RainflowCounter(setup.Signal, Samples);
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
        (copy.Statistics, copy.Totals, copy.PiecewiseTotals) = (Statistics.Copy(), Totals.Copy(), PiecewiseTotals?.Copy());
        (copy.Ranges, copy.EquivalentLoads) = (Ranges?.Copy(), EquivalentLoads?.Copy());
        (copy.WholeLoad, copy.Observer, copy._isCopy) = (null, null, true);
        copy.Counter = Counter is null ? null : new RainflowCounter(setup.Signal);
        copy.Counter?.CopyFrom(Counter!);
        return copy;
    }

    private static (Stage? Stage, Level Level)? ReadLastStage(BinaryReader reader, PredictionSetup setup) => reader.ReadByte() switch
    {
        0 => null,
        1 when Stage.Read(reader) is var stage => (stage, setup.LevelOf(stage)),
        2 => (null, Level.Equivalent(new Cycle(reader.ReadNumber(), reader.ReadNumber()), reader.ReadNumber(), reader.ReadNumber(0))),
        _ => throw new InvalidDataException(),
    };

    private void WriteLastStage(BinaryWriter writer)
    {
        writer.Write((byte)(LastStage is null ? 0 : LastStage.Value.Stage is null ? 2 : 1));
        LastStage?.Stage?.WriteLevel(writer);
        if (LastStage is (null, var level))
        {
            Array.ForEach([level.Cycle.Max, level.Cycle.Min, level.LogLife, level.ScatterLog10], writer.Write);
        }
    }

    private void ReadVersion2(BinaryReader reader, PredictionSetup setup)
    {
        Statistics.ReadVersion2(reader);
        Totals = LoadTotals.Read(reader, setup);
        PiecewiseTotals?.Read(reader);
        Counter?.ReadResidue(reader);
        EquivalentLoads = setup.Settings.EquivalentLoads is { } loads ? EquivalentLoadAccumulator.Read(reader, loads, setup.Signal) : null;
        WholeLoad = reader.ReadBoolean() ? WholeLoadBins.Read(reader, setup) : WholeLoad;
    }

    private ICycleConsumer[] ListConsumers()
    {
        ICycleConsumer?[] all =
        [
            Statistics,
            Totals,
            PiecewiseTotals,
            Recent,
            WholeLoad,
            Ranges,
            Matrix is null ? null : new MatrixConsumer(Matrix),
            EquivalentLoads is null ? null : new EquivalentLoadConsumer(EquivalentLoads),
            Observer,
        ];
        return Array.FindAll(all, consumer => consumer is not null)!;
    }
}
