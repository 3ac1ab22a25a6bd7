using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Materials;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Continuum;

/// <summary>A material given by one continuum-damage curve for every mean stress.</summary>
public sealed class ContinuumMaterial : Material
{
    // A mean within this share of the amplitude of a tested one is that one: R = −1 ± 0.02.
    private const double MeanTolerance = 0.01;

    // A twentieth of the fitted limit is as good as none.
    private const double LargestLimitMargin = 3;

    /// <summary>A material from its constants.</summary>
    /// <exception cref="InvalidInputException">A number is out of its range.</exception>
    public ContinuumMaterial(Strengths strengths, ContinuumConstants constants, ContinuumEvidence? evidence = null)
        : base(strengths)
    {
        Curve = new ContinuumCurve(constants, strengths.Tensile);
        Evidence = (evidence ?? new ContinuumEvidence()).Checked();
        if (constants.FatigueLimit >= strengths.Tensile)
        {
            throw new InvalidInputException(
                "fatigue_limit_mpa",
                $"{constants.FatigueLimit} is not below the tensile strength of {strengths.Tensile}. Give both in MPa.");
        }
    }

    /// <summary>The curve.</summary>
    public ContinuumCurve Curve { get; }

    /// <summary>Its scatter, tested ranges and uncertainty.</summary>
    public ContinuumEvidence Evidence { get; }

    /// <inheritdoc/>
    public override bool HasScatter => Evidence.ScatterLog10 is not null;

    /// <inheritdoc/>
    public override IReadOnlyList<Warning> Warnings => [.. FindWarnings()];

    internal override IEnumerable<double> KinkRatios => [-1, StressRatioOfMean(-MeanTolerance)];

    private bool IsDesign { get; init; }

    private bool HasLoweredLimit { get; init; }

    /// <inheritdoc/>
    public override Level LevelOf(Cycle cycle)
    {
        var strengths = Strengths!.Value;
        var peak = strengths.PeakOf(cycle);
        var share = peak / strengths.StrengthFor(cycle);
        var restsOnAssumption = share >= 1 && cycle.Mean < 0 && strengths.CompressiveIsAssumed;
        return new Level
        {
            Cycle = cycle,
            PeakStress = peak,
            StressShare = share,
            LogLife = share >= 1 ? double.NegativeInfinity : IsRipple(cycle, strengths) ? double.PositiveInfinity : Curve.LogLife(cycle),
            ScatterLog10 = Evidence.ScatterLog10 ?? 0,
            Tested = TestedLives.Of(Evidence.TestedRange),
            Assumptions = AssumptionsOf(cycle) | (restsOnAssumption ? LifeAssumptions.AssumedCompressiveStrength : LifeAssumptions.None),
        };
    }

    /// <summary>
    /// Shortens every life by one factor. With a confidence, the fatigue limit of a fitted curve is lowered to its confidence bound too;
    /// otherwise it stays the median one. A warning says which.
    /// </summary>
    /// <exception cref="InvalidInputException">The material lacks its scatter or, for a confidence, its sample.</exception>
    public override ContinuumMaterial ForDesign(Reliability reliability)
    {
        var scatter = Evidence.ScatterLog10 ?? throw new InvalidInputException(
            "continuum.scatter_log10", $"A survival probability needs the curve's scatter. Give it, or fit the curve from tests.");
        var quantile = Normal.InvCDF(0, 1, reliability.SurvivalProbability);
        var shift = scatter * (reliability.Confidence is { } confidence ? ToleranceFactor(quantile, confidence) : quantile);
        var limit = LowerFatigueLimit(reliability.Confidence);
        var constants = Curve.Constants with
        {
            Log10C = Curve.Constants.Log10C - shift,
            FatigueLimit = limit ?? Curve.Constants.FatigueLimit,
        };
        return Math.Abs(shift) < 100
            ? new ContinuumMaterial(Strengths!.Value, constants, Moved(Evidence, shift))
            {
                IsDesign = true,
                HasLoweredLimit = limit is not null,
                Traits = Traits,
            }
            : throw new InvalidInputException(
                "continuum.uncertainty", $"The tests are too few to give a bound for this curve. Add tests, or hold some constants.");
    }

