using static System.FormattableString;

namespace FatigueGrpc.Core.Materials;

/// <summary>
/// The constants of the design codes' curves, transcribed from public sources. All are in stress ranges, and ignore the mean.
/// </summary>
internal static class CodeCurveConstants
{
    private const double ReferenceCycles = 2e6;
    private const double MpaPerKsi = 6.894757;

    private static readonly int[] EurocodeCategories = [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36];
    private static readonly int[] IiwClasses = [125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36];
    private static readonly int[] ShearClasses = [100, 80];

    // log a of the first line in air and with cathodic protection, of the second line in both, and in free corrosion; then k.
    private static readonly (string Class, double Slope, double Air, double Cathodic, double Second, double Free, double K,
        double FreeK)[] Dnv =
    [
        ("B1", 4, 15.117, 14.917, 17.146, 12.436, 0, 0),
        ("B2", 4, 14.885, 14.685, 16.856, 12.262, 0, 0),
        ("C", 3, 12.592, 12.192, 16.320, 12.115, 0.05, 0.15),
        ("C1", 3, 12.449, 12.049, 16.081, 11.972, 0.10, 0.15),
        ("C2", 3, 12.301, 11.901, 15.835, 11.824, 0.15, 0.15),
        ("D", 3, 12.164, 11.764, 15.606, 11.687, 0.20, 0.20),
        ("E", 3, 12.010, 11.610, 15.350, 11.533, 0.20, 0.20),
        ("F", 3, 11.855, 11.455, 15.091, 11.378, 0.25, 0.25),
        ("F1", 3, 11.699, 11.299, 14.832, 11.222, 0.25, 0.25),
        ("F3", 3, 11.546, 11.146, 14.576, 11.068, 0.25, 0.25),
        ("G", 3, 11.398, 10.998, 14.330, 10.921, 0.25, 0.25),
        ("W1", 3, 11.261, 10.861, 14.101, 10.784, 0.25, 0.25),
        ("W2", 3, 11.107, 10.707, 13.845, 10.630, 0.25, 0.25),
        ("W3", 3, 10.970, 10.570, 13.617, 10.493, 0.25, 0.25),
        ("T", 3, 12.480, 12.180, 16.130, 12.030, 0.25, 0.25),
    ];

    // The mean curve's log C0, and the standard deviation of log N.
    private static readonly (string Class, double Slope, double LogMean, double Deviation)[] Bs7608 =
    [
        ("B", 4, 15.3697, 0.1821),
        ("C", 3.5, 14.0342, 0.2041),
        ("D", 3, 12.6007, 0.2095),
        ("E", 3, 12.5169, 0.2509),
        ("F", 3, 12.2370, 0.2183),
        ("F2", 3, 12.0900, 0.2279),
        ("G", 3, 11.7525, 0.1793),
        ("W", 3, 11.5662, 0.1846),
    ];

    // A in ksi³, and the constant-amplitude threshold in ksi.
    private static readonly (string Class, double Constant, double Threshold)[] Aashto =
    [
        ("A", 250e8, 24), ("B", 120e8, 16), ("B'", 61e8, 12), ("C", 44e8, 10),
        ("C'", 44e8, 12), ("D", 22e8, 7), ("E", 11e8, 4.5), ("E'", 3.9e8, 2.6),
    ];

    public static IEnumerable<(string Name, PiecewiseCurve Curve)> All() =>
        [.. Eurocode(), .. DnvCurves(), .. Iiw(), .. British(), .. American()];

    private static IEnumerable<(string, PiecewiseCurve)> Eurocode() =>
    [
        .. EurocodeCategories.Select(category => (
            Invariant($"en1993-2005:{category}"),
            Code(category, 3, $"EN 1993-1-9:2005, detail category {category}") with
            {
                Knees = [new(5e6, 5)],
                CutoffCycles = 1e8,
                ConstantAmplitudeLimitCycles = 5e6,
                ReferenceThickness = 25,
                ThicknessExponent = 0.2,
            })),
        .. ShearClasses.Select(category => (
            Invariant($"en1993-2005:shear-{category}"),
            Code(category, 5, $"EN 1993-1-9:2005, detail category {category} in shear") with { CutoffCycles = 1e8 })),
    ];

