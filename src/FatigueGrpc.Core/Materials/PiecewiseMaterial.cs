using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Materials;

/// <summary>A material given by one piecewise S-N curve, as in a design code or a handbook. It needs no strength.</summary>
public sealed class PiecewiseMaterial : Material
{
    /// <summary>The 90 % and the 10 % quantile of a normal distribution lie this many standard deviations apart.</summary>
    internal const double DeviationsPerScatterRatio = 2.5631031310892007;

    // From R = −1 to about R = −0.8, as a difference of mean shares.
    private const double NotableMeanShare = 0.1;

    // The standard deviations from the median to either end of a 90 % range.
    private const double RangeDeviations = 1.6448536269514722;

    private readonly Func<double, double>? _amplitudeAtCurveRatio;

    /// <summary>A material from its curve. With strengths, a peak that reaches them is an overload.</summary>
    /// <exception cref="InvalidInputException">A constant is missing, out of range or out of order.</exception>
    public PiecewiseMaterial(PiecewiseCurve curve, Strengths? strengths = null)
        : base(strengths)
    {
        Curve = PiecewiseChecks.Checked(curve with { Knees = [.. curve.Knees] });
        Lines = new PiecewiseLines(Curve);
        _amplitudeAtCurveRatio = curve.MeanStress?.AmplitudeAt(MeanOverAmplitude);
        LifeDeviation = (Log10Of(curve.LifeScatter) ?? (curve.Slope * Log10Of(curve.StressScatter))) / DeviationsPerScatterRatio;
    }

    /// <summary>The constants.</summary>
    public PiecewiseCurve Curve { get; }

    /// <inheritdoc/>
    public override bool HasScatter =>
        LifeDeviation is not null && Curve is { Origin: not CurveOrigin.DesignCode, StandardDeviationsBelowMean: 0 };

    /// <inheritdoc/>
    public override IReadOnlyList<Warning> Warnings => field ??= Curve.Origin switch
    {
        CurveOrigin.DesignCode => [new(
            "transcribed_curve",
            $"{SourceSentence}{VariantSentence}The constants are transcribed from public sources. Confirm them against the standard that governs the job.")],
        CurveOrigin.Estimate => [new(
            "estimated_curve", $"{SourceSentence}The curve is an estimate, not a result of fatigue tests. Confirm it by tests.")],
        _ => [],
    };

    internal PiecewiseLines Lines { get; }

    /// <summary>The thickness correction times the safety factor. It multiplies every range, and no mean.</summary>
    internal double RangeFactor { get; private init; } = 1;

    /// <summary>The standard deviation of log10 life about a median curve; 0 for any other.</summary>
    internal double ScatterLog10 => HasScatter ? LifeDeviation!.Value : 0;

    /// <summary>Null unless this is a median curve with a scatter, and with a knee or a cut-off.</summary>
    internal FatigueLimitScatter? LimitScatter => field ??= HasScatter && Lines.Corners.Count > 0
        ? new(new(Shifted(RangeDeviations, lifeFactor: 1)), new(Shifted(-RangeDeviations, lifeFactor: 1)))
        : null;

    /// <summary>The range at the constant-amplitude fatigue limit, which no variant of Miner's rule moves.</summary>
    internal double? ConstantAmplitudeLimit => Curve.ConstantAmplitudeLimitCycles is { } cycles
        ? (Curve.MinerVariant == MinerVariant.AsGiven ? Lines : new(Curve with { MinerVariant = MinerVariant.AsGiven })).RangeAt(cycles)
        : null;

    internal TestedLives TestedLives => TestedLives.Of(Curve.TestedRange);

    internal override IEnumerable<double> KinkRatios => [];

    private double? LifeDeviation { get; }

    private double StressDeviation =>
        (Log10Of(Curve.StressScatter) / DeviationsPerScatterRatio) ?? (LifeDeviation!.Value / Curve.Slope);

    private double MeanOverAmplitude => (1 + Curve.StressRatio) / (1 - Curve.StressRatio);

    private string SourceSentence => Curve.Source.Length == 0 ? string.Empty : $"{Curve.Source.TrimEnd('.')}. ";

