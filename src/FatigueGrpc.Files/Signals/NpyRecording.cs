using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals;

/// <summary>
/// A NumPy array, after the description in numpy.lib.format: a vector, a matrix, or a vector of records with named fields.
/// </summary>
internal sealed partial class NpyRecording : Recording
{
    private const int MostHeaderBytes = 1 << 20;

    private readonly BinaryInput _input;
    private readonly ArrayLayout _layout;
    private readonly List<BinaryField> _fields = [];
    private readonly List<StoredChannel> _channels = [];
    private readonly long _dataStart;
    private readonly bool _hasRecords;
    private int _itemBytes;

    public NpyRecording(InputFile file, Action<string> note)
    {
        _input = new BinaryInput(file.Seekable(), file.Name, "a NumPy array");
        var start = _input.Bytes(8);
        _input.Require(start is [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y', >= 1 and <= 3, _],
            "it does not begin as version 1 to 3 does");
        var header =
            _input.Text(_input.Count(start[6] == 1 ? (ushort)_input.Int16() : _input.Int32(), MostHeaderBytes, "the header's length"));
        var (type, order, shape) = (Type().Match(header), Order().Match(header), Shape().Match(header));
        _input.Require(type.Success && order.Success && shape.Success, "its header lacks the type, the order or the shape");
        var lengths = shape.Groups["length"].Captures.Select(length => long.Parse(length.Value, CultureInfo.InvariantCulture)).ToList();
        _layout = ArrayLayout.Of(lengths, isColumnMajor: order.Groups[1].Value == "True") ?? throw new BadInputException(
            $"{file.Name} has the shape ({Wording.List(lengths.Select(length => $"{length}"))}). "
            + $"Save a vector, or a matrix with a column for each of at most {ChannelChoice.MostChannels:N0} channels.");
        _hasRecords = type.Groups["fields"].Success;
        if (_hasRecords)
        {
            AddFields(type.Groups["fields"].Value);
        }
        else
        {
            AddField("", type.Groups["type"].Value);
        }

        _dataStart = _input.Position;
        var bytes = (double)_layout.Samples * _layout.Channels * _itemBytes;
        _input.Require(_itemBytes > 0 && bytes <= _input.Remaining, "it is shorter than its header says");
        if (bytes < _input.Remaining)
        {
            note($"Warning: {file.Name} goes on after its array. Only the first array is read: join the arrays before saving them.");
        }

        if (_layout.Note(file.Name) is { } orientation)
        {
            note(orientation);
        }

        Channels = _hasRecords ? _channels : [.. Enumerable.Repeat(_channels[0], _layout.Channels)];
    }

    public override string FormatName => "NumPy array";

    public override IEnumerable<Piece> Read(IReadOnlySet<int> wanted)
    {
        _input.Position = _dataStart;
        return _hasRecords || _layout.Channels == 1
            ? _input.Rows(_layout.Samples, _itemBytes, [.. _fields.Where(field => wanted.Contains(field.Channel))])
            : _layout.Read(_input, _fields[0].Format, 0, wanted);
    }

    private void AddFields(string list)
    {
        var fields = Field().Matches(list);
        _input.Require(
            _layout.Channels == 1 && fields.Count > 0 && Field().Replace(list, "").AsSpan().Trim(", ").IsEmpty,
            "its records are nested, hold arrays or form a matrix, and only a vector of plain records can be read");
        _input.Count(fields.Count, ChannelChoice.MostChannels, "the number of fields");
        foreach (var field in fields.Select(match => match.Groups))
        {
            AddField(field["name"].Value, field["type"].Value);
        }
    }

    private void AddField(string name, string type)
    {
        // An array of objects is a pickle, and reading one would mean running its code.
        var parts = TypeCode().Match(type) is { Success: true } match ? match.Groups : throw _input.Damaged(
            $"its type is {Wording.Quote(type)}, not numbers. Save the array after .astype(float)");
        var kind = parts["kind"].Value[0];
        var bytes = int.Parse(parts["size"].Value, CultureInfo.InvariantCulture) * (kind == 'U' ? 4 : 1);
        var format = new NumberFormat(
            kind switch { 'f' => NumberKind.Float, 'u' or 'b' => NumberKind.Unsigned, _ => NumberKind.Signed }, bytes, type[0] == '>');
        var seconds = parts["tick"].Value switch
        {
            "ns" => 1e-9,
            "us" => 1e-6,
            "ms" => 1e-3,
            "s" => 1,
            "m" => 60,
            "h" => 3600,
            _ => (double?)null,
        };
        var isNumber = format.IsReadable
            && (kind is 'f' or 'i' or 'u' or 'b' || (kind is 'M' or 'm' && seconds is not null && _hasRecords));
        _fields.Add(new BinaryField(_fields.Count, _itemBytes, format, seconds is { } tick ? ticks => ticks * tick : null));
        _channels.Add(new StoredChannel(name)
        {
            Length = _layout.Samples,
            IsTime = kind is 'M' or 'm',
            IsText = kind is 'S' or 'U' or 'V',
            Problem = isNumber ? null : $"has the type {Wording.Quote(type)}, which is not a real number. Save it after .astype(float).",
        });
        _itemBytes = _input.Count((long)_itemBytes + bytes, BinaryInput.MostRowBytes, "the bytes of a record");
    }

    [GeneratedRegex(@"'descr':\s*('(?<type>[^']*)'|\[(?<fields>.*)\])")]
    private static partial Regex Type();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex Order();

    [GeneratedRegex(@"'shape':\s*\((?>\s*(?<length>[0-9]{1,15})L?\s*(,|(?=\)))){0,64}\s*\)")]
    private static partial Regex Shape();

    [GeneratedRegex("""\(('(?<name>[^']{0,500})'|"(?<name>[^"]{0,500})"), '(?<type>[^']{1,20})'\)""")]
    private static partial Regex Field();

    [GeneratedRegex(@"^[<>|=]?(?<kind>[fiubcmMSUV])(?<size>[0-9]{1,6})(\[(?<tick>\w+)\])?$")]
    private static partial Regex TypeCode();
}
