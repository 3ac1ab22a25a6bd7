using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>One model's place in a comparison.</summary>
/// <param name="Model">The model.</param>
/// <param name="Method">Likelihood, or across ratios.</param>
public sealed record ModelScore(CurveModel Model, FitMethod Method)
{
    /// <summary>The fit; null where there is none, and the figures are then null too.</summary>
    public MaterialFit? Fit { get; init; }

    /// <summary>Why it could not be fitted.</summary>
    public string? NotFittedReason { get; init; }

    /// <summary>Warnings about this model's fit, without those about the tests.</summary>
    public IReadOnlyList<Warning> Warnings => Fit?.FitWarnings ?? [];

    /// <summary>
    /// Akaike's information criterion, corrected for the number of tests; null where they are too few for it. Lower is better.
    /// </summary>
    public double? Aicc { get; init; }

    /// <summary>How far that is above the best.</summary>
    public double? DeltaAicc { get; init; }

    /// <summary>The log-likelihood of the density of log10 life, summed over the ratios.</summary>
    public double? LogLikelihood { get; init; }

    /// <summary>The fitted numbers, over all ratios, scatters included.</summary>
    public int? ParameterCount { get; init; }

    /// <summary>The root mean square of log10(observed / fitted life) over the failures.</summary>
    public double? RmsLog10 { get; init; }

    /// <summary>The same, with each failure predicted by a fit without it; null where such a fit gives one no finite life.</summary>
    public double? CrossValidatedRmsLog10 { get; init; }
}
