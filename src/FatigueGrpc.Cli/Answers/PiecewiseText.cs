using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using Method = FatigueGrpc.V1.MeanStressCorrection.MethodOneofCase;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A piecewise curve in words and tables.</summary>
internal static class PiecewiseText
{
    public static string Measure(PiecewiseCurve curve) => curve.Measure == StressMeasure.Range ? "range" : "amplitude";

    /// <summary>The lives at which the curve changes its slope or ends.</summary>
    public static IEnumerable<double> Corners(PiecewiseCurve curve)
    {
        var knees = curve.Knees.Select(knee => knee.Cycles);
        return curve.MinerVariant switch
        {
            MinerVariant.Unspecified => knees.Concat(Cutoff(curve)),
            MinerVariant.Original => [knees.DefaultIfEmpty(curve.Cycles).First()],
            MinerVariant.Elementary => Cutoff(curve),
            _ => [knees.DefaultIfEmpty(curve.Cycles).First(), .. Cutoff(curve)],
        };
    }

    /// <summary>Round lives and the corners, for a table of the curve.</summary>
    public static IEnumerable<double> LivesToList(PiecewiseCurve curve) =>
        Corners(curve).Concat([curve.Cycles, 1e4, 1e5, 1e6, 1e7, 1e8]).Distinct().Order();

    public static string BelowKnee(MinerVariant variant) => variant switch
    {
        MinerVariant.Original => "no damage (Miner original)",
        MinerVariant.Elementary => "the same slope k (Miner elementary)",
        _ => "the slope 2k - 1 (Haibach)",
    };

    public static string Correction(MeanStressCorrection? correction) => correction?.MethodCase switch
    {
        null or Method.None => "none: the mean stress is ignored",
        Method.Walker => $"walker, exponent {Format.Number(correction.Walker.Exponent)}",
        Method.Fkm => $"fkm, sensitivity {Format.Number(correction.Fkm.Sensitivity)}",
        Method.Morrow => $"morrow, fracture strength {Format.Number(correction.Morrow.FractureStrengthMpa)} MPa",
        Method.ReducedCompression when correction.ReducedCompression.HasFactor =>
            $"reduced-compression, factor {Format.Number(correction.ReducedCompression.Factor)}",
        { } method => EnumName.Of(method),
    };

    public static Table Constants(PiecewiseCurve curve, string unit) => Table.Of("Constants of the curve", Rows(curve, unit))
        .Text("name", "Constant", row => row.Name)
        .Text("value", "Value", row => row.Value);

    private static double[] Cutoff(PiecewiseCurve curve) => curve.HasCutoffCycles ? [curve.CutoffCycles] : [];

    private static IEnumerable<(string Name, string Value)> Rows(PiecewiseCurve curve, string unit)
    {
        static string? Optional(bool isGiven, double value, string after = "") => isGiven ? Format.Number(value) + after : null;
        IEnumerable<(string Name, string? Value)> rows =
        [
            ($"Reference {Measure(curve)}", $"{Format.Parameter(curve.StressMpa)} {unit} at {Format.Cycles(curve.Cycles)} cycles"),
            ("Slope k", Format.Number(curve.Slope)),
            .. curve.Knees.Select(knee => ("Knee", (string?)(curve.MinerVariant == MinerVariant.Unspecified
                ? $"slope {Format.Number(knee.Slope)} from {Format.Cycles(knee.Cycles)} cycles"
                : $"at {Format.Cycles(knee.Cycles)} cycles"))),
            ("Below the knee", curve.MinerVariant == MinerVariant.Unspecified ? null : BelowKnee(curve.MinerVariant)),
            ("Cut-off", curve.HasCutoffCycles ? $"at {Format.Cycles(curve.CutoffCycles)} cycles" : null),
            ("Constant-amplitude limit",
                curve.HasConstantAmplitudeLimitCycles ? $"at {Format.Cycles(curve.ConstantAmplitudeLimitCycles)} cycles" : null),
            ("Stress ratio", curve.HasStressRatio ? MaterialText.Ratio(curve.StressRatio) : null),
            ("Mean-stress correction", Correction(curve.MeanStress)),
            ("Scatter of life TN", Optional(curve.HasLifeScatter, curve.LifeScatter)),
            ("Scatter of strength TS", Optional(curve.HasStressScatter, curve.StressScatter)),
            ("Below the mean curve", Optional(curve.HasStandardDeviationsBelowMean, curve.StandardDeviationsBelowMean, " deviations")),
            ("Reference thickness", Optional(curve.HasReferenceThicknessMm, curve.ReferenceThicknessMm, " mm")),
            ("Thickness exponent", Optional(curve.HasThicknessExponent, curve.ThicknessExponent)),
        ];
        return rows.Where(row => row.Value is not null).Select(row => (row.Name, row.Value!));
    }
}
