using System.Numerics.Tensors;
using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>What the rules make of one test's load.</summary>
/// <param name="Status">The status at the start of the last stage, or at the end of a repeated load.</param>
/// <param name="LastStages">For each rule, the last of stages applied once; null where it did not get there.</param>
internal sealed record LoadPrediction(LifeStatus Status, StageOutcome?[] LastStages)
{
    /// <summary>The total life under the rule at this place; +∞ where unlimited.</summary>
    public double Life(int rule) =>
        Status.Outcomes[rule].Failure?.Cycle ?? (Status.CyclesApplied + Status.Outcomes[rule].RemainingCycles!.Value);
}

/// <summary>
/// A material and its specimens, checked once, whose loads can be sent through a <see cref="LifeTracker"/> under any rules.
/// </summary>
internal sealed class BacktestPredictor
{
    private const int MaxSpecimens = 10_000;
    private const long MaxSpectrumSamples = 1_000_000_000;

    private readonly ReadOnlyMemory<double> _spectrum;
    private readonly Dictionary<TestLoad, SignalSettings> _signals = [];

    /// <exception cref="InvalidInputException">The settings, the spectrum or a specimen does not go with the material.</exception>
    public BacktestPredictor(
        Material material, LifeSettings settings, IReadOnlyList<BacktestSpecimen> specimens, ReadOnlyMemory<double> spectrum)
    {
        (Material, Settings, Specimens, _spectrum) = (material, settings, [.. specimens], spectrum);
        if (specimens.Count is 0 or > MaxSpecimens)
        {
            throw new InvalidInputException("specimens", $"There are {specimens.Count} specimens. Give from 1 to {MaxSpecimens:N0}.");
        }

        var setup = new PredictionSetup(material, settings);
        var range = InvalidInputException.Within("spectrum", () => CheckSpectrum(setup));
        foreach (var (index, specimen) in specimens.Index())
        {
            var load = specimen.Load;
            _signals[load] = InvalidInputException.Within($"specimens[{index}].{load.Field}", () =>
            {
                setup.Check(load.Stages);
                return load.IsSpectrum ? SignalFor(load, range) : settings.Signal;
            });
        }
    }

    public Material Material { get; }

    public LifeSettings Settings { get; }

    public IReadOnlyList<BacktestSpecimen> Specimens { get; }

    /// <summary>One prediction for each specimen, in their order.</summary>
    public LoadPrediction[] Predict(LifeSettings settings, CancellationToken cancellation)
    {
        var byLoad = _signals.ToDictionary(
            each => each.Key, each => Predict(each.Key, settings with { Signal = each.Value }, cancellation));
        return [.. Specimens.Select(specimen => byLoad[specimen.Load])];
    }

    private LoadPrediction Predict(TestLoad load, LifeSettings settings, CancellationToken cancellation)
    {
        var tracker = new LifeTracker(Material, settings);
        if (load.Kind != TestLoadKind.Stages)
        {
            var status = tracker.Repeat([load.IsSpectrum ? new Load(_spectrum) : new Load(load.Stages)], null, cancellation);
            return new(status, new StageOutcome?[status.Outcomes.Count]);
        }

        var report = new LoadReport();
        tracker.Apply(load.Stages.AsSpan(..^1), null, cancellation);
        tracker.Apply(load.Stages.AsSpan(^1..), report, cancellation);
        return new(tracker.Status(), [.. tracker.Rules.Select(rule => report.StagesOf(rule) is [var last] ? last : (StageOutcome?)null)]);
    }

    // Gives the spectrum's highest and lowest stress before any specimen's scaling.
    private Cycle CheckSpectrum(PredictionSetup setup)
    {
        var scalings = Specimens.Select(specimen => specimen.Load).Where(load => load.IsSpectrum).Distinct().Count();
        if (scalings == 0)
        {
            return _spectrum.IsEmpty
                ? default
                : throw new InvalidInputException(
                    string.Empty, $"No specimen uses the spectrum. Give each its highest stress, or leave the spectrum out.");
        }

        if ((long)scalings * _spectrum.Length > MaxSpectrumSamples)
        {
            throw new InvalidInputException(
                string.Empty,
                $"{_spectrum.Length:N0} samples at {scalings} scales exceed {MaxSpectrumSamples:N0} in all. Send only the turning points.");
        }

        setup.CheckTakesSignals();
        var (samples, signal) = (_spectrum, Settings.Signal);
        new Samples(samples.Span).Check(signal, 0);
        double[] ends = samples.IsEmpty ? [0] : [TensorPrimitives.Min(samples.Span), TensorPrimitives.Max(samples.Span)];
        var stresses = Array.ConvertAll(
            ends, end => Math.Clamp((end * signal.Scale) + signal.Offset, -Cycle.StressLimit, Cycle.StressLimit));
        return stresses.Max() > stresses.Min()
            ? new Cycle(stresses.Max(), stresses.Min())
            : throw new InvalidInputException(
                string.Empty, $"Some specimens were tested under a spectrum, and this one has no cycles. Give one pass of its samples.");
    }

    private SignalSettings SignalFor(TestLoad load, Cycle range)
    {
        var signal = Settings.Signal;
        var scale = load.Kind == TestLoadKind.SpectrumScale ? load.Size : load.Size / range.Max;
        if (!(scale > 0 && double.IsFinite(scale)))
        {
            throw new InvalidInputException(
                string.Empty,
                $"No positive factor takes the spectrum's highest stress, {range.Max:G6}, to {load.Size}. Check the sign and the offset.");
        }

        var largest = Math.Max(range.Max, -range.Min) + Math.Abs(signal.Offset);
        return scale * largest is > 1 / Cycle.StressLimit and < Cycle.StressLimit / 2
            ? new SignalSettings(scale * signal.Scale, scale * signal.Offset, signal.Gate, signal.SampleRate)
            : throw new InvalidInputException(string.Empty, $"So scaled, the spectrum holds no real stresses. Give it in MPa.");
    }
}
