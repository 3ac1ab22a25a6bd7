using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;

namespace FatigueGrpc.Core.Fitting.Methods;

/// <summary>The maximum-likelihood curve of any model through one series.</summary>
internal static class LikelihoodFit
{
    public static int FreeParameters(FitOptions options) => LifeModel.FreeOf(options.Model.Parameters, options.Held(options.Model.Parameters)).Length;

    public static CurveFit Run(TestSeries series, FitOptions options, CancellationToken cancellation)
    {
        var model = options.Model;
        var estimate = Search(series, options, cancellation);
        var indices = Enumerable.Range(0, model.Parameters.Count);
        var uncertainty = estimate.Uncertainty(model, [.. indices.Select(row => indices.Select(column => row == column ? 1.0 : 0).ToArray())]);
        var curve = model.Create(estimate.Values, series.Basis);
        var axis = options.HeldParameters.Count == 0 ? model.LinearIn : null;
        var suitsE739 = options.ScatterDistribution == ScatterDistribution.Lognormal && series.Failures.Length == series.Points.Length;
        return new CurveFit(series, curve, options.ScatterDistribution, (estimate, uncertainty), estimate.LogLives)
        {
            Parameters = estimate.Parameters(),
            Regression = axis is null ? null : LifeRegression.Of(series, curve, axis.Value, options.ScatterDistribution),
            AstmE739 = axis is null || !suitsE739 ? null : new AstmE739(series, axis.Value, options.Confidence),
        };
    }

    public static Estimate Search(TestSeries series, FitOptions options, CancellationToken cancellation)
    {
        var model = options.Model;
        var lives = LifeModel.OfCurves(model.Parameters, options.Held(model.Parameters), (values, _) => model.TryCreate(values, series.Basis));
        var remedy = options.HeldParameters.Count > 0
            ? "Check the held parameters: a fatigue limit must lie below every failure."
            : "Choose another model.";
        return LikelihoodSearch.Run(lives, series.Points, options, model.Guesses!(series.Sample), cancellation) is { ScatterLog10: <= 10 } estimate
            ? estimate
            : throw new InvalidInputException("tests", $"No {model} curve was found that gives every test{series.Where} a fitting life. {remedy}");
    }
}
