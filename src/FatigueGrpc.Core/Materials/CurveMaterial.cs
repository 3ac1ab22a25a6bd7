namespace FatigueGrpc.Core.Materials;

/// <summary>A material given by S-N curves at one or more stress ratios, with lives interpolated between them.</summary>
public sealed class CurveMaterial : Material
{
    private IReadOnlyList<Warning>? _warnings;

    /// <summary>
    /// A material from its curves. Without strengths, or with one curve that has no ratio, it serves only cycles like its tests.
    /// </summary>
    /// <exception cref="InvalidInputException">The curves do not make one material.</exception>
    public CurveMaterial(Strengths? strengths, IEnumerable<MaterialCurve> curves)
        : base(strengths)
    {
        Curves = [.. curves.Take(CurveChecks.MaxCurves + 1)];
        CurveChecks.Validate(Curves);
        StaticCycles = Curves[0].Curve.StaticCycles;
        HasScatter = Curves.All(curve => curve.ScatterLog10 is not null);
    }

    /// <summary>The tested curves, in the order given.</summary>
    public IReadOnlyList<MaterialCurve> Curves { get; }

    /// <summary>N0 where the curves start at the static strength, which the iso-damage rule needs; otherwise null.</summary>
    public double? StaticCycles { get; }

    /// <inheritdoc/>
    public override bool HasScatter { get; }

    /// <inheritdoc/>
    public override IReadOnlyList<Warning> Warnings => _warnings ??= StaticCycles is null ? [] : CurveChecks.LowExponents(Curves, Fan);

    internal override string? LacksForAnyRatio =>
        Fan is not null ? null
        : HasRatios ? "a tensile strength"
        : Strengths is null ? "a tensile strength and a stress ratio" : "a stress ratio";

    internal override IEnumerable<double> KinkRatios
    {
        get
        {
            var ratios = Fan!.TestedRays.Select(ray => ray.Tested!.StressRatio!.Value).ToList();
            double[] edges = [ratios[0] + StressRatios.Tolerance(ratios[0]), ratios[^1] - StressRatios.Tolerance(ratios[^1])];
            return [.. ratios, .. edges, .. IsLaminate ? [-1.0] : Array.Empty<double>()];
        }
    }

    internal override double[] TestedMeanShares =>
        field ??= HasRatios ? [.. Curves.Select(curve => StressRatios.MeanShare(curve.StressRatio!.Value))] : [];

    // Made on first use, because the traits are set after the constructor.
    private RayFan? Fan => field ??= Strengths is { } strengths && HasRatios ? new RayFan(strengths, Curves, IsLaminate) : null;

    private bool IsLaminate => Traits.Class == MaterialClass.Laminate;

    private bool HasRatios => Curves[0].StressRatio is not null;

    /// <inheritdoc/>
    public override Level LevelOf(Cycle cycle)
    {
        if (Fan is null)
        {
            return OnCurve(CurveLike(cycle.StressRatio), cycle, Math.Max(cycle.Max, -cycle.Min));
        }

        var strengths = Strengths!.Value;
        var peak = strengths.PeakOf(cycle);
        var share = peak / strengths.StrengthFor(cycle);
        var level = new Level { Cycle = cycle, PeakStress = peak, StressShare = share, Tested = TestedLives.Of(null) };
        if (share >= 1 || IsRipple(cycle, strengths))
        {
            return level with
            {
                LogLife = share >= 1 ? double.NegativeInfinity : double.PositiveInfinity,
                Assumptions = share >= 1 ? CompressionAssumption(cycle.Mean <= 0) : LifeAssumptions.None,
            };
        }

        var blend = Fan.BlendOf(cycle, share);
        var untested = blend.Outermost is { } outermost && !StressRatios.AreAlike(outermost.Tested!.StressRatio!.Value, cycle.StressRatio);
        var logLife = blend.LogLife(peak, share);
        return level with
        {
            LogLife = logLife,
            ScatterLog10 = blend.ScatterLog10,
            Tested = blend.TestedLives,
            Assumptions = (untested ? LifeAssumptions.UntestedRatio : LifeAssumptions.None)
                | CompressionAssumption(cycle.Mean <= 0 || blend.LeansOnCompression)
                | LimitAssumption(logLife),
        };
    }

    /// <inheritdoc/>
    public override Level LevelOf(double stress) =>
        HasRatios ? base.LevelOf(stress) : OnCurve(Curves[0], new Cycle(Guard.NotNegative(stress, "max_stress_mpa"), 0), stress);

