using System.Buffers;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using static FatigueGrpc.Server.Admission.MessageLayout;

namespace FatigueGrpc.Server.Admission;

/// <summary>
/// What a message holds, found from its bytes without allocating. Its length alone says little: a megabyte of samples takes
/// a megabyte once parsed, and a megabyte of empty stages fifty. Malformed bytes end the scan, and the parser reports them.
/// </summary>
internal struct MessageContents
{
    private const int MaxDepth = 100;
    // A list grows by doubling, and the arrays that it has outgrown remain until they are collected.
    private const int ListItemBytes = 16;
    private const int UnknownFieldBytes = 256;

    public long Stages { get; private set; }

    public long Samples { get; private set; }

    /// <summary>The parsed size of the stages and samples.</summary>
    public long LoadBytes { get; private set; }

    /// <summary>The parsed size of everything else.</summary>
    public long OtherBytes { get; private set; }

    public long Rules { get; private set; }

    public bool IncludesStages { get; private set; }

    public bool IncludesCycles { get; private set; }

    public bool Repeats { get; private set; }

    /// <param name="layout">The message's type.</param>
    /// <param name="bytes">The message.</param>
    /// <param name="earlier">The stream's previous message, since the settings in its first one hold for all.</param>
    public static MessageContents Of(MessageLayout layout, in ReadOnlySequence<byte> bytes, in MessageContents earlier = default)
    {
        var contents = new MessageContents { IncludesCycles = earlier.IncludesCycles };
        var reader = new SequenceReader<byte>(bytes);
        contents.Scan(layout, ref reader, bytes.Length, 0);
        contents.Rules = Math.Max(contents.Rules, earlier.Rules);
        return contents;
    }

    private static bool TryReadVarint(ref SequenceReader<byte> reader, out ulong value)
    {
        value = 0;
        for (var shift = 0; shift < 70 && reader.TryRead(out var next); shift += 7)
        {
            value |= (ulong)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return true;
            }
        }

        return false;
    }

    private void Scan(MessageLayout layout, ref SequenceReader<byte> reader, long end, int depth)
    {
        Stages += layout.IsStage ? 1 : 0;
        long bytes = layout.Bytes + ListItemBytes;
        var hasPackedList = false;
        while (reader.Consumed < end && TryReadVarint(ref reader, out var tag))
        {
            // Like the parser, this drops whatever a tag or a length has beyond 32 bits.
            var (field, wireType) = (layout[(uint)tag >> 3], WireFormat.GetTagWireType((uint)tag));
            var value = 0UL;
            if (wireType is WireFormat.WireType.Varint or WireFormat.WireType.LengthDelimited && !TryReadVarint(ref reader, out value))
            {
                break;
            }

            var length = Math.Min(Math.Max(0, end - reader.Consumed), LengthOf(wireType, (uint)value));
            var next = reader.Consumed + length;
            var isDelimited = wireType == WireFormat.WireType.LengthDelimited;
            if (field is null || (wireType != WireTypes.Of(field.Type) && !(field.IsRepeated && isDelimited)))
            {
                bytes += UnknownFieldBytes + length;
            }
            else if (field.Type == FieldType.Message && depth < MaxDepth)
            {
                Scan(field.Message, ref reader, next, depth + 1);
            }
            else if (field.Type is FieldType.String or FieldType.Bytes)
            {
                bytes += 64 + (field.Type == FieldType.String ? 3 * length : length);
            }
            else if (field.IsRepeated)
            {
                var itemBytes = LengthOf(WireTypes.Of(field.Type), 0);
                var items = isDelimited ? length / Math.Max(1, itemBytes) : 1;
                // Only a single packed run of fixed-size numbers is allocated at its exact size.
                bytes += isDelimited && itemBytes > 0 && !hasPackedList ? length : items * ListItemBytes;
                hasPackedList |= isDelimited;
                Samples += layout.IsSamples ? items : 0;
                Rules += field.Role == Role.Rules ? items : 0;
            }
            else if (value != 0)
            {
                IncludesStages |= field.Role == Role.IncludeStages;
                IncludesCycles |= field.Role == Role.IncludeCycles;
                Repeats |= field.Role == Role.Repeat;
            }

            reader.Advance(Math.Max(0, next - reader.Consumed));
        }

        if (layout.IsStage || layout.IsSamples)
        {
            LoadBytes += bytes;
        }
        else
        {
            OtherBytes += bytes;
        }
    }

    private static long LengthOf(WireFormat.WireType wireType, uint delimited) => wireType switch
    {
        WireFormat.WireType.Fixed64 => 8,
        WireFormat.WireType.Fixed32 => 4,
        WireFormat.WireType.LengthDelimited => delimited,
        _ => 0,
    };
}
