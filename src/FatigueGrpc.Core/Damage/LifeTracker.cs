using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Checkpoints;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Damage.Repetition;
using FatigueGrpc.Core.Damage.Rules;
using FatigueGrpc.Core.Damage.Spectra;
using FatigueGrpc.Core.Damage.Status;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>
/// Carries one part's damage through stages and signals, in bounded memory. Refused input leaves it as it was;
/// after a cancellation, part of the input has been applied. Not safe for use by two threads at once.
/// </summary>
public sealed class LifeTracker
{
    private readonly PredictionSetup _setup;
    private readonly TrackerState _state;

    /// <summary>A new part.</summary>
    /// <param name="material">Its material.</param>
    /// <param name="settings">The rules, and how to read samples.</param>
    /// <param name="matrix">An empty matrix to count the load in, which the tracker takes over and keeps in its checkpoint.</param>
    /// <exception cref="InvalidInputException">The settings do not go with the material.</exception>
    public LifeTracker(Material material, LifeSettings? settings = null, RangeMeanMatrix? matrix = null)
    {
        _setup = new PredictionSetup(material, settings ?? LifeSettings.Default);
        _state = new TrackerState(_setup) { Matrix = matrix };
    }

    private LifeTracker(PredictionSetup setup, TrackerState state) => (_setup, _state) = (setup, state);

    /// <summary>The rules that run, in order.</summary>
    public IReadOnlyList<Rule> Rules => Array.ConvertAll(_setup.Rules, rule => rule.Kind);

    /// <summary>Cycles so far, a signal's open halves included.</summary>
    public double CyclesApplied => _state.CyclesApplied;

    /// <summary>Samples so far.</summary>
    public long SamplesApplied => _state.Samples;

    /// <summary>Stages so far.</summary>
    public long StagesApplied => _state.Stages;

    /// <summary>How many rules have failed the part.</summary>
    public int FailedRules => _state.Runs.Count(run => run.Failure is not null);

    /// <summary>Goes on from a <see cref="Checkpoint"/>.</summary>
    /// <exception cref="InvalidInputException">The checkpoint is damaged, or was made with another material or other settings.</exception>
    public static LifeTracker Resume(Material material, LifeSettings? settings, ReadOnlySpan<byte> checkpoint)
    {
        var setup = new PredictionSetup(material, settings ?? LifeSettings.Default);
        return new LifeTracker(setup, CheckpointFormat.Read(checkpoint, setup));
    }

    /// <summary>Applies stages in order. The first that has cycles ends an open signal, whose halves then count.</summary>
    /// <exception cref="InvalidInputException">The material cannot give a stage's life.</exception>
    public void Apply(ReadOnlySpan<Stage> stages, LoadReport? report = null, CancellationToken cancellation = default)
    {
        _setup.Check(stages);
        using var workspace = Workspace.Rent();
        PipelineIn(workspace).Apply(stages, null, report, cancellation);
    }

    /// <summary>Applies the next chunk of a signal. Where the signal is cut makes no difference.</summary>
    /// <exception cref="InvalidInputException">A sample is not a finite stress, or the material cannot take a signal.</exception>
    public void Apply(Samples samples, CancellationToken cancellation = default)
    {
        _setup.CheckTakesSignals();
        samples.Check(_setup.Signal, SamplesApplied);
        using var workspace = Workspace.Rent();
        PipelineIn(workspace).Apply(samples, cancellation);
    }

    /// <summary>Applies any piece of a load, with its duration.</summary>
    /// <exception cref="InvalidInputException">
    /// The load is refused as stages or samples are, or a rule needs an order that it lacks.
    /// </exception>
    public void Apply(Load load, LoadReport? report = null, CancellationToken cancellation = default)
    {
        using var workspace = Workspace.Rent();
        if (load.Spectrum is { } spectrum)
        {
            PipelineIn(workspace).Apply(new SpectrumLevels(spectrum, load.DurationSeconds, _setup, cancellation), report);
        }
        else if (load.Samples.Length > 0)
        {
            Apply(load.Samples, cancellation);
        }
        else
        {
            _setup.Check(load.Stages.Span);
            PipelineIn(workspace).Apply(load.Stages.Span, load.DurationSeconds, report, cancellation);
        }
    }

    /// <summary>How the part would end if this load were applied again and again from here. The tracker stays as it is.</summary>
    /// <exception cref="InvalidInputException">The load is refused as by <c>Apply</c>, or has no cycles.</exception>
    public LifeStatus Repeat(IReadOnlyList<Load> loads, LoadReport? report = null, CancellationToken cancellation = default)
    {
        using var workspace = Workspace.Rent();
        var pipeline = PipelineIn(workspace).CopyOfDamage();
        var pass = new RepeatedLoad(loads, pipeline, cancellation);

        // Life used is measured against the life of a new part.
        var newPart = CyclesApplied == 0 ? null : new LoadPipeline(_setup, new TrackerState(_setup), workspace).CopyOfDamage();
        var newPartStatus = newPart is null ? null : new RepeatToFailure(newPart, pass, null, cancellation).Run(null);
        return new RepeatToFailure(pipeline, pass, report, cancellation).Run(newPartStatus);
    }

    /// <summary>How the part stands, and what remains if the load goes on.</summary>
    public LifeStatus Status() => Status(_setup.Settings.Survived);

    /// <summary>The same, with or without the survivor's estimate, whatever the settings say. Without scatter there is none.</summary>
    public LifeStatus Status(bool survived)
    {
        using var workspace = Workspace.Rent();
        return StatusBuilder.Build(PipelineIn(workspace), survived);
    }

    /// <summary>The summary's life used, without the rest of a status.</summary>
    public double LifeUsed()
    {
        using var workspace = Workspace.Rent();
        return StatusBuilder.LifeUsed(PipelineIn(workspace));
    }

    /// <summary>Each rule's damage as <see cref="Status()"/> gives it, without the cost of a forecast.</summary>
    public IReadOnlyList<double> Damages()
    {
        using var workspace = Workspace.Rent();
        var runs = DamageAccumulator.WithHalves(_state.Runs, PipelineIn(workspace).Residue().Levels);
        return Array.ConvertAll(runs, run => run.DamageAt(_state.LastStage?.Level));
    }

    /// <summary>The load so far by range and mean, open halves included; null unless the tracker began with a matrix.</summary>
    public RangeMeanMatrix? Matrix()
    {
        using var workspace = Workspace.Rent();
        var matrix = _state.Matrix?.Copy();
        matrix?.Add(_state.Counter is { } counter ? counter.OpenCycles(workspace.Counting) : []);
        return matrix;
    }

    /// <summary>The whole state, versioned and checksummed: some hundred bytes after stages, a few thousand within a signal.</summary>
    public byte[] Checkpoint()
    {
        using var workspace = Workspace.Rent();
        return CheckpointFormat.Write(_state, _setup, workspace);
    }

    private LoadPipeline PipelineIn(Workspace workspace) => new(_setup, _state, workspace);
}
