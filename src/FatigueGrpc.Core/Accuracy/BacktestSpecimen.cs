using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>One variable-amplitude test: what it bore, and for how long.</summary>
public sealed class BacktestSpecimen
{
    /// <summary>Half a cycle. No life is observed below it, and a predicted life below it counts as this in a logarithm.</summary>
    internal const double ShortestLife = 0.5;

    private BacktestSpecimen(TestLoad load, double cycles, bool runout) =>
        (Load, Cycles, Runout) = (load, Guard.InRange(cycles, ShortestLife, Level.UnlimitedCycles, "cycles"), runout);

    /// <summary>All the cycles that it bore.</summary>
    public double Cycles { get; }

    /// <summary>It was stopped unbroken, so its life is longer than its cycles.</summary>
    public bool Runout { get; }

    internal TestLoad Load { get; }

    /// <summary>For stages applied once: the cycles observed in the last.</summary>
    internal double LastStageCycles { get; private init; }

    /// <summary>A test of stages applied once. The last one's cycles are those observed until the failure or the run-out.</summary>
    /// <exception cref="InvalidInputException">The stages have no cycles.</exception>
    public static BacktestSpecimen OfStages(IReadOnlyList<Stage> stages, bool runout = false)
    {
        var cycles = CyclesOf(stages, "stages", ShortestLife);
        var last = stages[^1];
        var load = new TestLoad(TestLoadKind.Stages, [.. stages.SkipLast(1), last.AsQuestion()], 0);
        return new(load, cycles, runout) { LastStageCycles = last.Cycles };
    }

    /// <summary>A test of stages applied again and again, for this many cycles in all.</summary>
    /// <exception cref="InvalidInputException">The stages or the test have no cycles.</exception>
    public static BacktestSpecimen OfRepeatedStages(IReadOnlyList<Stage> stages, double cycles, bool runout = false)
    {
        CyclesOf(stages, "repeated_stages", double.Epsilon);
        return new(new TestLoad(TestLoadKind.RepeatedStages, [.. stages], 0), cycles, runout);
    }

    /// <summary>A test under the backtest's spectrum, multiplied so that its highest stress is this, in MPa.</summary>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public static BacktestSpecimen OfSpectrumMax(double maxStress, double cycles, bool runout = false) =>
        new(new TestLoad(TestLoadKind.SpectrumMax, [], Guard.Finite(maxStress, "spectrum_max_stress_mpa")), cycles, runout);

    /// <summary>A test under the backtest's spectrum, multiplied by a scale above 0.</summary>
    /// <exception cref="InvalidInputException">A number is out of range.</exception>
    public static BacktestSpecimen OfSpectrumScale(double scale, double cycles, bool runout = false) =>
        new(new TestLoad(TestLoadKind.SpectrumScale, [], Guard.Positive(scale, "spectrum_scale")), cycles, runout);

    private static double CyclesOf(IReadOnlyList<Stage> stages, string field, double least) =>
        stages.Sum(stage => stage.Cycles) is var cycles && cycles >= least
            ? cycles
            : throw new InvalidInputException(
                field, $"The stages add up to {cycles} cycles. Give the cycles that the specimen bore in each.");
}
