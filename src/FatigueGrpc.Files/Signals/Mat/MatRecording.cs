using System.IO.Compression;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Mat;

/// <summary>The vectors and matrices of a MATLAB file of version 4 to 7, also those in structures and cells.</summary>
internal sealed class MatRecording : Recording
{
    private const string Kind = "a MATLAB file";

    private readonly FileWindow _file;
    private readonly string _source;
    private readonly BinaryInput _input;
    private readonly List<(MatArray Array, int FirstChannel)> _arrays = [];

    public MatRecording(InputFile file, Action<string> note)
    {
        var isLevel5 = Mat5Headers.Begins(file.Peek(Mat5Headers.HeaderBytes));
        (_file, _source, FormatName) = (file.Seekable(), file.Name, isLevel5 ? "MATLAB file" : "MATLAB 4 file");
        _input = new BinaryInput(_file, _source, Kind);
        var contents = new MatContents(_input);
        if (isLevel5)
        {
            Mat5Headers.Read(_input, contents, (start, read) =>
            {
                using var unpacked = Unpack(start);
                read(InputOf(unpacked));
            });
        }
        else
        {
            Mat4Headers.Read(_input, contents);
        }

        List<StoredChannel> channels = [];
        foreach (var array in contents.Arrays)
        {
            _arrays.Add((array, channels.Count));
            channels.AddRange(Describe(array, contents));
        }

        Channels = channels;
        Announce(contents, note);
    }

    public override string FormatName { get; }

    public static bool IsMat(InputFile file) =>
        file.Peek(Mat5Headers.HeaderBytes) is var start && (Mat5Headers.Begins(start) || Mat4Headers.Begins(start));

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted) => _arrays
        .Where(entry => entry.Array.Layout is { } layout && Enumerable.Range(entry.FirstChannel, layout.Channels).Any(wanted.Contains))
        .GroupBy(entry => entry.Array.Packed)
        .SelectMany(variable => Read(variable.Key, variable, wanted));

    private static IEnumerable<StoredChannel> Describe(MatArray array, MatContents contents)
    {
        var hasRate = contents.Rates.TryGetValue(array.Parent, out var rate) || contents.Rates.TryGetValue("", out rate);
        var (name, ownUnit) = (Heading.Parse(array.Name.Split('.')[^1]), contents.Units.GetValueOrDefault(array.Name));
        var isTime = array.Parent.Length > 0 && ownUnit is null && name.Text.ToLowerInvariant() is "t" or "time";
        var sharedUnit = name.Role == Role.Time || name.Unit.Length > 0 ? "" : contents.Units.GetValueOrDefault(array.Parent, "");
        var channel = new StoredChannel(array.Name, ownUnit ?? sharedUnit)
        {
            Group = array.Parent,
            RateHz = hasRate ? rate.Hertz : null,
            Length = array.Layout?.Samples,
            IsTime = isTime,
            Problem = array.IsComplex ? "holds complex numbers. Save their real part or their magnitude."
                : array.Layout is null ? "is not a vector or a matrix of channels. Save a column for each channel."
                : null,
        };
        return array.Layout is { Channels: > 1 and var count }
            ? Enumerable.Range(1, count).Select(number => channel with { Name = $"{array.Name}:{number}" })
            : [channel];
    }

    private void Announce(MatContents contents, Action<string> note)
    {
        if (contents.Objects.Count > 0)
        {
            var problem =
                $"{_source}: {Wording.List(contents.Objects.Select(Wording.Quote))} cannot be read, because objects such as tables "
                + "and time series have no published layout. Save their numbers as plain arrays, for example with table2array.";
            note(Channels.Count > 0 ? $"Warning: {problem}" : throw new BadInputException(problem));
        }

        foreach (var (hertz, name) in contents.Rates.Values.Take(10))
        {
            note($"{_source}: {Wording.Quote(name)} gives {hertz:G6} samples a second.");
        }

        foreach (var orientation in contents.Arrays.Select(array => array.Layout?.Note($"{_source}: {Wording.Quote(array.Name)}"))
            .OfType<string>().Take(10))
        {
            note(orientation);
        }
    }

    private IEnumerable<Piece> Read(
        (long Start, long Length)? packed, IEnumerable<(MatArray Array, int FirstChannel)> arrays, IReadOnlySet<int> wanted)
    {
        using var unpacked = packed is null ? null : Unpack(packed.Value.Start);
        var input = unpacked is null ? _input : InputOf(unpacked);
        foreach (var (array, first) in arrays)
        {
            input.Position = array.Offset;
            foreach (var piece in array.Layout!.Read(input, array.Format, first, wanted))
            {
                yield return piece;
            }
        }

        // The checksum of compressed data is compared only at its end.
        if (packed is var (_, length))
        {
            input.Position = length;
            input.RequireEnd();
        }
    }

    private ZLibStream Unpack(long start)
    {
        _file.Position = start;
        return new ZLibStream(_file, CompressionMode.Decompress, leaveOpen: true);
    }

    private BinaryInput InputOf(Stream unpacked) => new(unpacked, _source, Kind) { IsBigEndian = _input.IsBigEndian };
}
