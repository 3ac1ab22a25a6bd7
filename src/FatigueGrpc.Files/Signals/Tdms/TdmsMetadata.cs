using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Tdms;

/// <summary>The objects of a TDMS file, after NI's "TDMS File Format Internal Structure". A segment says only what has changed.</summary>
internal sealed class TdmsMetadata(BinaryInput input)
{
    private const uint NoData = 0xFFFFFFFF;
    private const uint SameIndex = 0;
    private const uint TextType = 0x20;
    private const int LongestText = 4096;
    private const int MostObjects = 2 * ChannelChoice.MostChannels;
    private const int MostProperties = 1_000_000;
    private const int MostBuffers = 256;

    private static readonly string[] PropertyPrefixes =
        ["unit_string", "wf_increment", "wf_xunit_string", "NI_Scal", "NI_Number_Of_Scales", "NI_UnitDescription"];

    private int _properties;

    /// <summary>Every object so far, by its path, in the order of the file.</summary>
    public OrderedDictionary<string, TdmsObject> Objects { get; } = [];

    /// <summary>The objects of the present segment, in the order of their data.</summary>
    public List<TdmsObject> Listed { get; } = [];

    public void Read(bool isNewList)
    {
        if (isNewList)
        {
            Listed.ForEach(listed => listed.IsListed = false);
            Listed.Clear();
        }

        for (var count = input.Count(input.UInt32(), MostObjects, "a number of objects"); count > 0; count--)
        {
            var path = input.Text(input.Count(input.UInt32(), LongestText, "the length of a name"));
            input.Require(path.StartsWith('/'), "an object's name is damaged");
            if (!Objects.TryGetValue(path, out var entry))
            {
                input.Count(Objects.Count + 1, MostObjects, "the number of objects");
                Objects.Add(path, entry = new TdmsObject(path));
            }

            if (!entry.IsListed)
            {
                Listed.Add(entry);
            }

            var header = input.UInt32();
            (entry.IsListed, entry.HasData) = (true, header != NoData);
            entry.Index = header switch
            {
                NoData => entry.Index,
                SameIndex => entry.Index ?? throw input.Damaged("a channel refers to a layout that it has not been given"),
                0x1269 => ReadDaqmxIndex(isDigital: false),
                0x126A or 0x1369 => ReadDaqmxIndex(isDigital: true),
                _ => ReadIndex(),
            };
            entry.HasUnreadableData |= entry is { HasData: true, Index: { Values: > 0, Format.IsReadable: false } };
            ReadProperties(entry);
        }
    }

    private NumberFormat FormatOf(uint type) => type switch
    {
        >= 1 and <= 4 => new(NumberKind.Signed, 1 << (int)(type - 1)),
        >= 5 and <= 8 => new(NumberKind.Unsigned, 1 << (int)(type - 5)),
        9 or 0x19 => new(NumberKind.Float, 4),
        10 or 0x1A => new(NumberKind.Float, 8),
        0x21 => new(NumberKind.Unsigned, 1),
        0x44 => new(NumberKind.TimeStamp, 16),

        // Extended and complex numbers get their size, so that they can be skipped, with a kind that is not readable at that size.
        11 or 0x1B or 0x10000D => new(NumberKind.Float, 16),
        0x08000C => new(NumberKind.TimeStamp, 8),
        0 or TextType => default,
        _ => throw input.Damaged($"it has values of the unknown type {type}"),
    };

    private long ReadValueCount()
    {
        input.Require(input.UInt32() == 1, "a channel is not one-dimensional");
        return input.Int64() is >= 0 and < 1L << 40 and var values
            ? values
            : throw input.Damaged("a channel's number of values is impossible");
    }

    private TdmsIndex ReadIndex()
    {
        var type = input.UInt32();
        var (format, values) = (FormatOf(type), ReadValueCount());
        var bytes = type == TextType ? input.Int64() : values * format.Bytes;
        return bytes is >= 0 and < 1L << 44 ? new(format, values, bytes) : throw input.Damaged("a channel's size is impossible");
    }

    private TdmsIndex ReadDaqmxIndex(bool isDigital)
    {
        input.UInt32();
        var values = ReadValueCount();
        var scalers = new (uint Type, uint Buffer, uint Offset)[input.Count(input.UInt32(), 64, "a number of DAQmx scalers")];
        for (var i = 0; i < scalers.Length; i++)
        {
            scalers[i] = (input.UInt32(), input.UInt32(), input.UInt32());
            input.Bytes(isDigital ? 5 : 8);
        }

        int[] widths = [.. Enumerable.Range(0, input.Count(input.UInt32(), MostBuffers, "a number of DAQmx buffers"))
            .Select(_ => input.Count(input.UInt32(), 1 << 16, "the width of a DAQmx buffer"))];
        input.Require(scalers.Length > 0, "a DAQmx channel has no scaler");
        var (type, buffer, offset) = scalers[0];

        // DAQmx has type codes of its own. A channel that is computed from several raw values cannot be read.
        NumberFormat format = (scalers.Length == 1 ? type : 10) switch
        {
            <= 7 => new(type % 2 == 0 ? NumberKind.Unsigned : NumberKind.Signed, 1 << (int)(type / 2)),
            8 or 9 => new(NumberKind.Float, type == 8 ? 4 : 8),
            0xFFFFFFFF => new(NumberKind.TimeStamp, 16),
            _ => default,
        };
        long first = isDigital ? offset / 8 : offset;
        input.Require(buffer < widths.Length && first + format.Bytes <= widths[buffer], "a DAQmx channel lies outside its buffer");
        return new(format, values, 0) { Daqmx = new((int)buffer, (int)first, isDigital ? (int)(offset % 8) : null, widths) };
    }

    private void ReadProperties(TdmsObject entry)
    {
        for (var count = input.Count(input.UInt32(), MostProperties, "a number of properties"); count > 0; count--)
        {
            var name = input.Text(input.Count(input.UInt32(), LongestText, "the length of a name"));
            var type = input.UInt32();
            var format = FormatOf(type) with { IsBigEndian = input.IsBigEndian };
            long length = type == TextType ? input.UInt32() : format.Bytes;
            if (length <= LongestText && (type == TextType || format.IsReadable)
                && Array.Exists(PropertyPrefixes, prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
            {
                _properties =
                    input.Count(_properties + (entry.Properties.ContainsKey(name) ? 0 : 1), MostProperties, "the number of properties");
                entry.Properties[name] = type == TextType ? input.Text((int)length) : input.Number(format);
            }
            else
            {
                input.Position += length;
            }
        }
    }
}
