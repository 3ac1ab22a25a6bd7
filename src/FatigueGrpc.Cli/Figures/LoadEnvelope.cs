using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>A signal of any length, thinned for drawing in bounded memory. Each stretch keeps its lowest and highest sample.</summary>
internal sealed class LoadEnvelope
{
    private const int MaxStretches = 2_048;

    private List<(DataPoint Lowest, DataPoint Highest)> stretches = [];
    private long samples;

    public long SamplesPerStretch { get; private set; } = 1;

    /// <summary>The kept samples in order, with the sample's number as X.</summary>
    public IEnumerable<DataPoint> Points =>
        stretches.SelectMany(each => new[] { each.Lowest, each.Highest }.Distinct().OrderBy(point => point.X));

    public void Add(ReadOnlySpan<double> chunk)
    {
        while (!chunk.IsEmpty)
        {
            var filled = samples % SamplesPerStretch;
            var part = chunk[..(int)Math.Min(chunk.Length, SamplesPerStretch - filled)];
            var extremes = Extremes(part);
            if (filled == 0)
            {
                stretches.Add(extremes);
            }
            else
            {
                stretches[^1] = Joined(stretches[^1], extremes);
            }

            samples += part.Length;
            chunk = chunk[part.Length..];
            if (samples == MaxStretches * SamplesPerStretch)
            {
                stretches = [.. stretches.Chunk(2).Select(pair => Joined(pair[0], pair[1]))];
                SamplesPerStretch *= 2;
            }
        }
    }

    private static (DataPoint, DataPoint) Joined((DataPoint Lowest, DataPoint Highest) a, (DataPoint Lowest, DataPoint Highest) b) =>
        (b.Lowest.Y < a.Lowest.Y ? b.Lowest : a.Lowest, b.Highest.Y > a.Highest.Y ? b.Highest : a.Highest);

    private (DataPoint, DataPoint) Extremes(ReadOnlySpan<double> part)
    {
        var (lowest, highest) = (0, 0);
        for (var i = 1; i < part.Length; i++)
        {
            lowest = part[i] < part[lowest] ? i : lowest;
            highest = part[i] > part[highest] ? i : highest;
        }

        return (new(samples + lowest, part[lowest]), new(samples + highest, part[highest]));
    }
}
