namespace FatigueGrpc.Files.Signals.Binary;

/// <summary>An array of numbers taken as channels. Its longer side is time, since a record has more samples than channels.</summary>
/// <param name="Samples">Of each channel.</param>
/// <param name="Channels">How many.</param>
/// <param name="AreRows">Each row is a channel, and not each column.</param>
/// <param name="IsInterleaved">The file has one sample of every channel, then the next.</param>
internal sealed record ArrayLayout(long Samples, int Channels, bool AreRows, bool IsInterleaved)
{
    /// <summary>Null if the array has more than two dimensions that are longer than 1, or too many channels.</summary>
    public static ArrayLayout? Of(IEnumerable<long> shape, bool isColumnMajor) => shape.Where(length => length != 1).ToArray() switch
    {
        var lengths when lengths.Contains(0) => new(0, 1, false, false),
        [] => new(1, 1, false, false),
        [var length] => new(length, 1, false, false),
        [var rows, var columns] when Math.Min(rows, columns) <= ChannelChoice.MostChannels =>
            new(Math.Max(rows, columns), (int)Math.Min(rows, columns), columns > rows, columns > rows == isColumnMajor),
        _ => null,
    };

    /// <summary>Says which way a matrix is read, where that is the less usual way.</summary>
    public string? Note(string what) =>
        AreRows ? $"{what} has {Channels} rows and {Samples:N0} columns, so each row is read as a channel." : null;

    /// <summary>Reads the array from the input's position. Its channels have the indices from <paramref name="first"/> on.</summary>
    public IEnumerable<Piece> Read(BinaryInput input, NumberFormat format, int first, IReadOnlySet<int> wanted)
    {
        var channels = Enumerable.Range(first, Channels);
        return IsInterleaved
            ? input.Rows(
                Samples,
                Channels * format.Bytes,
                [.. channels.Where(wanted.Contains).Select(channel => new BinaryField(channel, (channel - first) * format.Bytes, format))])
            : channels.SelectMany(channel => input.Rows(Samples, format.Bytes, wanted.Contains(channel) ? [new(channel, 0, format)] : []));
    }
}
