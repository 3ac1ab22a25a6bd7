using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting.Likelihood;

namespace FatigueGrpc.Core.Fitting.Methods;

/// <summary>The maximum-likelihood curve of any model through one series.</summary>
internal static class LikelihoodFit
{
    public static int FreeParameters(FitOptions options) =>
        RegressionModel.FreeOf(options.Model.Parameters, options.Held(options.Model.Parameters)).Length;

    public static CurveFit Run(TestSeries series, FitOptions options, CancellationToken cancellation)
    {
        var (model, held) = (options.Model, options.Held(options.Model.Parameters));
        var form = model.Search!(series.Sample, held);
        var estimate = Search(series, form, options, cancellation);
        var curve = model.Create(form.CurveParameters(estimate.Values), series.Basis);
        var uncertainty = estimate.Uncertainty(model, form.CurveParameters);
        var axis = options.HeldParameters.Count == 0 ? model.LinearIn : null;
        var suitsE739 = options.ScatterDistribution == ScatterDistribution.Lognormal && series.Failures.Length == series.Points.Length;
        return new CurveFit(series, curve, options.ScatterDistribution, (estimate, uncertainty), estimate.LogLives)
        {
            Parameters = form.Parameters == model.Parameters
                ? estimate.Parameters()
                : Restated(curve, RegressionModel.FreeOf(model.Parameters, held), uncertainty, estimate.ScatterLog10, options.Confidence),
            Regression = axis is null ? null : LifeRegression.Of(series, curve, axis.Value, options.ScatterDistribution),
            AstmE739 = axis is null || !suitsE739 ? null : new AstmE739(series, axis.Value, options.Confidence),
        };
    }

    private static LikelihoodEstimate Search(TestSeries series, Parameterization form, FitOptions options, CancellationToken cancellation)
    {
        var lives = RegressionModel.OfCurves(
            form.Parameters, form.Held, (values, _) => options.Model.TryCreate(form.CurveParameters(values), series.Basis));
        var remedy = options.HeldParameters.Count > 0
            ? "Check the held parameters: a fatigue limit must lie below every failure."
            : "Choose another model.";
        return MaximumLikelihood.Fit(lives, series.Points, options, form.Guesses, cancellation) is { ScatterLog10: <= 10 } estimate
            ? estimate
            : throw new InvalidInputException("tests", $"No {options.Model} curve was found that suits every test{series.Where}. {remedy}");
    }

    private static ParameterEstimate[] Restated(
        ModelCurve curve, int[] free, CurveUncertainty uncertainty, double scatter, double confidence)
    {
        var reach = uncertainty.Sample.CriticalValue(confidence);
        return
        [
            .. curve.Model.Parameters.Select((parameter, index) => !free.Contains(index)
                ? new ParameterEstimate(parameter.Name, curve.Parameters[index]) { Held = true }
                : ParameterEstimate.Symmetric(
                    parameter.Name, curve.Parameters[index], scatter * Math.Sqrt(uncertainty[index, index]), reach)),
        ];
    }
}
