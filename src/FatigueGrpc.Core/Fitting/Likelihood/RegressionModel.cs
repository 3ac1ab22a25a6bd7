using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>Fills in the median ln N of each test for these parameters; false where they give no curve.</summary>
internal delegate bool LifePredictor(double[] parameters, TestPoint[] points, double[] logLives);

/// <summary>Anything that gives each test a life from a few parameters.</summary>
/// <param name="Parameters">Those parameters.</param>
/// <param name="Held">The value of each one that is held; null where it is free.</param>
/// <param name="Predict">The lives.</param>
internal sealed record RegressionModel(IReadOnlyList<ModelParameter> Parameters, double?[] Held, LifePredictor Predict)
{
    /// <summary>The indices of the parameters that a search moves.</summary>
    public int[] Free { get; } = FreeOf(Parameters, Held);

    public static int[] FreeOf(IReadOnlyList<ModelParameter> parameters, double?[] held) =>
        [.. Enumerable.Range(0, held.Length).Where(index => held[index] is null && parameters[index].Scale != ParameterScale.Unfitted)];

    /// <summary>The model in which each test lies on the curve of its group. Points should come in order of group and stress.</summary>
    public static RegressionModel OfCurves(
        IReadOnlyList<ModelParameter> parameters, double?[] held, Func<double[], int, ModelCurve?> curveOfGroup) =>
        new(parameters, held, (values, points, logLives) => FromCurves(values, points, logLives, curveOfGroup));

    private static bool FromCurves(double[] values, TestPoint[] points, double[] logLives, Func<double[], int, ModelCurve?> curveOfGroup)
    {
        ModelCurve? curve = null;
        for (var i = 0; i < points.Length; i++)
        {
            var continues = i > 0 && points[i].Group == points[i - 1].Group;
            curve = continues ? curve : curveOfGroup(values, points[i].Group);
            if (curve is null || (!points[i].Runout && points[i].Stress <= curve.LowestDescribedStress))
            {
                return false;
            }

            logLives[i] = continues && points[i].Stress == points[i - 1].Stress ? logLives[i - 1] : curve.LogLife(points[i].Stress);
        }

        return true;
    }
}
