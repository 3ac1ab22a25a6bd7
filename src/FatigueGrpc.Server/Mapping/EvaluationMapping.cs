using FatigueGrpc.Core;
using FatigueGrpc.Core.Continuum;
using FatigueGrpc.Core.Materials;
using Google.Protobuf.Collections;

namespace FatigueGrpc.Server.Mapping;

/// <summary>One EvaluateCurve call, from request to response.</summary>
internal sealed class EvaluationMapping(Material material, V1.EvaluateCurveRequest request, CancellationToken cancellation)
{
    private const int MostPoints = 10_000;
    private const int MostLines = 100;

    private readonly CurveEvaluator _evaluator = new(material);

    // Among them is the one that limits what a design life near the fatigue limit means.
    private IEnumerable<Warning> ContinuumWarnings => material is ContinuumMaterial ? material.Warnings : [];

    public static V1.EvaluateCurveResponse Evaluate(Material material, V1.EvaluateCurveRequest request, CancellationToken cancellation)
    {
        if (request.Reliability is not { } message)
        {
            return new EvaluationMapping(material, request, cancellation).Answer();
        }

        if (request.HasBandConfidence)
        {
            throw new InvalidInputException(
                "band_confidence", $"Bands lie around the median curve. Ask for them or for a design life, not for both.");
        }

        var reliability = InvalidInputException.Within("reliability", () => CurveMapping.ToCore(message));
        return new EvaluationMapping(InvalidInputException.Within("material", () => material.ForDesign(reliability)), request, cancellation)
            .Answer();
    }

    private V1.EvaluateCurveResponse Answer()
    {
        var asksPoints = request.Cycles.Count + request.PeakStressMpa.Count + request.AmplitudeMpa.Count > 0;
        var asksOthers = request.ConstantLifeCycles.Count + request.FatigueLimitMeanStressMpa.Count > 0;
        var points = asksOthers && !asksPoints ? [] : request.HasMeanStressMpa ? AtMean(!asksPoints) : AtRatio(!asksPoints);
        return new V1.EvaluateCurveResponse
        {
            Points = { points.Select(PointMapping.ToMessage) },
            ConstantLifeLines = { Each(request.ConstantLifeCycles, "constant_life_cycles", Line, MostLines) },
            FatigueLimits =
            {
                Each(request.FatigueLimitMeanStressMpa, "fatigue_limit_mean_stress_mpa", x => ContinuumMapping.FatigueLimit(material, x)),
            },
            Warnings = { _evaluator.Warnings.Concat(ContinuumWarnings).Select(WarningMapping.ToMessage) },
        };
    }

    private IEnumerable<CurvePoint> AtRatio(bool sweep)
    {
        var ratio = _evaluator.CheckRatio(request.HasStressRatio ? request.StressRatio : null);
        var withBands = request.HasBandConfidence ? _evaluator.Bands(ratio, request.BandConfidence) : point => point;
        IEnumerable<CurvePoint> points =
        [
            .. sweep ? _evaluator.Sweep((evaluator, cycles) => evaluator.ForLife(ratio, cycles)) : [],
            .. Each(request.Cycles, "cycles", cycles => _evaluator.ForLife(ratio, cycles)),
            .. Each(request.PeakStressMpa, "peak_stress_mpa", peak => _evaluator.AtPeak(ratio, peak)),
            .. Each(request.AmplitudeMpa, "amplitude_mpa", amplitude => _evaluator.AtAmplitude(ratio, amplitude)),
        ];
        return points.Select(withBands);
    }

    private IEnumerable<CurvePoint> AtMean(bool sweep)
    {
        if (request.PeakStressMpa.Count > 0 || request.HasBandConfidence)
        {
            throw new InvalidInputException(
                request.HasBandConfidence ? "band_confidence" : "peak_stress_mpa",
                $"This needs a stress ratio instead of a mean stress. At a mean stress, give amplitudes or lives.");
        }

        var mean = _evaluator.CheckMean(request.MeanStressMpa);
        return
        [
            .. sweep ? _evaluator.Sweep((evaluator, cycles) => evaluator.ForLifeAtMean(mean, cycles)) : [],
            .. Each(request.Cycles, "cycles", cycles => _evaluator.ForLifeAtMean(mean, cycles)),
            .. Each(request.AmplitudeMpa, "amplitude_mpa", amplitude => _evaluator.AtMean(mean, amplitude)),
        ];
    }

    private V1.ConstantLifeLine Line(double cycles) =>
        new() { Cycles = cycles, Points = { _evaluator.ConstantLife(cycles).Select(PointMapping.ToMessage) } };

    private T[] Each<T>(RepeatedField<double> values, string field, Func<double, T> answer, int most = MostPoints) => values.Count > most
        ? throw new InvalidInputException(field, $"There are {values.Count} values. Give at most {most} in one call.")
        : FieldPaths.MapEach(values, field, value =>
        {
            LongWork.Check(cancellation);
            return answer(value);
        });
}
