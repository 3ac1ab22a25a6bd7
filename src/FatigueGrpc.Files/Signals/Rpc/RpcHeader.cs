using System.Globalization;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Signals.Rpc;

/// <summary>The header of an RPC III time history, after MTS's "RPC File Formats": blocks of four 128-byte keyword-value records.</summary>
internal sealed class RpcHeader
{
    private const int KeywordBytes = 32;
    private const int RecordBytes = 128;
    private const int BlockBytes = 512;

    // The format speaks of 256 blocks, 128 channels and 16,384 points in a group. Later programs write more.
    private const int MostBlocks = 16_384;
    private const int MostChannels = 4_096;
    private const int MostPoints = 1 << 20;

    private readonly Dictionary<string, string> _values = [];
    private readonly string _source;

    public RpcHeader(InputFile file)
    {
        _source = file.Name;
        ReadBlock(file);
        var blocks = Whole("NUM_HEADER_BLOCKS", 1, MostBlocks);
        for (var i = 1; i < blocks; i++)
        {
            ReadBlock(file);
        }

        Bytes = (long)blocks * BlockBytes;
        IsBigEndian = OneOf("FORMAT", null, "BINARY", "BINARY_IEEE_LITTLE_END", "BINARY_IEEE_BIG_END") == "BINARY_IEEE_BIG_END";
        IsFloat = OneOf("DATA_TYPE", "SHORT_INTEGER", "SHORT_INTEGER", "FLOATING_POINT") == "FLOATING_POINT";
        OneOf("FILE_TYPE", null, "TIME_HISTORY");
        OneOf("PARTITIONS", "1", "1");
        var timeType = OneOf("TIME_TYPE", "RESPONSE", "DRIVE", "RESPONSE", "PEAK_PICK", "1", "2", "7");
        SampleRateHz = timeType is "PEAK_PICK" or "7" || Real("DELTA_T") is not (> 1e-12 and var step) ? null : 1 / step;
        PointsPerFrame = Whole("PTS_PER_FRAME", 1, MostPoints);
        PointsPerGroup = Whole("PTS_PER_GROUP", 1, MostPoints);
        Points = (long)Whole("FRAMES", 0, int.MaxValue) * PointsPerFrame;

        // Not in the format, but some writers add it so that readers can drop the padding.
        if (long.TryParse(_values.GetValueOrDefault("SAMPLES"), CultureInfo.InvariantCulture, out var samples)
            && samples > 0 && samples <= Points && Points - samples < Math.Max(PointsPerFrame, PointsPerGroup) + PointsPerFrame)
        {
            (Points, GivesExactLength) = (samples, true);
        }

        LeadingPoints = OneOf("HALF_FRAMES", "0", "0", "1") == "1" ? PointsPerFrame / 2 : 0;
        Channels = [.. Enumerable.Range(0, Whole("CHANNELS", 1, MostChannels)).Select(Channel)];
    }

    public long Bytes { get; }

    public bool IsBigEndian { get; }

    public bool IsFloat { get; }

    /// <summary>Null for picked peaks, which are not evenly spaced.</summary>
    public double? SampleRateHz { get; }

    public int PointsPerFrame { get; }

    /// <summary>The data is a group of so many points of each channel in turn, then the next group of each.</summary>
    public int PointsPerGroup { get; }

    /// <summary>Of each channel.</summary>
    public long Points { get; }

    /// <summary><see cref="Points"/> includes no padding.</summary>
    public bool GivesExactLength { get; }

    /// <summary>The empty half frame before the data, if there is one.</summary>
    public int LeadingPoints { get; }

    public IReadOnlyList<StoredChannel> Channels { get; }

    /// <summary>What a 16-bit integer is multiplied by. Floating-point data is in the channel's unit already.</summary>
    public double Scale(int channel) => IsFloat ? 1 : Real($"SCALE.CHAN_{channel + 1}");

    private static string Text(ReadOnlySpan<byte> field) =>
        TextEncoding.Western.GetString(field.IndexOf((byte)0) is >= 0 and var end ? field[..end] : field).Trim().Trim('"');

    private void ReadBlock(InputFile file)
    {
        Span<byte> block = stackalloc byte[BlockBytes];
        if (file.Fill(block) < BlockBytes)
        {
            throw new BadInputException($"{_source} ends inside its RPC III header. It is cut short, or of another format: see --format.");
        }

        for (var start = 0; start < BlockBytes; start += RecordBytes)
        {
            _values.TryAdd(Text(block.Slice(start, KeywordBytes)), Text(block[(start + KeywordBytes)..(start + RecordBytes)]));
        }
    }

    private StoredChannel Channel(int index) =>
        new(_values.GetValueOrDefault($"DESC.CHAN_{index + 1}", ""), _values.GetValueOrDefault($"UNITS.CHAN_{index + 1}", ""));

    private string Value(string keyword) => _values.GetValueOrDefault(keyword)
        ?? throw new BadInputException(
            $"{_source} has no {keyword} in its header. It is damaged, or no RPC III time history: see --format.");

    private string OneOf(string keyword, string? absent, params string[] allowed)
    {
        var value = (_values.GetValueOrDefault(keyword) ?? absent ?? Value(keyword)).ToUpperInvariant();
        return allowed.Contains(value) ? value : throw Refuse(keyword, string.Join(" or ", allowed));
    }

    private int Whole(string keyword, int least, int most) =>
        Real(keyword) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Refuse(keyword, $"a whole number from {least} to {most}");

    private double Real(string keyword) =>
        double.TryParse(Value(keyword), NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Refuse(keyword, "a number");

    private BadInputException Refuse(string keyword, string expected) =>
        new($"{_source}: {keyword} is {Wording.Quote(_values[keyword])} in the RPC III header, where only {expected} can be read. "
            + "Export the file again as a plain time history.");
}