    private string VariantSentence => Curve.MinerVariant switch
    {
        MinerVariant.Original => "The standard's curve is changed to Miner original: no damage below the knee. ",
        MinerVariant.Elementary when Curve.Knees.Count > 0 => "The standard's curve is changed to Miner elementary: no knee. ",
        MinerVariant.Haibach when Curve.Knees.Any(knee => knee.Slope != (2 * Curve.Slope) - 1) =>
            "The standard's curve is changed to Haibach's variant: the slope 2m - 1 below the knee. ",
        _ => string.Empty,
    };

    /// <inheritdoc/>
    public override Level LevelOf(Cycle cycle)
    {
        var peak = Strengths?.PeakOf(cycle) ?? Math.Max(cycle.Max, -cycle.Min);
        var share = peak / (Strengths?.StrengthFor(cycle) ?? double.PositiveInfinity);
        var restsOnAssumption = share >= 1 && cycle.Mean < 0 && Strengths is { CompressiveIsAssumed: true };
        return new Level
        {
            Cycle = cycle,
            PeakStress = peak,
            StressShare = share,
            LogLife = share >= 1 ? double.NegativeInfinity : Lines.LogLife(EffectiveRange(cycle.Range, cycle.Mean)),
            ScatterLog10 = ScatterLog10,
            Tested = TestedLives,
            Assumptions = restsOnAssumption ? LifeAssumptions.AssumedCompressiveStrength : LifeAssumptions.None,
        };
    }

    /// <inheritdoc/>
    public override Level LevelOf(double stress) => throw new InvalidInputException(
        "min_stress_mpa",
        $"The cycle has only its maximum. Give its min_stress_mpa or its stress_ratio as well, or give its stress_range_mpa instead.");

    /// <summary>Shifts the knee by both scatters and keeps the slopes.</summary>
    /// <exception cref="InvalidInputException">The curve has no scatter, or a confidence is asked for.</exception>
    public override PiecewiseMaterial ForDesign(Reliability reliability)
    {
        var lifeDeviation = LifeDeviation ?? throw (Curve.Origin == CurveOrigin.DesignCode
            ? new InvalidInputException(
                "piecewise.origin",
                $"A design code's curve is a lower bound already, and this one gives no scatter. Leave the survival probability out.")
            : new InvalidInputException(
                "piecewise.life_scatter", $"A survival probability needs the curve's scatter. Give TN or TS, or fit the curve from tests."));
        if (reliability.Confidence is not null)
        {
            throw new InvalidInputException(
                "piecewise", $"A piecewise curve does not record how many tests it is based on. Leave the confidence out.");
        }

        var deviations = Normal.InvCDF(0, 1, reliability.SurvivalProbability) - Curve.StandardDeviationsBelowMean;
        var shifted = Shifted(deviations, Math.Pow(10, -deviations * lifeDeviation));
        try
        {
            return new PiecewiseMaterial(shifted, Strengths) { Traits = Traits };
        }
        catch (InvalidInputException)
        {
            throw new InvalidInputException(
                "piecewise.life_scatter", $"With this scatter, the survival probability moves the curve beyond any real life. Check both.");
        }
    }

    /// <summary>The probability that a lognormal load exceeds the stress at the first knee, or without knees at the point.</summary>
    /// <param name="medianStress">The load's median in MPa, in the curve's measure and at its stress ratio.</param>
    /// <param name="scatterLog10">The standard deviation of log10 of the load; 0 for a load that is known exactly.</param>
    /// <exception cref="InvalidInputException">The curve is not a median curve with a scatter.</exception>
    public double FailureProbability(double medianStress, double scatterLog10 = 0)
    {
        if (!HasScatter)
        {
            throw new InvalidInputException(
                "piecewise.stress_scatter", $"A failure probability needs a median curve and its scatter. Give TS or TN, or fit tests.");
        }

        var limit = Lines.RangeAt(PiecewiseLines.KneeCyclesOf(Curve)) / (Curve.Measure == StressMeasure.Range ? 1 : 2);
        var excess = Math.Log10(Guard.Positive(medianStress, "median_stress_mpa") / limit);
        var deviation = double.Hypot(StressDeviation, Guard.NotNegative(scatterLog10, "scatter_log10"));
        return deviation > 0 ? Normal.CDF(0, deviation, excess) : excess >= 0 ? 1 : 0;
    }

