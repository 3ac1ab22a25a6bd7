namespace FatigueGrpc.Testing;

/// <summary>A Kim-Zhang curve's constants.</summary>
public sealed record PlainCurve(double Ratio, double Log10Alpha, double Beta, double? Exponent = null, double? Scatter = null);

/// <summary>A material of Kim-Zhang curves with N0 = 0.5, as bare numbers, from which tests build whichever form they need.</summary>
public sealed record PlainMaterial(double Tensile, double? Compressive, params PlainCurve[] Curves)
{
    /// <summary>Published by Kim (2022) for Miner's tests.</summary>
    public static PlainMaterial Alclad { get; } = new(
        475, null, new(-0.2, -15.782516, 4.197, 7.47), new(0.2, -12.189096, 2.582, 9.38), new(0.5, -15.02826, 3.538, 9.69));

    /// <summary>Published by Kim and Huang (2021).</summary>
    public static PlainMaterial Petg { get; } = new(52, null, new PlainCurve(0.4, -7.016, 1.031, 10.1));

    /// <summary>Likelihood fits, by SciPy, to Wahl, Mandell and Samborsky's tests of the DD16 laminate at its ten main ratios.</summary>
    public static PlainMaterial Dd16 { get; } = new(
        632,
        402,
        new(-2, -33.8923, 11.6364, Scatter: 0.19),
        new(-1, -27.0589, 9.3884, Scatter: 0.29),
        new(-0.5, -26.1887, 8.8767, Scatter: 0.21),
        new(0.1, -32.4034, 11.0137, Scatter: 0.32),
        new(0.5, -34.6155, 11.5303, Scatter: 0.38),
        new(0.7, -31.6608, 10.2800, Scatter: 0.24),
        new(0.8, -38.0378, 12.5014, Scatter: 0.35),
        new(0.9, -66.9491, 23.1278, Scatter: 0.52),
        new(2, -48.1896, 16.7902, Scatter: 0.75),
        new(10, -51.7590, 19.1057, Scatter: 0.39));

    /// <summary>A material of one to four curves, with slopes from β below 1 to those of laminates.</summary>
    public static PlainMaterial Random(int seed)
    {
        var random = new Random(seed);
        var (tensile, compressive) = (300 + (500 * random.NextDouble()), 300 + (500 * random.NextDouble()));
        double[] ratios = [0.5, 0.1, -0.5, -1, -3, 10];
        random.Shuffle(ratios);
        return new(tensile, compressive, [.. ratios.Take(1 + random.Next(4)).Select(ratio =>
        {
            var strength = ratio < 1 && compressive >= -ratio * tensile ? tensile : compressive;
            var beta = Math.Exp(-0.1 + (3.2 * random.NextDouble()));
            var log10K = -6 + (beta / 4) + random.NextDouble();
            return new PlainCurve(ratio, Math.Min(log10K, -1.5) - (beta * Math.Log10(strength)), beta);
        })]);
    }

    public Core.Materials.CurveMaterial ToCore()
    {
        var strengths = new Core.Strengths(Tensile, Compressive);
        return new(strengths, Curves.Select(curve => new Core.Materials.MaterialCurve(
            new Core.Curves.KimZhangCurve(curve.Log10Alpha, curve.Beta, strengths.StrengthFor(strengths.CycleAt(curve.Ratio, 1))))
        {
            StressRatio = curve.Ratio,
            DamageExponent = curve.Exponent,
            ScatterLog10 = curve.Scatter,
        }));
    }

    public V1.Material ToMessage()
    {
        var message = new V1.Material { TensileStrengthMpa = Tensile, Curves = { Curves.Select(ToMessage) } };
        if (Compressive is { } compressive)
        {
            message.CompressiveStrengthMpa = compressive;
        }

        return message;
    }

    private static V1.Curve ToMessage(PlainCurve curve)
    {
        var message = new V1.Curve { StressRatio = curve.Ratio, KimZhang = new() { Log10Alpha = curve.Log10Alpha, Beta = curve.Beta } };
        if (curve.Exponent is { } exponent)
        {
            message.DamageExponent = exponent;
        }

        if (curve.Scatter is { } scatter)
        {
            message.ScatterLog10 = scatter;
        }

        return message;
    }
}