    /// <summary>The peak stress in MPa at which the life is this many cycles; 0 beyond the longest life that the curve has.</summary>
    /// <param name="stressRatio">R = min/max; null only for a curve without a ratio.</param>
    /// <param name="cycles">A life above 0.</param>
    /// <exception cref="InvalidInputException">The material lacks a strength or a ratio, and the ratio is unlike its tests.</exception>
    internal double PeakStressAt(double? stressRatio, double cycles)
    {
        var logLife = Math.Log(Guard.Positive(cycles, "cycles"));
        if (stressRatio is not { } ratio)
        {
            return HasRatios
                ? throw new InvalidInputException("stress_ratio", $"This material has a curve for each stress ratio. Give one.")
                : Math.Min(Curves[0].Curve.PeakStress(logLife), Strengths?.Tensile ?? double.PositiveInfinity);
        }

        if (Fan is null)
        {
            return CurveLike(ratio).Curve.PeakStress(logLife);
        }

        var unit = Strengths!.Value.CycleAt(ratio, 1);
        var strength = Strengths.Value.StrengthFor(unit);
        return strength * Fan.BlendOf(unit, 1 / strength).StressShare(logLife);
    }

    /// <summary>The exponent n that the iso-damage rule uses at this cycle's ratio.</summary>
    /// <exception cref="InvalidInputException">The material cannot carry that rule.</exception>
    internal double DamageExponentOf(Cycle cycle)
    {
        if (Fan is null || StaticCycles is null)
        {
            throw new InvalidInputException(
                "curves", $"A damage exponent needs curves that have a stress ratio and start at the static strength.");
        }

        var strengths = Strengths!.Value;
        return cycle.Range == 0 ? 1 : Fan.BlendOf(cycle, strengths.PeakOf(cycle) / strengths.StrengthFor(cycle)).Exponent;
    }

    /// <inheritdoc/>
    public override CurveMaterial ForDesign(Reliability reliability) =>
        new(
            Strengths,
            Curves.Select((curve, index) => InvalidInputException.Within($"curves[{index}]", () => curve.ForDesign(reliability))))
        { Traits = Traits };

    internal override Level WithExponent(in Level level) =>
        level with { DamageExponent = StaticCycles is null || level.StressShare == 0 ? 1 : DamageExponentOf(level.Cycle) };

    internal override void WriteIdentity(BinaryWriter writer)
    {
        foreach (var curve in Curves.OrderBy(curve => curve.StressRatio))
        {
            writer.WriteOptional(curve.StressRatio);
            writer.WriteOptional(curve.DamageExponent);
            foreach (var constant in curve.Curve.Constants)
            {
                writer.WriteOptional(constant);
            }
        }

        if (IsLaminate)
        {
            writer.Write("laminate");
        }
    }

    private LifeAssumptions CompressionAssumption(bool compressionMatters) =>
        compressionMatters && Strengths is { CompressiveIsAssumed: true }
            ? LifeAssumptions.AssumedCompressiveStrength
            : LifeAssumptions.None;

    private LifeAssumptions LimitAssumption(double logLife) =>
        double.IsPositiveInfinity(logLife) && Curves.Any(curve => curve.IsEstimate)
            ? LifeAssumptions.BelowFittedLimit
            : LifeAssumptions.None;

    private MaterialCurve CurveLike(double ratio)
    {
        if (!HasRatios)
        {
            throw new InvalidInputException(
                "stress_ratio",
                $"The material's curve has no stress ratio, so it cannot tell whether this cycle is like its tests. Give the stress alone, as the tests did, or give the curve its ratio.");
        }

        var nearest = Curves.MinBy(curve => Math.Abs(curve.StressRatio!.Value - ratio))!;
        return StressRatios.AreAlike(nearest.StressRatio!.Value, ratio)
            ? nearest
            : throw new InvalidInputException(
                "stress_ratio",
                $"R = {ratio:G4} was not tested (the nearest curve has R = {nearest.StressRatio:G4}), and a curve at another ratio needs the tensile strength. Give the material its strength.");
    }

    private Level OnCurve(MaterialCurve curve, Cycle cycle, double peak)
    {
        var share = peak / (Strengths?.Tensile ?? double.PositiveInfinity);
        var logLife = share >= 1 ? double.NegativeInfinity : cycle.Range == 0 ? double.PositiveInfinity : curve.Curve.LogLife(peak);
        return new Level
        {
            Cycle = cycle,
            PeakStress = peak,
            StressShare = share,
            LogLife = logLife,
            Assumptions = cycle.Range == 0 ? LifeAssumptions.None : LimitAssumption(logLife),
            ScatterLog10 = curve.ScatterLog10 ?? 0,
            Tested = TestedLives.Of(curve.TestedRange),
        };
    }
}
