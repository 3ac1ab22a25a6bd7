namespace FatigueGrpc.Core.Materials;

/// <summary>Asks for design lives in place of median ones.</summary>
public sealed record Reliability
{
    /// <summary>The life that a share of parts outlives, and how sure that is given the number of tests.</summary>
    public Reliability(double survivalProbability, double? confidence = null)
    {
        SurvivalProbability = Guard.Probability(survivalProbability, "survival_probability");
        Confidence = confidence is { } given ? Guard.Probability(given, "confidence") : null;
    }

    /// <summary>The share of parts that should outlive the answer.</summary>
    public double SurvivalProbability { get; }

    /// <summary>How sure that share should be. Null takes the curve as exact.</summary>
    public double? Confidence { get; }
}
