using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Client;

/// <summary>Builds the contract's stages and loads. Stresses are algebraic: tension is positive.</summary>
public static class Loads
{
    /// <summary>Equal cycles given by their highest stress and R = min/max. Zero cycles ask what remains at that level.</summary>
    public static Stage StageAtRatio(double maxStressMpa, double stressRatio, double cycles) =>
        new() { MaxStressMpa = maxStressMpa, StressRatio = stressRatio, Cycles = cycles };

    /// <summary>Equal cycles given by their highest and lowest stress. Zero cycles ask what remains at that level.</summary>
    public static Stage StageBetween(double maxStressMpa, double minStressMpa, double cycles) =>
        new() { MaxStressMpa = maxStressMpa, MinStressMpa = minStressMpa, Cycles = cycles };

    /// <summary>Equal cycles given by their stress range alone, for a piecewise curve that ignores the mean stress.</summary>
    public static Stage StageOfRange(double stressRangeMpa, double cycles) => new() { StressRangeMpa = stressRangeMpa, Cycles = cycles };

    /// <summary>A load of stages, in order.</summary>
    public static Load FromStages(params Stage[] stages) => FromStages(stages.AsEnumerable());

    /// <summary>A load of stages, in order.</summary>
    public static Load FromStages(IEnumerable<Stage> stages) => new() { Stages = new StageList { Stages = { stages } } };

    /// <summary>A load with a copy of the samples.</summary>
    public static Load FromSamples(ReadOnlySpan<double> samples)
    {
        var load = new Load { Samples = new Samples() };
        load.Samples.Doubles.AddRange(samples);
        return load;
    }

    /// <summary>A load with a copy of the samples, at half the size of doubles.</summary>
    public static Load FromSamples(ReadOnlySpan<float> samples)
    {
        var load = new Load { Samples = new Samples() };
        load.Samples.Floats.AddRange(samples);
        return load;
    }
}
