using System.Buffers;
using System.Collections;
using System.Text;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Admission;
using FatigueGrpc.Server.Connect;
using FatigueGrpc.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Tests.Connect;

/// <summary>Holds the server's own readers of JSON and of the wire format against protobuf's, on random requests of every call.</summary>
public sealed class JsonConversionTests
{
    private static readonly MessageDescriptor[] Requests =
    [
        .. new[] { CurveService.Descriptor, LifeService.Descriptor, MaterialService.Descriptor, SpecimenService.Descriptor }
            .SelectMany(service => service.Methods).Select(method => method.InputType),
    ];

    private readonly Random _random = new(1);

    [Fact]
    public void What_protobuf_writes_as_JSON_is_read_back()
    {
        JsonFormatter[] formatters =
        [
            JsonFormatter.Default,
            new(JsonFormatter.Settings.Default.WithPreserveProtoFieldNames(true).WithFormatEnumsAsIntegers(true).WithIndentation()),
        ];
        foreach (var type in Requests.SelectMany(type => Enumerable.Repeat(type, 20)))
        {
            var message = Message(type);

            Assert.All(formatters, formatter => Assert.Equal(message, Convert(Encoding.UTF8.GetBytes(formatter.Format(message)), type)));
        }
    }

    [Fact]
    public void Damaged_JSON_is_refused_or_read_as_protobuf_reads_it()
    {
        var accepted = 0;
        foreach (var type in Requests.SelectMany(type => Enumerable.Repeat(type, 100)))
        {
            var json = Encoding.UTF8.GetBytes(JsonFormatter.Default.Format(Message(type)));
            json[_random.Next(json.Length)] = _random.Next(4) == 0 ? (byte)_random.Next(256) : "{}[]\",:-.e019\\ "u8[_random.Next(15)];
            IMessage? ours = null, theirs = null;

            var error = Record.Exception(() => ours = Convert(json, type));

            Assert.True(error is null or InvalidInputException, error?.ToString());
            if (ours is not null && Record.Exception(() => theirs = JsonParser.Default.Parse(Encoding.UTF8.GetString(json), type)) is null)
            {
                Assert.Equal(theirs, ours);
                accepted++;
            }
        }

        Assert.True(accepted > 100);
    }

    [Fact]
    public void The_size_scan_covers_what_parsing_allocates_even_for_damaged_bytes()
    {
        var parsed = 0;
        foreach (var type in Requests.SelectMany(type => Enumerable.Repeat(type, 40)))
        {
            var bytes = Message(type).ToByteArray();
            if (bytes.Length > 0 && _random.Next(2) == 0)
            {
                bytes[_random.Next(bytes.Length)] = (byte)_random.Next(256);
            }

            var contents = MessageContents.Of(MessageLayout.Of(type), new ReadOnlySequence<byte>(bytes));

            if (Record.Exception(() => type.Parser.ParseFrom(bytes)) is null)
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                type.Parser.ParseFrom(bytes.AsSpan());
                // Short lists and maps are rounded up, which the cost of a call allows for.
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, (2 * (contents.LoadBytes + contents.OtherBytes)) + 1000);
                parsed++;
            }
        }

        Assert.True(parsed > 100);
    }

    private static IMessage Convert(byte[] json, MessageDescriptor type)
    {
        var wire = new byte[JsonToProtobuf.Convert(new(json), type, default, default)];
        Assert.Equal(wire.Length, JsonToProtobuf.Convert(new(json), type, wire, default));
        return type.Parser.ParseFrom(wire);
    }

    private IMessage Message(MessageDescriptor type)
    {
        var message = type.Parser.ParseFrom(ByteString.Empty);
        foreach (var field in type.Fields.InDeclarationOrder().Where(_ => _random.Next(3) > 0))
        {
            for (var items = field.IsRepeated ? _random.Next(3) : 1; items > 0; items--)
            {
                switch (field.IsRepeated ? field.Accessor.GetValue(message) : null)
                {
                    case IDictionary map:
                        map[ValueOf(field.MessageType.Fields[1])] = ValueOf(field.MessageType.Fields[2]);
                        break;
                    case IList list:
                        list.Add(ValueOf(field));
                        break;
                    default:
                        field.Accessor.SetValue(message, ValueOf(field));
                        break;
                }
            }
        }

        return message;
    }

    private object ValueOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Double =>
            _random.Next(20) == 0 ? double.NegativeInfinity : (_random.NextDouble() - 0.5) * Math.Pow(10, _random.Next(-30, 30)),
        FieldType.Float => _random.Next(20) == 0 ? float.MaxValue : _random.NextSingle() - 0.5f,
        FieldType.Bool => _random.Next(2) == 0,
        FieldType.Int32 => _random.Next(int.MinValue, int.MaxValue),
        FieldType.UInt32 => (uint)_random.NextInt64(uint.MaxValue),
        FieldType.Int64 => _random.NextInt64(long.MinValue, long.MaxValue),
        FieldType.UInt64 => (ulong)_random.NextInt64(long.MinValue, long.MaxValue),
        FieldType.String => string.Concat(_random.GetItems(["a", "\"", "\\", "<", "\n", "é", "鋼", "🔩"], _random.Next(6))),
        FieldType.Bytes => ByteString.CopyFrom(_random.GetItems<byte>([0, 7, 251, 255], _random.Next(6))),
        FieldType.Enum => System.Enum.ToObject(field.EnumType.ClrType, _random.GetItems([.. field.EnumType.Values], 1)[0].Number),
        _ when field.MessageType == Timestamp.Descriptor => new Timestamp { Seconds = _random.Next(), Nanos = _random.Next(1_000_000_000) },
        _ when field.MessageType == FieldMask.Descriptor => FieldMask.FromString("labels,alarm_levels"),
        _ => Message(field.MessageType),
    };
}
