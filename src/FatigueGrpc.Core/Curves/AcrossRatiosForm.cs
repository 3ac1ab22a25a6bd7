namespace FatigueGrpc.Core.Curves;

/// <summary>How one set of parameters gives a model's curve at every ratio within a range.</summary>
/// <param name="Parameters">The shared parameters.</param>
/// <param name="Guesses">Typical values for a search to start from.</param>
/// <param name="RatiosAbove">The form holds for ratios above this one and below 1.</param>
/// <param name="CurveParameters">From the shared parameters, a curve's basis and its frequency in Hz, that curve's own parameters.</param>
/// <param name="UsesFrequency">Whether the frequency matters.</param>
internal sealed record AcrossRatiosForm(
    ModelParameter[] Parameters,
    double[][] Guesses,
    double RatiosAbove,
    Func<double[], CurveBasis, double, double[]> CurveParameters,
    bool UsesFrequency = false)
{
    public bool Covers(double? stressRatio) => stressRatio > RatiosAbove && stressRatio < 1;
}
