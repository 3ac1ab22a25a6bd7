using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage.Spectra;

namespace FatigueGrpc.Core.Damage;

/// <summary>A piece of a load: stages, a chunk of a signal, or cycles without an order.</summary>
public sealed class Load
{
    private readonly ReadOnlyMemory<double> _doubles;
    private readonly ReadOnlyMemory<float> _floats;

    /// <summary>Stages, in order.</summary>
    public Load(ReadOnlyMemory<Stage> stages) => Stages = stages;

    /// <summary>64-bit samples.</summary>
    public Load(ReadOnlyMemory<double> samples) => _doubles = samples;

    /// <summary>32-bit samples.</summary>
    public Load(ReadOnlyMemory<float> samples) => _floats = samples;

    /// <summary>Cycles without an order. They count as one stage.</summary>
    public Load(LoadSpectrum spectrum) => Spectrum = spectrum;

    /// <summary>How long stages or a spectrum last. The duration of samples comes from their sample rate.</summary>
    /// <exception cref="InvalidInputException">The duration is not above 0, or the load is samples.</exception>
    public double? DurationSeconds
    {
        get;
        init => field = value is not { } seconds ? null
            : Samples.Length == 0 ? Guard.InRange(Guard.Positive(seconds, "duration_seconds"), 1e-9, 1e15, "duration_seconds")
            : throw new InvalidInputException("duration_seconds", $"Samples take their duration from the sample rate. Give that instead.");
    }

    internal LoadSpectrum? Spectrum { get; }

    /// <summary>The field that holds the load in the contract.</summary>
    internal string Field => Spectrum?.Kind switch
    {
        null => Stages.IsEmpty ? "samples" : "stages",
        SpectrumKinds.Histogram => "histogram",
        SpectrumKinds.Weibull => "weibull",
        _ => "psd",
    };

    internal ReadOnlyMemory<Stage> Stages { get; }

    internal Samples Samples => _floats.IsEmpty ? new Samples(_doubles.Span) : new Samples(_floats.Span);
}
