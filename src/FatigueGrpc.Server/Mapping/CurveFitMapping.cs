using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>The curves of one fitted material, as messages.</summary>
/// <param name="material">The material.</param>
/// <param name="bandConfidence">The level of the bands; null where no points are wanted.</param>
/// <param name="survivalProbabilities">Those of the survival curves of Sendeckyj's own fit; empty for the usual ones.</param>
internal sealed class CurveFitMapping(CurveMaterial material, double? bandConfidence, IReadOnlyList<double> survivalProbabilities)
{
    private readonly CurveEvaluator _evaluator = new(material);

    public static V1.ParameterEstimate ToMessage(ParameterEstimate estimate)
    {
        var message = new V1.ParameterEstimate
        {
            Name = estimate.Name,
            Value = estimate.Value,
            Interval = PointMapping.ToMessage(estimate.Interval),
            Held = estimate.Held,
        };
        estimate.StandardError.IfFinite(value => message.StandardError = value);
        return message;
    }

    /// <summary>The points at the lives at which laboratories report the fatigue strength.</summary>
    public static IEnumerable<V1.CurvePoint> FatigueStrengths(Func<double, CurvePoint> pointAt, Func<double, double?> slopeAt)
    {
        foreach (var cycles in (double[])[1e6, 1e7])
        {
            var message = PointMapping.ToMessage(pointAt(cycles));
            slopeAt(cycles).IfFinite(value => message.Slope = value);
            yield return message;
        }
    }

    public V1.CurveFit ToMessage(CurveFit fit)
    {
        var message = new V1.CurveFit
        {
            Failures = fit.Failures,
            Runouts = fit.Runouts,
            Parameters = { fit.Parameters.Select(ToMessage) },
            ScatterLog10 = ToMessage(fit.ScatterLog10),
            FatigueStrengths = { FatigueStrengths(cycles => _evaluator.ForLife(fit.Curve.StressRatio, cycles), fit.SlopeAt) },
            Regression = fit.Regression is { } line ? ToMessage(line) : null,
            AstmE739 = fit.AstmE739 is { } analysis ? ToMessage(analysis, fit) : null,
            EquivalentStrengths = fit.EquivalentStrengths is { } strengths ? ToMessage(strengths, fit) : null,
        };
        fit.Curve.StressRatio.IfFinite(value => message.StressRatio = value);
        fit.LogLikelihood.IfFinite(value => message.LogLikelihood = value);
        fit.Slope.IfFinite(value => message.Slope = value);
        fit.RmsLog10.IfFinite(value => message.RmsLog10 = value);
        fit.LeastValidExponent.IfFinite(value => message.LeastValidExponent = value);
        fit.StressErrorFromOtherRatios.IfFinite(value => message.StressErrorFromOtherRatios = value);
        if (bandConfidence is { } confidence)
        {
            var withBands = fit.Curve.Uncertainty is null ? point => point : _evaluator.Bands(fit.Curve.StressRatio, confidence);
            message.Points.AddRange(Points(fit).Select(withBands).Select(PointMapping.ToMessage));
        }

        return message;
    }

    private static V1.LifeRegression ToMessage(LifeRegression line) => new()
    {
        Intercept = line.Intercept,
        Slope = line.Slope,
        Scale = line.Scale,
        InterceptStandardError = line.InterceptStandardError,
        SlopeStandardError = line.SlopeStandardError,
    };

    private IEnumerable<CurvePoint> Points(CurveFit fit) =>
        fit.LivesToDraw().Select(cycles => _evaluator.ForLife(fit.Curve.StressRatio, cycles)).Where(point => point.PeakStress > 0);

    private V1.AstmE739 ToMessage(AstmE739 analysis, CurveFit fit)
    {
        // The standard allows no extrapolation.
        var band = bandConfidence is null ? [] : Points(fit).Where(point => !point.Extrapolated);
        var message = new V1.AstmE739
        {
            Intercept = ToMessage(analysis.Intercept),
            Slope = ToMessage(analysis.Slope),
            StandardDeviationLog10 = analysis.StandardDeviationLog10,
            Band = { band.Select(point => PointMapping.ToMessage(point with { ConfidenceCycles = analysis.Band(point.PeakStress) })) },
        };
        analysis.LackOfFitF.IfFinite(value => message.LackOfFitF = value);
        analysis.LackOfFitPValue.IfFinite(value => message.LackOfFitPValue = value);
        if (analysis.LinearityRejected is { } rejected)
        {
            message.LinearityRejected = rejected;
        }

        return message;
    }

    private V1.EquivalentStrengths ToMessage(EquivalentStrengths strengths, CurveFit fit) => new()
    {
        Alpha = strengths.Alpha,
        Beta = strengths.Beta,
        WeibullShape = strengths.WeibullShape,
        WeibullScaleMpa = strengths.WeibullScale,
        SurvivalCurves =
        {
            from probability in survivalProbabilities.Count > 0 ? survivalProbabilities : [0.95, 0.5, 0.05]
            select new V1.SurvivalCurve
            {
                SurvivalProbability = probability,
                Points =
                {
                    from cycles in fit.LivesToDraw()
                    select new V1.CurvePoint { Cycles = cycles, PeakStressMpa = strengths.PeakStress(probability, cycles) },
                },
            },
        },
    };
}
