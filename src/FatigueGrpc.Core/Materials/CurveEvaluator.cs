using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Materials;

/// <summary>
/// Answers questions about the curves of any material, and gathers the warnings about its answers.
/// Every life is the one that a prediction uses.
/// A ratio is null only for a curve that has none.
/// </summary>
public sealed class CurveEvaluator(Material material)
{
    private const int DrawnPoints = 61;
    private const int LineSteps = 36;

    private readonly Strengths _sides = material.Strengths ?? new Strengths(1);
    private readonly EvaluationWarnings _warnings = new();

    /// <summary>Warnings about the answers so far.</summary>
    public IEnumerable<Warning> Warnings => [.. material.Traits.Warnings, .. Piecewise?.Warnings ?? [], .. _warnings.Warnings];

    private PiecewiseMaterial? Piecewise => material as PiecewiseMaterial;

    // A search for a stress starts from the strengths, or far above any real stress for a curve that needs none.
    private Strengths Ceiling => material.Strengths ?? new Strengths(Math.Min(1e14, 1e9 * (Piecewise?.Curve.Stress ?? 1)));

    private IReadOnlyList<MaterialCurve> Curves => (material as CurveMaterial)?.Curves ?? [];

    /// <summary>The ratio to ask at. Without one given, that of the material's only curve, or −1 for a continuum material.</summary>
    /// <exception cref="InvalidInputException">The material has no curve at that ratio, or several to choose from.</exception>
    public double? CheckRatio(double? stressRatio)
    {
        if (stressRatio is { } given)
        {
            LevelAt(Guard.Finite(given, "stress_ratio"), 1);
        }

        return stressRatio ?? Curves switch
        {
            [] => Piecewise?.Curve.StressRatio ?? -1,
            [var only] => only.StressRatio,
            _ => throw new InvalidInputException(
                "stress_ratio", $"This material has curves at {Curves.Count} stress ratios. Say which ratio is meant."),
        };
    }

    /// <summary>The mean stress to ask at.</summary>
    /// <exception cref="InvalidInputException">The material cannot give a life at every ratio.</exception>
    public double CheckMean(double meanStress)
    {
        RequireAnyRatio("mean_stress_mpa");
        return Guard.InRange(meanStress, -Cycle.StressLimit / 2, Cycle.StressLimit / 2, "mean_stress_mpa");
    }

    /// <summary>The life at a peak stress, given as a magnitude in MPa.</summary>
    public CurvePoint AtPeak(double? stressRatio, double peakStress)
    {
        if (Guard.InRange(peakStress, -Cycle.StressLimit, Cycle.StressLimit, string.Empty) < 0)
        {
            throw new InvalidInputException(string.Empty, $"A peak stress is a magnitude, in compression too. Write {-peakStress}.");
        }

        return PointOf(LevelAt(stressRatio, peakStress), stressRatio);
    }

    /// <summary>The life at an amplitude in MPa.</summary>
    public CurvePoint AtAmplitude(double? stressRatio, double amplitude) =>
        stressRatio is { } ratio && _sides.CycleAt(ratio, 1).Amplitude is > 0 and var unit
            ? AtPeak(ratio, CheckedAmplitude(amplitude) / unit)
            : throw new InvalidInputException(
                string.Empty, $"An amplitude needs a stress ratio other than 1, or a mean stress. Give a peak stress instead.");

    /// <summary>The life at a mean stress and an amplitude, in MPa.</summary>
    public CurvePoint AtMean(double meanStress, double amplitude)
    {
        var level = LevelAtMean(meanStress, CheckedAmplitude(amplitude));
        return PointOf(level, level.Cycle.StressRatio);
    }

    /// <summary>The stress at which the life is this many cycles.</summary>
    public CurvePoint ForLife(double? stressRatio, double cycles)
    {
        var logLife = Math.Log(CheckedLife(cycles));
        var peak = material is CurveMaterial curves
            ? curves.PeakStressAt(stressRatio, cycles)
            : StressFor(logLife, stress => LevelAt(stressRatio, stress), Ceiling.StrengthFor(_sides.CycleAt(stressRatio ?? -1, 1)));
        return PointOf(LevelAt(stressRatio, Math.Min(peak, Cycle.StressLimit)), stressRatio, cycles);
    }

    /// <summary>The amplitude at which the life is this many cycles, at a mean stress in MPa.</summary>
    public CurvePoint ForLifeAtMean(double meanStress, double cycles)
    {
        var room = Math.Min(Ceiling.Tensile - CheckMean(meanStress), Ceiling.Compressive + meanStress);
        var logLife = Math.Log(CheckedLife(cycles));
        var amplitude = room > 0 ? StressFor(logLife, each => LevelAtMean(meanStress, each), room) : 0;
        var level = LevelAtMean(meanStress, amplitude);
        return PointOf(level, level.Cycle.StressRatio, cycles);
    }

    /// <summary>The cycles that have this life, from static compression to static tension.</summary>
    public IReadOnlyList<CurvePoint> ConstantLife(double cycles)
    {
        static double AngleOf(Cycle cycle) => Math.Atan2(cycle.Amplitude, cycle.Mean);

        RequireAnyRatio(string.Empty);
        var strengths = material.Strengths ?? throw new InvalidInputException(
            string.Empty, $"A constant-life diagram ends at the static strengths. Give the material its tensile strength.");
        var even = Enumerable.Range(1, LineSteps - 1).Select(step => Math.SinCos(Math.PI * step / LineSteps))
            .Select(ray => new Cycle(ray.Cos + ray.Sin, ray.Cos - ray.Sin).StressRatio);
        var ratios = Curves.Select(curve => curve.StressRatio!.Value).Append(-strengths.Compressive / strengths.Tensile).Concat(even)
            .DistinctBy(ratio => Math.Round(ratio, 9))
            .OrderByDescending(ratio => AngleOf(strengths.CycleAt(ratio, 1)));

        CurvePoint Static(double stress) =>
            new(Math.Abs(stress), cycles) { Cycle = new Cycle(stress, stress), StressRatio = 1, Extrapolated = true, Overload = true };

        return ForDrawing(
            quiet => [Static(-strengths.Compressive), .. ratios.Select(ratio => quiet.ForLife(ratio, cycles)), Static(strengths.Tensile)]);
    }