    internal PiecewiseMaterial WithRangeFactor(double factor) =>
        factor == 1 ? this : new(Curve, Strengths) { RangeFactor = factor, Traits = Traits, Calibration = Calibration };

    /// <summary>The range that is read from the curve; +∞ where the mean reaches the strength of the correction.</summary>
    internal double EffectiveRange(double range, double mean)
    {
        var equivalent = Curve.MeanStress?.EquivalentAmplitude(RangeFactor * range / 2, mean);
        return equivalent is not { } amplitude ? RangeFactor * range
            : double.IsFinite(amplitude) ? 2 * _amplitudeAtCurveRatio!(amplitude)
            : amplitude;
    }

    /// <summary>
    /// A curve that was fitted or estimated for one stress ratio is unsafe at a more tensile mean, unless it has a correction.
    /// A design code's curve, or one that the user defines without a correction, ignores the mean on purpose.
    /// </summary>
    internal Warning? IgnoredMeanWarning(Cycle cycle) =>
        Curve is { MeanStress: null } and ({ TestedRange: not null } or { Origin: CurveOrigin.Estimate })
        && cycle.Mean > 0 && StressRatios.MeanShare(cycle) > StressRatios.MeanShare(Curve.StressRatio) + NotableMeanShare
            ? new(
                "mean_stress_ignored",
                $"The curve holds at R = {Curve.StressRatio:G3}, but the load has a higher mean stress (R = {cycle.StressRatio:G2}), which is ignored. The life can be far too long. Give the material a mean-stress correction.",
                "material.piecewise.mean_stress")
            : null;

    internal override Cycle CycleOfRange(double range, string meanField) => Curve.MeanStress is null
        ? Cycle.Unchecked(range / 2, -range / 2)
        : throw new InvalidInputException(
            meanField, $"The curve has a mean-stress correction, so a range alone is not enough. Give the mean or both ends of the cycle.");

    /// <exception cref="InvalidInputException">The mean reaches the strength in the correction's formula.</exception>
    internal override void CheckMean(double mean, string field)
    {
        if (Curve.MeanStress is { MeanLimit: var limit } && mean >= limit)
        {
            throw new InvalidInputException(
                field,
                $"The mean stress of {mean:G6} MPa reaches the strength of {limit:G6} MPa in the mean-stress correction. That is a static failure, which has no fatigue life. Check the stresses, their unit and the strength.");
        }
    }

    internal override void WriteIdentity(BinaryWriter writer)
    {
        writer.Write("piecewise");
        writer.Write((byte)Curve.Measure);
        writer.Write((byte)Curve.MinerVariant);
        double?[] constants =
        [
            Curve.Stress, Curve.Cycles, Curve.Slope, Curve.CutoffCycles, Curve.StressRatio,
            Curve.LifeScatter, Curve.StressScatter, Curve.StandardDeviationsBelowMean,
            .. Curve.Knees.SelectMany(knee => new double?[] { knee.Cycles, knee.Slope }),
        ];
        Array.ForEach(constants, writer.WriteOptional);
        Curve.MeanStress?.WriteIdentity(writer);
    }

    private static double? Log10Of(double? ratio) => ratio is { } given ? Math.Log10(given) : null;

    /// <summary>The curve with its knee lower by so many standard deviations, and the lives of its first line times a factor.</summary>
    private PiecewiseCurve Shifted(double deviations, double lifeFactor)
    {
        var stressFactor = Math.Pow(10, -deviations * StressDeviation);
        var kneeFactor = lifeFactor * Math.Pow(stressFactor, -Curve.Slope);
        return Curve with
        {
            Stress = Curve.Stress * stressFactor,
            Cycles = Curve.Cycles * kneeFactor,
            Knees = [.. Curve.Knees.Select(knee => knee with { Cycles = knee.Cycles * kneeFactor })],
            CutoffCycles = Curve.CutoffCycles * kneeFactor,
            ConstantAmplitudeLimitCycles = Curve.ConstantAmplitudeLimitCycles * kneeFactor,
            TestedRange = Curve.TestedRange is { } tested ? new(tested.MinCycles * lifeFactor, tested.MaxCycles * lifeFactor) : null,
            LifeScatter = null,
            StressScatter = null,
        };
    }
}
