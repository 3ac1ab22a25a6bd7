namespace FatigueGrpc.Core.Curves;

/// <summary>
/// The parameters in which a curve is sought: usually the model's own, but others where those make its limits plain bounds.
/// </summary>
/// <param name="Parameters">The parameters that the search moves.</param>
/// <param name="Held">The value of each one that is held; null where it is free.</param>
/// <param name="Guesses">Where the search starts.</param>
/// <param name="CurveParameters">The model's own parameters from those.</param>
internal sealed record Parameterization(
    IReadOnlyList<ModelParameter> Parameters, double?[] Held, IEnumerable<double[]> Guesses, Func<double[], double[]> CurveParameters);