    internal static bool HasCompressiveMean(Cycle cycle) => cycle.Mean < -MeanTolerance * cycle.Amplitude;

    internal override void WriteIdentity(BinaryWriter writer)
    {
        writer.Write("continuum");
        Array.ForEach(Curve.Constants.ToArray(), constant => writer.WriteOptional(constant));
    }

    private static double StressRatioOfMean(double meanOverAmplitude) => (meanOverAmplitude - 1) / (meanOverAmplitude + 1);

    private static ContinuumEvidence Moved(ContinuumEvidence evidence, double shift) => evidence with
    {
        ScatterLog10 = null,
        TestedRange = evidence.TestedRange is { } range
            ? new TestedRange(range.MinCycles / Math.Pow(10, shift), range.MaxCycles / Math.Pow(10, shift))
            : null,
    };

    // Near the limit the life depends far more on the limit than on any other constant, so no factor on life alone is safe there.
    private double? LowerFatigueLimit(double? confidence)
    {
        if (confidence is not (> 0.5 and { } level) || Evidence is not { FatigueLimitLogError: { } error, Uncertainty: { } counts })
        {
            return null;
        }

        var sample = SmallSample.Of(0.5 / counts.Failures, counts.FittedConstants);
        var margin = error * sample.Inflation * SmallSample.Quantile(sample.Freedom, 0, 1, level);
        return Math.Max(1 / Cycle.StressLimit, Curve.Constants.FatigueLimit * Math.Exp(-Math.Min(margin, LargestLimitMargin)));
    }

    // The fitted life's variance is taken as its mean over the tests: the scatter's, times fitted constants over failures.
    private double ToleranceFactor(double quantile, double confidence)
    {
        var (failures, fitted) = Evidence.Uncertainty ?? throw new InvalidInputException(
            "continuum.uncertainty",
            $"A confidence needs the number of tests behind the curve. Fit it from tests, or leave the confidence out.");
        var sample = SmallSample.Of(0.5 / failures, fitted);
        return sample.Inflation * SmallSample.Quantile(sample.Freedom, quantile, Math.Sqrt((double)fitted / failures), confidence);
    }

    private LifeAssumptions AssumptionsOf(Cycle cycle)
    {
        var tolerance = MeanTolerance * cycle.Amplitude;
        var mean = Math.Max(0, cycle.Mean);
        return HasCompressiveMean(cycle) ? LifeAssumptions.CompressiveMean | LifeAssumptions.UntestedRatio
            : mean + tolerance < Evidence.MinTestedMeanStress || mean - tolerance > Evidence.MaxTestedMeanStress
                ? LifeAssumptions.UntestedRatio
            : LifeAssumptions.None;
    }

    private IEnumerable<Warning> FindWarnings()
    {
        if (Curve.Constants.Kappa + Curve.Constants.Beta + 1 < 0)
        {
            yield return new Warning(
                "life_rises_with_mean",
                $"Kappa is below -(beta + 1), so well above the fatigue limit a higher mean stress lengthens the life. Check kappa.",
                "material.continuum.kappa");
        }

        if (Curve.Constants.Eta > 1)
        {
            yield return new Warning(
                "life_rises_with_mean",
                $"Eta is above 1, so a small tensile mean stress can raise the fatigue limit. Check eta.",
                "material.continuum.eta");
        }

        if (HasLoweredLimit)
        {
            yield return new Warning(
                "median_fatigue_limit",
                $"The design curve uses a lower confidence bound of the median fatigue limit, but does not allow for the scatter of that limit between parts. Near the limit, apply a safety factor to the stress.");
        }
        else if (IsDesign)
        {
            yield return new Warning(
                "median_fatigue_limit",
                $"The design curve keeps the median fatigue limit, so near or below that limit it is less safe than the stated probability. Apply a safety factor to the stress there.");
        }
    }
}
