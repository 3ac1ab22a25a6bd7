using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Tdms;

/// <summary>Rows of equal width in a TDMS segment, and the channels in them.</summary>
internal sealed record TdmsRun(long Rows, int RowBytes, TdmsObject[] Channels, int[] Offsets)
{
    public long Bytes => Rows * RowBytes;
}

/// <summary>Walks through a TDMS file's segments, and says where their values lie. It can go on when the file has grown.</summary>
/// <param name="file">The file.</param>
/// <param name="source">Its name.</param>
/// <param name="mayGrow">A logger may be writing it, so an unfinished chunk is left for later.</param>
internal sealed class TdmsSegments(FileWindow file, string source, bool mayGrow)
{
    private const int LeadInBytes = 28;
    private const uint HasMetadata = 1 << 1;
    private const uint HasNewList = 1 << 2;
    private const uint HasRawData = 1 << 3;
    private const uint IsInterleaved = 1 << 5;
    private const uint IsBigEndian = 1 << 6;

    private TdmsMetadata? _metadata;
    private TdmsRun[] _chunk = [];
    private long _chunkBytes;
    private bool _isInterleaved;
    private long _segment;
    private long? _nextChunk;

    public BinaryInput Input { get; } = new(file, source, "a TDMS file");

    public TdmsMetadata Metadata => _metadata ??= new TdmsMetadata(Input);

    /// <summary>The file ends inside a segment, or goes on with something that is no segment.</summary>
    public bool IsCutShort { get; private set; }

    /// <summary>Where bytes that are no segment follow the last one.</summary>
    public long? StrayBytesAt { get; private set; }

    /// <summary>The runs from where the last call ended to the end of the file. <see cref="Input"/> stands at the start of each.</summary>
    public IEnumerable<TdmsRun> Runs()
    {
        (IsCutShort, StrayBytesAt) = (false, null);
        while (ReadLeadIn() is var (declaredEnd, hasData))
        {
            var end = Math.Min(declaredEnd ?? long.MaxValue, file.Length);
            IsCutShort = declaredEnd > file.Length;
            foreach (var run in hasData ? RunsUpTo(end, isComplete: declaredEnd <= file.Length) : [])
            {
                yield return run;
            }

            // LabVIEW lengthens the last segment in place, so it stays the present one until another follows.
            if (end == file.Length || !IsSegmentAt(end))
            {
                yield break;
            }

            (_segment, _nextChunk) = (end, null);
        }
    }

    private bool IsSegmentAt(long position)
    {
        Input.Position = position;
        var tag = Input.Bytes((int)Math.Min(4, Input.Remaining));
        if ("TDSm"u8.StartsWith(tag) && Input.Remaining >= LeadInBytes - 4)
        {
            return true;
        }

        // Zeros are space that the logger reserved and did not fill.
        var isReserved = !tag.ContainsAnyExcept((byte)0);
        IsCutShort = true;
        StrayBytesAt = "TDSm"u8.StartsWith(tag) ? null : position;
        Input.Require(StrayBytesAt is null || (position > 0 && (mayGrow || isReserved)), $"no segment begins at byte {position:N0}");
        return false;
    }

    /// <summary>Null if the segment's metadata is not all there. The end is null while the writer has not filled it in.</summary>
    private (long? End, bool HasData)? ReadLeadIn()
    {
        if (!IsSegmentAt(_segment))
        {
            return null;
        }

        Input.IsBigEndian = false;
        var contents = Input.UInt32();
        Input.IsBigEndian = (contents & IsBigEndian) != 0;
        Input.Require(Input.Int32() is 4712 or 4713, "a segment is not of version 1.0 or 2.0");
        var (length, metadataLength) = (Input.Int64(), Input.Int64());
        Input.Require(metadataLength is >= 0 and < 1L << 40 && (length == -1 || (length >= metadataLength && length < 1L << 60)),
            "a segment's length is impossible");
        var dataStart = _segment + LeadInBytes + metadataLength;
        if (dataStart > file.Length)
        {
            IsCutShort = true;
            return null;
        }

        if (_nextChunk is null)
        {
            if ((contents & HasMetadata) != 0)
            {
                Metadata.Read(isNewList: (contents & HasNewList) != 0);
                Input.Require(Input.Position <= dataStart, "a segment's description runs into its data");
            }

            if ((contents & HasMetadata) != 0 || _isInterleaved != ((contents & IsInterleaved) != 0))
            {
                _isInterleaved = (contents & IsInterleaved) != 0;
                _chunk = Array.FindAll(Layout([.. Metadata.Listed.Where(entry => entry.HasData)]), run => run.Bytes > 0);
                _chunkBytes = _chunk.Sum(run => (double)run.Bytes) is < 1e18 and var bytes ? (long)bytes : throw Input.CutShort();
            }

            _nextChunk = dataStart;
        }

        var end = length == -1 ? (long?)null : _segment + LeadInBytes + length;
        return (end, (contents & HasRawData) != 0 || (_chunkBytes > 0 && end > dataStart));
    }

