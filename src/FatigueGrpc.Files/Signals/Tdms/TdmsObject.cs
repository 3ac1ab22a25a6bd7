using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Tdms;

/// <summary>How a channel's values lie in each chunk of a segment.</summary>
/// <param name="Format">Not readable for text, complex and extended numbers.</param>
/// <param name="Values">How many are in a chunk.</param>
/// <param name="Bytes">Their size together.</param>
internal sealed record TdmsIndex(NumberFormat Format, long Values, long Bytes)
{
    /// <summary>For DAQmx raw data, where the values lie in the rows of the device's buffers.</summary>
    public DaqmxPlace? Daqmx { get; init; }
}

/// <param name="Buffer">Which of the buffers holds the channel.</param>
/// <param name="Offset">In bytes from the start of a row.</param>
/// <param name="Bit">The bit of a digital line.</param>
/// <param name="Widths">The bytes in a row of each buffer.</param>
internal sealed record DaqmxPlace(int Buffer, int Offset, int? Bit, int[] Widths);

/// <summary>The file, a group or a channel, with what the segments have said of it so far.</summary>
internal sealed class TdmsObject(string path)
{
    public string Path => path;

    /// <summary>Numbers and texts, but only those that bear on the samples.</summary>
    public Dictionary<string, object> Properties { get; } = [];

    public TdmsIndex? Index { get; set; }

    /// <summary>It is in the present list of objects.</summary>
    public bool IsListed { get; set; }

    /// <summary>It has values in the present segment.</summary>
    public bool HasData { get; set; }

    public bool HasUnreadableData { get; set; }

    public long Length { get; set; }

    /// <summary>The names in a path such as <c>/'group'/'channel'</c>, where a quotation mark is written twice.</summary>
    public List<string> Names()
    {
        List<string> names = [];
        for (var start = 2; start < path.Length;)
        {
            var end = start;
            while (end < path.Length && (path[end] != '\'' || path.AsSpan(end).StartsWith("''")))
            {
                end += path[end] == '\'' ? 2 : 1;
            }

            names.Add(path[start..end].Replace("''", "'", StringComparison.Ordinal));
            start = end + 3;
        }

        return names;
    }

    public double? Number(string property) => Properties.GetValueOrDefault(property) as double?;

    public string? Text(string property) => Properties.GetValueOrDefault(property) as string;
}