    private static IEnumerable<(string, PiecewiseCurve)> DnvCurves() =>
    [
        .. Dnv.Select(row => ($"dnv-2016:{row.Class}", DnvCurve(row.Class, "in air", row.Slope, row.Air, row.Second, row.K))),
        .. Dnv.Select(row => (
            $"dnv-2016:{row.Class}:cathodic",
            DnvCurve(row.Class, "in seawater with cathodic protection", row.Slope, row.Cathodic, row.Second, row.K))),
        .. Dnv.Select(row => (
            $"dnv-2016:{row.Class}:corroding", DnvCurve(row.Class, "in seawater with free corrosion", 3, row.Free, null, row.FreeK))),
    ];

    // Both printed intercepts hold, so the slope changes where their lines cross, which is near the nominal knee.
    private static PiecewiseCurve DnvCurve(string name, string environment, double slope, double logA, double? secondLogA, double exponent)
    {
        Knee[] knees = secondLogA is { } second ? [new(Math.Pow(10, logA - (slope * (second - logA) / (5 - slope))), 5)] : [];
        var cycles = knees is [var knee] ? Math.Min(ReferenceCycles, knee.Cycles) : ReferenceCycles;
        return Code(StressAt(cycles, logA, slope), slope, $"DNV-RP-C203 (April 2016), curve {name} {environment}") with
        {
            Cycles = cycles,
            Knees = knees,
            ReferenceThickness = name == "T" ? 16 : 25,
            ThicknessExponent = exponent,
        };
    }

    private static IEnumerable<(string, PiecewiseCurve)> Iiw()
    {
        const string Standard = "IIW recommendations for welded steel (2008, 2016 and 2024 editions)";
        (string Name, int Class, string Kind, double Slope, double Knee)[] classes =
        [
            .. IiwClasses.Select(fat => (Invariant($"iiw:{fat}"), fat, string.Empty, 3.0, 1e7)),
            .. ShearClasses.Select(fat => (Invariant($"iiw:shear-{fat}"), fat, " in shear", 5.0, 1e8)),
        ];
        return
        [
            .. classes.Select(each => (
                each.Name,
                Code(each.Class, each.Slope, $"{Standard}, FAT {each.Class}{each.Kind}, for variable amplitudes")
                    with { Knees = [new(each.Knee, (2 * each.Slope) - 1)] })),
            .. classes.Select(each => (
                $"{each.Name}:constant-amplitude",
                Code(each.Class, each.Slope, $"{Standard}, FAT {each.Class}{each.Kind}, for constant amplitude only")
                    with { Knees = [new(each.Knee, 22)] })),
        ];
    }

    private static IEnumerable<(string, PiecewiseCurve)> British() =>
    [
        .. Bs7608.Select(row => ($"bs7608-1993:{row.Class}", British(row, 1993, new Knee(1e7, row.Slope + 2)))),
        ("bs7608-2014:D", British(Array.Find(Bs7608, row => row.Class == "D"), 2014, new Knee(5e7, 5))),
    ];

    private static PiecewiseCurve British((string Class, double Slope, double LogMean, double Deviation) row, int edition, Knee knee) =>
        Code(
            StressAt(ReferenceCycles, row.LogMean - (2 * row.Deviation), row.Slope),
            row.Slope,
            $"BS 7608:{edition}, class {row.Class} in air") with
        {
            Knees = [knee],
            ConstantAmplitudeLimitCycles = 1e7,
            LifeScatter = Math.Pow(10, PiecewiseMaterial.DeviationsPerScatterRatio * row.Deviation),
            StandardDeviationsBelowMean = 2,
        };

    private static IEnumerable<(string, PiecewiseCurve)> American() => Aashto.Select(row => (
        $"aashto:{row.Class}",
        Code(
            MpaPerKsi * Math.Cbrt(row.Constant / ReferenceCycles),
            3,
            $"AASHTO LRFD (10th edition){(row.Class == "C'" ? string.Empty : " and AISC 360-22")}, category {row.Class}")
            with
        { ConstantAmplitudeLimitCycles = row.Constant / Math.Pow(row.Threshold, 3) }));

    private static double StressAt(double cycles, double logIntercept, double slope) =>
        Math.Pow(10, (logIntercept - Math.Log10(cycles)) / slope);

    private static PiecewiseCurve Code(double range, double slope, FormattableString source) =>
        new(StressMeasure.Range, range, ReferenceCycles, slope) { Origin = CurveOrigin.DesignCode, Source = Invariant(source) };
}
