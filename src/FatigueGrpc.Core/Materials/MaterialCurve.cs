using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>One tested curve of a material.</summary>
/// <param name="Curve">Life against peak stress.</param>
public sealed record MaterialCurve(SnCurve Curve)
{
    /// <summary>R = min/max of its cycles; null where the tests gave none.</summary>
    public double? StressRatio { get; init; }

    /// <summary>The exponent n of the damage function; null for the least valid one.</summary>
    public double? DamageExponent { get; init; }

    /// <summary>The standard deviation of log10 life about the curve.</summary>
    public double? ScatterLog10 { get; init; }

    /// <summary>The lives that the tests covered.</summary>
    public TestedRange? TestedRange { get; init; }

    /// <summary>How lives scatter about the curve.</summary>
    public ScatterDistribution ScatterDistribution { get; init; }

    /// <summary>What the fit left uncertain; null for a curve that was not fitted by likelihood.</summary>
    public CurveUncertainty? Uncertainty { get; init; }

    /// <summary>Whether the curve is a fit's best guess, with no allowance for its uncertainty.</summary>
    internal bool IsEstimate { get => field || Uncertainty is not null; private init; }

    /// <summary>The confidence and prediction bands at a two-sided level, such as 0.95.</summary>
    /// <exception cref="InvalidInputException">The curve lacks its scatter or its uncertainty.</exception>
    public LifeBands Bands(double confidence)
    {
        var scatter = RequireScatter("A band");
        var (curve, uncertainty) = RequireUncertainty("A band", "ask for no band");
        return new LifeBands(curve, uncertainty, scatter, ScatterDistribution, Guard.Probability(confidence, "confidence"));
    }

    /// <summary>The design curve in place of this median one: at each stress, a one-sided tolerance bound on the life.</summary>
    /// <exception cref="InvalidInputException">The curve lacks what the bound needs.</exception>
    public MaterialCurve ForDesign(Reliability reliability)
    {
        var scatter = RequireScatter("A survival probability");
        var quantile = ScatterDistribution.Outlived(reliability.SurvivalProbability);
        var shift = reliability.Confidence is { } confidence
            ? ToleranceShift(scatter * CurveMath.Ln10, quantile, confidence)
            : DesignShift.Constant(-quantile * scatter * CurveMath.Ln10);

        // Only given numbers identify the curve: computed ones could differ in their last digit between machines.
        double[] evidence = reliability.Confidence is { } level
            ? [level, Uncertainty!.DegreesOfFreedom, .. Uncertainty.RelativeCovariance]
            : [];
        var design = new DesignCurve(
            Curve, shift, [.. Curve.Constants, reliability.SurvivalProbability, scatter, (int)ScatterDistribution, .. evidence]);

        double Moved(double cycles) => Math.Exp(Math.Clamp(design.LogLifeFor(Math.Log(cycles)), -700, 700));

        return new MaterialCurve(design)
        {
            StressRatio = StressRatio,
            DamageExponent = DamageExponent,
            IsEstimate = IsEstimate && reliability.Confidence is null,
            TestedRange = TestedRange is { } range ? new TestedRange(Moved(range.MinCycles), Moved(range.MaxCycles)) : null,
        };
    }

    private DesignShift ToleranceShift(double scatter, double quantile, double confidence)
    {
        var (curve, uncertainty) = RequireUncertainty("A confidence", "leave the confidence out to take the curve as exact");
        var (error, sample) = (new CurveError(curve, uncertainty), uncertainty.Sample);

        // Next to the strength a curve has no error, which is slow to integrate. This floor adds 2 % to the allowance for few tests there.
        var leastVariance = 0.04 * quantile * quantile * sample.ScatterVariance;

        // The part of the fitted life that moves with the fitted scatter is split off, which leaves a noncentral t.
        double ShiftAt(double stress)
        {
            var (variance, withScatter) = error.At(stress);
            var coupling = withScatter / sample.ScatterVariance;
            var spread = Math.Sqrt(Math.Max(leastVariance, variance - (coupling * withScatter)));
            return double.IsFinite(spread + coupling)
                ? scatter * (coupling + (sample.Inflation * SmallSample.Quantile(sample.Freedom, -quantile - coupling, spread, confidence)))
                : double.NaN;
        }

        var tested = TestedRange ?? throw new InvalidInputException(
            "tested_range", $"A confidence needs the tested range. Keep the tested_range that the fit wrote into the material.");
        return DesignShift.Following(curve, new Interval(Math.Log(tested.MinCycles), Math.Log(tested.MaxCycles)), ShiftAt)
            ?? throw new InvalidInputException(
                "uncertainty", $"The tests set no bound on this curve. Add tests, or fit a model with fewer parameters.");
    }

    private double RequireScatter(string asked) => ScatterLog10
        ?? throw new InvalidInputException("scatter_log10", $"{asked} needs the curve's scatter. Give it, or fit the curve from tests.");

    private (ModelCurve Curve, CurveUncertainty Uncertainty) RequireUncertainty(string asked, string remedy) =>
        Curve is ModelCurve curve && Uncertainty?.Size == curve.Parameters.Count + 1
            ? (curve, Uncertainty)
            : throw new InvalidInputException(
                "uncertainty", $"{asked} needs to know how many tests the curve is based on. Fit it from tests by likelihood, or {remedy}.");
}
