using FatigueGrpc.Core.Curves;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Tests.Curves;

/// <summary>One curve of every model, for a strength of 500 MPa at R = 0.1, each with its equation written as its source has it.</summary>
internal static class SampleCurves
{
    public const double Strength = 500;
    public const double Ratio = 0.1;

    public static readonly CurveBasis Basis = new(new Strengths(Strength), Ratio);

    // Each equation gives two sides that are equal on the curve, from the peak stress p, its share s and the life n.
    private static readonly Dictionary<string, (double[] Parameters, Func<double, double, double, (double, double)> Sides)> Samples = new()
    {
        ["basquin"] = ([900, -0.1], (p, _, n) => (p, 900 * Math.Pow(n, -0.1))),
        ["damore"] = ([0.03, 0.3], (_, s, n) => (n, Math.Pow(1 + (((1 / s) - 1) / 0.03), 1 / 0.3))),
        ["epaarachchi_clausen"] = ([0.001, 0.3], (p, _, n) => (n, Math.Pow(1 + ((500 - p) / (0.001 * Math.Pow(p, 1.6))), 1 / 0.3))),
        ["epremian"] = ([0.7, -2.8, 150], (p, _, n) => ((p - 150) / 350, 1 - Normal.CDF(0, 1, (0.7 * Math.Log10(n)) - 2.8))),
        ["henry"] = ([2e5, 200], (p, _, n) => (p, (2e5 / n) + 200)),
        ["hwang_han"] = ([30, 0.2], (_, s, n) => (n, Math.Pow(30 * (1 - s), 1 / 0.2))),
        ["kawai_itoh"] = (
            [0.002, 1.5, 3, 1.2, 195], (_, s, n) => (2 * n, Math.Pow(1 - s, 1.5) / (0.002 * Math.Pow(s, 3) * Math.Pow(s - 0.39, 1.2)))),
        ["kawai_koizumi"] = ([0.001, 1.5, 7], (_, s, n) => (n, Math.Pow(1 - s, 1.5) / (0.001 * Math.Pow(s, 7)))),
        ["kim_zhang"] = ([-25, 8], (p, _, n) => (n, 0.5 + ((Math.Pow(p, -7) - Math.Pow(500, -7)) / (1e-25 * 500 * 7)))),
        ["kohout_vechet"] = ([800, -0.12], (p, _, n) => (p, 500 * Math.Pow((n + 800) / 800, -0.12))),
        ["kohout_vechet_full"] = ([2000, -0.15, 1e6], (p, _, n) => (p, 500 * Math.Pow((1 + (n / 2000)) / (1 + (n / 1e6)), -0.15))),
        ["kohout_vechet_high_cycle"] = ([200, -0.12, 8e5], (p, _, n) => (p, 200 * Math.Pow(n / (n + 8e5), -0.12))),
        ["linear_log"] = ([-60, 600], (p, _, n) => (p, (-60 * Math.Log10(n)) + 600)),
        ["log_polynomial"] = ([300, 150, -45, 3, 4.5], (p, _, n) => (p, 300 + (150 * Math.Log10(n)) - (45 * Math.Pow(Math.Log10(n), 2))
            + (3 * Math.Pow(Math.Log10(n), 3)))),
        ["palmgren"] = ([3000, -0.28, 3000, 140], (p, _, n) => (p, (3000 * Math.Pow(n + 3000, -0.28)) + 140)),
        ["poursartip_beaumont"] = ([4000], (_, s, n) => (n, (4000 * Math.Pow(s, -6.393) * (1 - s)) + 0.5)),
        ["sendeckyj"] = ([0.002, 0.11], (p, _, n) => (p, 500 / Math.Pow(1 - 0.002 + (0.002 * n), 0.11))),
        ["stromeyer"] = ([1500, -0.25, 160], (p, _, n) => (p, (1500 * Math.Pow(n, -0.25)) + 160)),
        ["weibull"] = ([0.01, 3, 170], (p, _, n) => (p, (330 * Math.Exp(-0.01 * Math.Pow(Math.Log10(n), 3))) + 170)),
        ["wyzgoski_novak"] = (
            [1e-4, 4e-3, 1e-11, 4, 2],
            (p, s, n) => (n, 2 * ((1 / 1e-4) - (1 / (4e-3 * Math.Pow(1e-4 / 4e-3, s)))) / (2 * 1e-11 * Math.Pow(2 * 0.9 * p, 4)))),
    };

    public static TheoryData<string> Names => [.. CurveModel.All.Select(model => model.Name)];

    public static TheoryData<string> FittedNames => [.. CurveModel.All.Where(model => model.IsFitted).Select(model => model.Name)];

    public static TheoryData<string> NamesFromStrength =>
        [.. CurveModel.All.Where(model => model.StartsAtStrength).Select(model => model.Name)];

    public static ModelCurve Of(string name) => CurveModel.Named(name).Create(Samples[name].Parameters, Basis);

    public static (double Left, double Right) Equation(string name, double stress, double cycles) =>
        Samples[name].Sides(stress, stress / Strength, cycles);
}
