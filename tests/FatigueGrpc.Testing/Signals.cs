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

    /// <summary>Gaussian noise through a resonator, by default of about 20 samples a cycle.</summary>
    public static double[] NarrowBand(int length, int seed = 1, double mean = 40, double deviation = 36, int samplesPerCycle = 20)
    {
        var radius = 1 - (0.4 / samplesPerCycle);
        var random = new Random(seed);
        var (first, second) = (2 * radius * Math.Cos(2 * Math.PI / samplesPerCycle), -radius * radius);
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

    /// <summary>What a test rig sends: 200 samples a cycle, with 0.3 MPa of sensor noise, in steps of 0.25 MPa.</summary>
    public static double[] Rig(int length, int seed = 1)
    {
        var noise = new Random(~seed);
        return [.. NarrowBand(length, seed, samplesPerCycle: 200).Select(stress => Math.Round(4 * (stress + (0.3 * Gaussian(noise)))) / 4)];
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
