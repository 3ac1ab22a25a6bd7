namespace FatigueGrpc.Core.Curves;

/// <summary>One number in a model's equation, and the values that it may take.</summary>
public sealed class ModelParameter
{
    private ModelParameter(string name, double lowest, double highest, ParameterScale scale) =>
        (Name, Lowest, Highest, Scale) = (name, lowest, highest, scale);

    /// <summary>Its snake_case name, with its unit where it has one.</summary>
    public string Name { get; }

    /// <summary>The lowest value allowed.</summary>
    public double Lowest { get; }

    /// <summary>The highest value allowed.</summary>
    public double Highest { get; }

    internal ParameterScale Scale { get; }

    /// <summary>Whether its confidence interval needs the profile likelihood.</summary>
    internal bool HasSkewedLikelihood { get; private init; }

    internal static ModelParameter Between(string name, double lowest, double highest) => new(name, lowest, highest, ParameterScale.Linear);

    internal static ModelParameter Real(string name) => Between(name, -Cycle.StressLimit, Cycle.StressLimit);

    internal static ModelParameter Positive(string name, double lowest = 1e-100, double highest = 1e100) =>
        new(name, lowest, highest, ParameterScale.Logarithmic);

    internal static ModelParameter Negative(string name, double lowest = -1e100, double highest = -1e-100) =>
        new(name, lowest, highest, ParameterScale.Logarithmic);

    internal static ModelParameter PositiveExponent(string name) => Positive(name, 1e-6, 1e3);

    internal static ModelParameter NegativeExponent(string name) => Negative(name, -1e3, -1e-6);

    internal static ModelParameter FatigueLimit(string name = "fatigue_limit_mpa") =>
        new(name, 0, Cycle.StressLimit, ParameterScale.FatigueLimit);

    /// <summary>A number that a fit takes from its first guess and never moves.</summary>
    internal static ModelParameter Anchor(string name, double lowest, double highest) =>
        new(name, lowest, highest, ParameterScale.Unfitted);

    internal ModelParameter Skewed() => new(Name, Lowest, Highest, Scale) { HasSkewedLikelihood = true };

    /// <summary>A step for a difference quotient at this value.</summary>
    internal double StepAt(double value) => 1e-7 * Math.Max(Scale == ParameterScale.Logarithmic ? 0 : 1, Math.Abs(value));

    internal bool Allows(double value) => value >= Lowest && value <= Highest;
}

/// <summary>How a search moves a parameter.</summary>
internal enum ParameterScale
{
    Linear,
    Logarithmic,

    /// <summary>By the logarithm of its distance below the lowest stress at which a test failed.</summary>
    FatigueLimit,
    Unfitted,
}