    /// <summary>The curve from one cycle (a piecewise one from 1,000) to well beyond its tests, for drawing.</summary>
    /// <param name="forLife">Asks an evaluator for the point with a life.</param>
    public IReadOnlyList<CurvePoint> Sweep(Func<CurveEvaluator, double, CurvePoint> forLife)
    {
        var corners = Piecewise?.Lines.Corners ?? [];
        var longest = Math.Max(10 * (Curves.Max(curve => curve.TestedRange?.MaxCycles) ?? corners.DefaultIfEmpty().Max()), 1e8);
        var shortest = Piecewise is null ? 1 : Math.Min(1e3, Piecewise.Curve.Cycles);
        var lives = LivesBetween(shortest, longest, 2 * DrawnPoints).Concat(corners).Order();
        return ForDrawing(quiet => lives.Select(cycles => forLife(quiet, cycles)).Where(point => point.PeakStress > 0));
    }

    /// <summary>Gives points at one ratio their bands at a two-sided level.</summary>
    /// <exception cref="InvalidInputException">No curve at that ratio was fitted by likelihood.</exception>
    public Func<CurvePoint, CurvePoint> Bands(double? stressRatio, double confidence)
    {
        var index = Curves.ToList()
            .FindIndex(curve => curve.StressRatio == stressRatio || Math.Abs((curve.StressRatio - stressRatio) ?? 1) < 1e-9);
        if (index < 0)
        {
            throw new InvalidInputException(
                "band_confidence", $"Only a tested S-N curve has bands. Ask at a tested ratio, or for a design life with a confidence.");
        }

        try
        {
            var bands = Curves[index].Bands(confidence);
            return point => point.Overload || point.PeakStress == 0
                ? point
                : point with
                {
                    ConfidenceCycles = bands.Confidence(point.PeakStress),
                    PredictionCycles = bands.Prediction(point.PeakStress),
                };
        }
        catch (InvalidInputException error)
        {
            throw error.Field == "confidence"
                ? new InvalidInputException("band_confidence", $"{error.Problem}")
                : error.Within($"material.curves[{index}]");
        }
    }

    /// <summary>Lives spread evenly in the logarithm.</summary>
    internal static IEnumerable<double> LivesBetween(double shortest, double longest, int count = DrawnPoints) =>
        Enumerable.Range(0, count)
            .Select(index => Math.Min(Level.UnlimitedCycles, shortest * Math.Pow(longest / shortest, index / (count - 1.0))));

    private static double CheckedLife(double cycles) =>
        Guard.InRange(Guard.Positive(cycles, string.Empty), 1e-3, Level.UnlimitedCycles, string.Empty);

    private static double CheckedAmplitude(double amplitude) => Guard.InRange(amplitude, 0, Cycle.StressLimit / 2, string.Empty);

    private static double StressFor(double logLife, Func<double, Level> levelAt, double highest)
    {
        // Just short of the overload, where the life jumps to nothing.
        const double Nearest = -1e-12;
        var position = CurveMath.Solve(at => -levelAt(highest * Math.Exp(at)).LogLife, -logLife, -40, Nearest);
        return position == Nearest ? highest : highest * Math.Exp(position);
    }

    // A whole line always leaves the tests, and its points' flags say where: that deserves no warning.
    private List<CurvePoint> ForDrawing(Func<CurveEvaluator, IEnumerable<CurvePoint>> draw)
    {
        var quiet = new CurveEvaluator(material);
        var points = draw(quiet).ToList();
        _warnings.AddAssumptions(quiet._warnings);
        return points;
    }

    private void RequireAnyRatio(string field)
    {
        if (material.LacksForAnyRatio is { } lacking)
        {
            throw new InvalidInputException(field, $"This needs the curve at every stress ratio, for which the material lacks {lacking}.");
        }
    }

    private Level LevelAt(double? stressRatio, double peak) =>
        stressRatio is not { } ratio ? material.LevelOf(peak)
        : peak > 0 ? material.LevelOf(_sides.CycleAt(ratio, peak))
        : material.LevelOf(_sides.CycleAt(ratio, 1 / Cycle.StressLimit))
            with
        { Cycle = default, PeakStress = 0, LogLife = double.PositiveInfinity };

    private Level LevelAtMean(double mean, double amplitude) => material.LevelOf(new Cycle(mean + amplitude, mean - amplitude));

    private CurvePoint PointOf(Level level, double? stressRatio, double? cycles = null)
    {
        // A life beyond the curve's longest one is an extrapolation, though the stress 0 that answers it is harmless.
        var extrapolated = (cycles is { } asked && !level.Overload ? level with { LogLife = Math.Log(asked) } : level).Extrapolated;
        _warnings.Add(level, extrapolated);
        _warnings.IgnoredMean ??= Piecewise?.IgnoredMeanWarning(level.Cycle);
        return new CurvePoint(level.PeakStress, cycles ?? (level.Unlimited ? double.PositiveInfinity : level.CyclesToFailure))
        {
            Cycle = stressRatio is null ? null : level.Cycle,
            StressRatio = stressRatio,
            Extrapolated = extrapolated,
            Overload = level.Overload,
        };
    }
}
