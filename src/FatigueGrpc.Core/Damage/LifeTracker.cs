using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>
/// Carries one part's damage through stages and signals, in bounded memory. Refused input leaves it as it was;
/// after a cancellation, part of the input has been applied. Not safe for use by two threads at once.
/// </summary>
public sealed class LifeTracker
{
    private readonly LoadRoad _road;

    /// <summary>A new part.</summary>
    /// <param name="material">Its material.</param>
    /// <param name="settings">The rules, and how to read samples.</param>
    /// <param name="matrix">An empty matrix to count the load in, which the tracker takes over and keeps in its checkpoint.</param>
    /// <exception cref="InvalidInputException">The settings do not go with the material.</exception>
    public LifeTracker(Material material, LifeSettings? settings = null, RangeMeanMatrix? matrix = null)
    {
        var model = new LifeModel(material, settings ?? LifeSettings.Default);
        _road = new LoadRoad(model, new LifeState(model) { Matrix = matrix });
    }

    private LifeTracker(LoadRoad road) => _road = road;

    /// <summary>The rules that run, in order.</summary>
    public IReadOnlyList<Rule> Rules => Array.ConvertAll(_road.Model.Rules, rule => rule.Kind);

    /// <summary>Cycles so far, a signal's open halves included.</summary>
    public double CyclesApplied => _road.State.CyclesApplied;

    /// <summary>Samples so far.</summary>
    public long SamplesApplied => _road.State.Samples;

    /// <summary>Stages so far.</summary>
    public long StagesApplied => _road.State.Stages;

    /// <summary>How many rules have failed the part.</summary>
    public int FailedRules => _road.State.Runs.Count(run => run.Failure is not null);

    /// <summary>Goes on from a <see cref="Checkpoint"/>.</summary>
    /// <exception cref="InvalidInputException">The checkpoint is damaged, or was made with another material or other settings.</exception>
    public static LifeTracker Resume(Material material, LifeSettings? settings, ReadOnlySpan<byte> checkpoint)
    {
        var model = new LifeModel(material, settings ?? LifeSettings.Default);
        return new LifeTracker(new LoadRoad(model, CheckpointFormat.Read(checkpoint, model)));
    }

    /// <summary>Applies stages in order. The first that has cycles ends an open signal, whose halves then count.</summary>
    /// <exception cref="InvalidInputException">The material cannot give a stage's life.</exception>
    public void Apply(ReadOnlySpan<Stage> stages, LoadReport? report = null, CancellationToken cancellation = default)
    {
        _road.Model.Check(stages);
        _road.Apply(stages, report, cancellation);
    }

    /// <summary>Applies the next chunk of a signal. Where the signal is cut makes no difference.</summary>
    /// <exception cref="InvalidInputException">A sample is not a finite stress, or the material cannot take a signal.</exception>
    public void Apply(Samples samples, CancellationToken cancellation = default)
    {
        _road.Model.CheckTakesSignals();
        samples.Check(_road.Model.Settings.Signal, SamplesApplied);
        _road.Apply(samples, cancellation);
    }

    /// <summary>How the part would end if this load were applied again and again from here. The tracker stays as it is.</summary>
    /// <exception cref="InvalidInputException">The load is refused as by <c>Apply</c>, or has no cycles.</exception>
    public LifeStatus Repeat(IReadOnlyList<Load> loads, LoadReport? report = null, CancellationToken cancellation = default) =>
        new Repetition(_road.CopyOfDamage(), new Pass(loads, _road, cancellation), report, cancellation).Run();

    /// <summary>How the part stands, and what remains if the load goes on.</summary>
    public LifeStatus Status() => StatusBuilder.Build(_road);

    /// <summary>Each rule's damage as <see cref="Status"/> gives it, without the cost of a forecast.</summary>
    public IReadOnlyList<double> Damages() =>
        Array.ConvertAll(StatusBuilder.WithOpenCycles(_road), run => run.DamageAt(_road.State.LastStage?.Level));

    /// <summary>The load so far by range and mean, open halves included; null unless the tracker began with a matrix.</summary>
    public RangeMeanMatrix? Matrix()
    {
        var matrix = _road.State.Matrix?.Copy();
        matrix?.Add(_road.State.Counter is { } counter ? counter.OpenCycles(CountingScratch.OfThread) : []);
        return matrix;
    }

    /// <summary>The whole state, versioned and checksummed: some hundred bytes after stages, a few thousand within a signal.</summary>
    public byte[] Checkpoint() => CheckpointFormat.Write(_road.State, _road.Model);
}
