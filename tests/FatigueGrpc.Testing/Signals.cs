namespace FatigueGrpc.Testing;

/// <summary>Seeded signals in MPa. With their defaults, ten million samples do the DD16 laminate real damage and do not fail it.</summary>
public static class Signals
{
    /// <summary>Independent Gaussian samples: two in three are turning points.</summary>
    public static double[] White(int length, int seed = 1, double mean = 40, double deviation = 30)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, length).Select(_ => mean + (deviation * Gaussian(random)))];
    }

    /// <summary>Gaussian noise through a resonator, of about 20 samples a cycle.</summary>
    public static double[] NarrowBand(int length, int seed = 1, double mean = 40, double deviation = 36)
    {
        const double Radius = 0.98;
        var random = new Random(seed);
        var (first, second) = (2 * Radius * Math.Cos(2 * Math.PI / 20), -Radius * Radius);
        var gain = Math.Sqrt((1 + second) * (((1 - second) * (1 - second)) - (first * first)) / (1 - second));
        var (last, beforeLast) = (0.0, 0.0);
        var samples = new double[length];
        for (var i = 0; i < length; i++)
        {
            (last, beforeLast) = ((first * last) + (second * beforeLast) + (gain * Gaussian(random)), last);
            samples[i] = mean + (deviation * last);
        }

        return samples;
    }

    /// <summary>These samples again and again.</summary>
    public static double[] Repeated(int times, params double[] samples) => [.. Enumerable.Repeat(samples, times).SelectMany(pass => pass)];

    /// <summary>A sine between two stresses, starting from its mean.</summary>
    public static double[] Sine(int cycles, double max, double min, int samplesPerCycle = 20) => Repeated(
        cycles,
        [.. Enumerable.Range(0, samplesPerCycle)
            .Select(i => ((max + min) / 2) + ((max - min) / 2 * Math.Sin(2 * Math.PI * i / samplesPerCycle)))]);

    private static double Gaussian(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