    private TdmsRun[] Layout(TdmsObject[] channels)
    {
        if (channels.Length > 0 && channels[0].Index!.Daqmx is { Widths: var widths })
        {
            Input.Require(Array.TrueForAll(channels, entry => entry.Index!.Daqmx?.Widths.SequenceEqual(widths) == true),
                "its DAQmx buffers disagree");
            var buffers = channels.ToLookup(entry => entry.Index!.Daqmx!.Buffer);
            return [.. widths.Select((width, buffer) => new TdmsRun(
                buffers[buffer].Max(entry => entry.Index?.Values) ?? 0,
                width,
                [.. buffers[buffer]],
                [.. buffers[buffer].Select(entry => entry.Index!.Daqmx!.Offset)]))];
        }

        Input.Require(!Array.Exists(channels, entry => entry.Index!.Daqmx is not null), "it mixes DAQmx data with other data");
        if (!_isInterleaved || channels.Length <= 1)
        {
            return Array.ConvertAll(channels, entry => entry.Index!.Format.Bytes is > 0 and var size
                ? new TdmsRun(entry.Index.Values, size, [entry], [0])
                : new TdmsRun(entry.Index.Bytes, 1, [], []));
        }

        var (rows, rowBytes, offsets) = (channels[0].Index!.Values, 0, new int[channels.Length]);
        foreach (var (i, entry) in channels.Index())
        {
            Input.Require(
                entry.Index!.Values == rows && entry.Index.Format.Bytes > 0, "interleaved channels differ in length, or hold text");
            (offsets[i], rowBytes) = (rowBytes, rowBytes + entry.Index.Format.Bytes);
        }

        return [new TdmsRun(rows, rowBytes, channels, offsets)];
    }

    private IEnumerable<TdmsRun> RunsUpTo(long end, bool isComplete)
    {
        var position = _nextChunk!.Value;
        Input.Require(end >= position && (_chunkBytes > 0 || end == position), "a segment has data that belongs to no channel");
        var (chunks, rest) = Math.DivRem(end - position, Math.Max(1, _chunkBytes));
        _nextChunk = end - rest;
        IsCutShort |= rest > 0 && !isComplete;
        TdmsRun[] whole = _chunk is [var only] ? [only with { Rows = only.Rows * chunks }] : _chunk;
        for (var repeats = _chunk.Length == 1 ? Math.Min(1, chunks) : chunks; repeats > 0; repeats--)
        {
            foreach (var run in whole)
            {
                (Input.Position, position) = (position, position + run.Bytes);
                yield return run;
            }
        }

        if (rest == 0 || (mayGrow && !isComplete))
        {
            yield break;
        }

        // A writer that ends a segment early shortens every channel alike. A file that is cut off simply stops.
        foreach (var run in _chunk)
        {
            var share = (long)((Int128)run.Rows * rest / _chunkBytes);
            var part = run with { Rows = isComplete ? share : Math.Min(run.Rows, Math.Max(0, end - position) / run.RowBytes) };
            Input.Require(
                !isComplete || (Int128)share * _chunkBytes == (Int128)run.Rows * rest, "a segment's length does not match its channels");
            Input.Position = Math.Min(position, end);
            position += isComplete ? part.Bytes : run.Bytes;
            yield return part;
        }

        _nextChunk = end;
    }
}
