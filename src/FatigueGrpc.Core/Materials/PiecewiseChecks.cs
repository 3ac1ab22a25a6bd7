namespace FatigueGrpc.Core.Materials;

/// <summary>What the constants of a piecewise curve must satisfy.</summary>
internal static class PiecewiseChecks
{
    private const int MaxKnees = 32;
    private const int LongestSource = 1000;

    /// <exception cref="InvalidInputException">A constant is missing, out of range or out of order.</exception>
    public static PiecewiseCurve Checked(PiecewiseCurve curve)
    {
        if (!Enum.IsDefined(curve.Measure))
        {
            throw new InvalidInputException(
                "measure",
                $"Say whether the curve's stresses are ranges (STRESS_MEASURE_RANGE, as in design codes) or amplitudes (STRESS_MEASURE_AMPLITUDE). There is no default, because a mix-up changes every life several times over.");
        }

        Guard.InRange(Guard.Positive(curve.Stress, "stress_mpa"), 1 / Cycle.StressLimit, Cycle.StressLimit, "stress_mpa");
        CheckLife(curve.Cycles, "cycles");
        CheckSlope(curve.Slope, "slope");
        CheckKnees(curve);
        if (Math.Abs(Guard.Finite(curve.StressRatio, "stress_ratio") - 1) < 1e-6)
        {
            throw new InvalidInputException("stress_ratio", $"At R = 1 a cycle has no amplitude. Give the ratio of the curve's tests.");
        }

        CheckScatter(curve.LifeScatter, "life_scatter");
        CheckScatter(curve.StressScatter, "stress_scatter");
        Guard.InRange(curve.StandardDeviationsBelowMean, 0, 10, "standard_deviations_below_mean");
        CheckLife(curve.ConstantAmplitudeLimitCycles ?? 1, "constant_amplitude_limit_cycles");
        Guard.Positive(curve.ReferenceThickness ?? 1, "reference_thickness_mm");
        Guard.InRange(curve.ThicknessExponent ?? 0, 0, 1, "thickness_exponent");
        if (!Enum.IsDefined(curve.Origin))
        {
            throw new InvalidInputException("origin", $"{(int)curve.Origin} is not an origin. Leave it out.");
        }

        return curve.Source.Length <= LongestSource
            ? curve
            : throw new InvalidInputException("source", $"The text is too long. Give at most {LongestSource} characters.");
    }

    private static void CheckKnees(PiecewiseCurve curve)
    {
        if (curve.Knees.Count > MaxKnees)
        {
            throw new InvalidInputException("knees", $"There are {curve.Knees.Count} knees. Give at most {MaxKnees}.");
        }

        var previous = curve.Cycles;
        foreach (var (i, knee) in curve.Knees.Index())
        {
            CheckLife(knee.Cycles, $"knees[{i}].cycles");
            CheckSlope(knee.Slope, $"knees[{i}].slope");
            if (knee.Cycles < previous || (i > 0 && knee.Cycles == previous))
            {
                throw new InvalidInputException(
                    $"knees[{i}].cycles",
                    $"This knee, at {knee.Cycles:G6} cycles, does not come after {(i == 0 ? "the curve's point" : "the knee before it")}, at {previous:G6}. Give a point on the first line, and then the knees in order of rising life.");
            }

            previous = knee.Cycles;
        }

        if (curve.CutoffCycles is { } cutoff && CheckLife(cutoff, "cutoff_cycles") < previous)
        {
            throw new InvalidInputException(
                "cutoff_cycles",
                $"The cut-off, at {cutoff:G6} cycles, comes before the curve's last point or knee, at {previous:G6}. Give a longer life.");
        }

        if (!Enum.IsDefined(curve.MinerVariant))
        {
            throw new InvalidInputException("miner_variant", $"This is not a variant. Give original, elementary or Haibach.");
        }

        // The point of a code's curve is only a reference, and must not be taken for its knee.
        if (curve is { Origin: CurveOrigin.DesignCode, Knees.Count: 0, MinerVariant: MinerVariant.Original or MinerVariant.Haibach })
        {
            throw new InvalidInputException(
                "miner_variant", $"This variant changes a curve below its knee, and this standard's curve has no knee. Leave it out.");
        }

        if (curve.MinerVariant > MinerVariant.Original && curve.CutoffCycles == PiecewiseLines.KneeCyclesOf(curve))
        {
            throw new InvalidInputException(
                "miner_variant", $"This variant counts cycles below the knee, but the cut-off at the knee spares them. Leave one out.");
        }

        if (curve.MinerVariant == MinerVariant.Haibach && curve.Slope < 1)
        {
            throw new InvalidInputException("miner_variant", $"Haibach's slope 2m - 1 needs a slope m of 1 or more. Check the slope.");
        }
    }

    private static double CheckLife(double cycles, string field) => Guard.InRange(cycles, 0.1, Level.UnlimitedCycles, field);

    private static void CheckSlope(double slope, string field)
    {
        if (Guard.Finite(slope, field) is < 0.5 or > 1000)
        {
            throw new InvalidInputException(
                field,
                $"{slope} is not the slope m of N ~ 1/S^m, which is positive and usually 3 to 25. For Basquin's exponent b, give -1/b.");
        }
    }

    private static void CheckScatter(double? ratio, string field)
    {
        if (ratio is { } given && Guard.Finite(given, field) is < 1 or > 1e6)
        {
            throw new InvalidInputException(
                field, $"{given} is not a scatter ratio. Give the 90 % quantile over the 10 % quantile, which is 1 or more: 4 for 1:4.");
        }
    }
}
