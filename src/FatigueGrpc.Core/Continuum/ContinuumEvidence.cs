using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Continuum;

/// <summary>The scatter, tested ranges and uncertainty of a continuum curve. Null means unknown.</summary>
public sealed record ContinuumEvidence
{
    /// <summary>The standard deviation of log10 life about the curve.</summary>
    public double? ScatterLog10 { get; init; }

    /// <summary>The lives that the tests covered.</summary>
    public TestedRange? TestedRange { get; init; }

    /// <summary>The lowest mean stress among the tests in MPa, a compressive one counting as 0.</summary>
    public double? MinTestedMeanStress { get; init; }

    /// <summary>The highest mean stress among the tests in MPa.</summary>
    public double? MaxTestedMeanStress { get; init; }

    /// <summary>How many tests failed, and how many constants were fitted to them.</summary>
    public (int Failures, int FittedConstants)? Uncertainty { get; init; }

    /// <summary>The largest standard error of ln(fatigue limit) over the tested mean stresses.</summary>
    public double? FatigueLimitLogError { get; init; }

    internal ContinuumEvidence Checked()
    {
        Guard.NotNegative(FatigueLimitLogError ?? 0, "uncertainty.fatigue_limit_log_error");
        Guard.InRange(ScatterLog10 ?? 0, 0, 10, "scatter_log10");
        Guard.NotNegative(MinTestedMeanStress ?? 0, "min_tested_mean_stress_mpa");
        Guard.InRange(MaxTestedMeanStress ?? double.MaxValue, MinTestedMeanStress ?? 0, double.MaxValue, "max_tested_mean_stress_mpa");
        if (Uncertainty is var (failures, fitted))
        {
            Guard.InRange(fitted, 0, ContinuumConstants.Parameters.Length, "uncertainty.fitted_constants");
            Guard.InRange(failures, fitted + 1, int.MaxValue, "uncertainty.failures");
        }

        return this;
    }
}
