namespace FatigueGrpc.Core.Materials;

/// <summary>How the size of a stress cycle is stated.</summary>
public enum StressMeasure
{
    /// <summary>Half the range.</summary>
    Amplitude = 1,

    /// <summary>The maximum minus the minimum.</summary>
    Range = 2,
}

/// <summary>The slope below the knee of an S-N curve.</summary>
public enum MinerVariant
{
    /// <summary>As the knees and the cut-off give it.</summary>
    AsGiven = 0,

    /// <summary>Cycles below the knee do no damage.</summary>
    Original = 1,

    /// <summary>The first slope m goes on.</summary>
    Elementary = 2,

    /// <summary>The slope is 2m − 1.</summary>
    Haibach = 3,
}

/// <summary>Where the constants of a curve come from.</summary>
public enum CurveOrigin
{
    /// <summary>The user's own constants, or a fit.</summary>
    Unspecified = 0,

    /// <summary>Transcribed from a design code, and so a lower bound.</summary>
    DesignCode = 1,

    /// <summary>Estimated without fatigue tests.</summary>
    Estimate = 2,
}

/// <summary>A change of slope.</summary>
/// <param name="Cycles">The life at which the slope changes.</param>
/// <param name="Slope">The slope at longer lives.</param>
public readonly record struct Knee(double Cycles, double Slope);

/// <summary>
/// The constants of an S-N curve of straight lines on log-log axes. A <see cref="PiecewiseMaterial"/> checks them and gives lives.
/// </summary>
/// <param name="Measure">Whether its stresses are ranges or amplitudes.</param>
/// <param name="Stress">The stress in MPa of one point on the first line.</param>
/// <param name="Cycles">The life at that stress.</param>
/// <param name="Slope">The slope m of the first line: N = Cycles · (Stress/S)^m.</param>
public sealed record PiecewiseCurve(StressMeasure Measure, double Stress, double Cycles, double Slope)
{
    /// <summary>Where the slope changes, in order of rising life.</summary>
    public IReadOnlyList<Knee> Knees { get; init; } = [];

    /// <summary>Cycles whose life would be longer than this do no damage.</summary>
    public double? CutoffCycles { get; init; }

    /// <summary>The stress ratio at which the curve holds.</summary>
    public double StressRatio { get; init; } = -1;

    /// <summary>How the mean stress is allowed for; null ignores it.</summary>
    public MeanStressCorrection? MeanStress { get; init; }

    /// <summary>Replaces the slopes below the first knee or, without knees, below the given point.</summary>
    public MinerVariant MinerVariant { get; init; }

    /// <summary>TN, the 90 % quantile of life over the 10 % quantile.</summary>
    public double? LifeScatter { get; init; }

    /// <summary>TS, the same ratio for the stress at the knee.</summary>
    public double? StressScatter { get; init; }

    /// <summary>How many standard deviations of log life the curve lies below the mean curve.</summary>
    public double StandardDeviationsBelowMean { get; init; }

    /// <summary>The life at the constant-amplitude fatigue limit. It changes no damage sum.</summary>
    public double? ConstantAmplitudeLimitCycles { get; init; }

    /// <summary>The thickness in mm up to which the curve holds without a correction.</summary>
    public double? ReferenceThickness { get; init; }

    /// <summary>The exponent of the thickness correction.</summary>
    public double? ThicknessExponent { get; init; }

    /// <summary>Where the constants come from.</summary>
    public CurveOrigin Origin { get; init; }

    /// <summary>The source in words, such as a standard and its edition.</summary>
    public string Source { get; init; } = string.Empty;

    /// <summary>The lives that the tests of a fitted curve covered.</summary>
    public TestedRange? TestedRange { get; init; }
}
