using System.Buffers;
using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Admission;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FatigueGrpc.Server.Connect;

/// <summary>
/// Converts proto3 JSON to protobuf's wire format, by the descriptors. Protobuf's own parser cannot serve here: its errors
/// do not say where in the message they are, and it builds the objects before their memory can be reserved.
/// </summary>
internal ref struct JsonToProtobuf
{
    private static readonly ConcurrentDictionary<MessageDescriptor, (byte[] Name, FieldDescriptor Field)[]> FieldNames = new();

    private readonly CancellationToken _cancellation;
    private Utf8JsonReader _json;
    private WireWriter _wire;

    private JsonToProtobuf(in ReadOnlySequence<byte> json, Span<byte> room, CancellationToken cancellation)
    {
        _json = new(json);
        _wire = new(room);
        _cancellation = cancellation;
    }

    /// <summary>Writes the message and returns its length. Given no room, it only checks and measures it.</summary>
    /// <exception cref="InvalidInputException">The JSON is not a message of this type. The error names the field.</exception>
    public static long Convert(ReadOnlySequence<byte> json, MessageDescriptor type, Span<byte> room, CancellationToken cancellation)
    {
        // Windows tools begin a file with a byte order mark.
        json = new SequenceReader<byte>(json).IsNext(Encoding.UTF8.Preamble) ? json.Slice(Encoding.UTF8.Preamble.Length) : json;
        if (json.IsEmpty)
        {
            throw new InvalidInputException(string.Empty, $"The request has no body. Send a JSON object, or {{}} for an empty request.");
        }

        var converter = new JsonToProtobuf(json, room, cancellation);
        converter.Next();
        converter.ConvertFields(type);
        converter.Next();
        return converter._wire.Length;
    }

    private JsonTokenType Next()
    {
        try
        {
            _json.Read();
            return _json.TokenType;
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(
                string.Empty,
                $"The JSON is malformed or incomplete at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}. Check its quotes, commas and brackets.");
        }
    }

    private void ConvertFields(MessageDescriptor type)
    {
        Expect(JsonTokenType.StartObject, "an object in { }");
        var names = FieldNames.GetOrAdd(type, NamesOf);
        Span<bool> isGiven = stackalloc bool[names.Length / 2];
        Span<bool> isChosen = stackalloc bool[type.Oneofs.Count];
        while (Next() == JsonTokenType.PropertyName)
        {
            var field = FieldOf(names, type);
            try
            {
                isGiven[field.Index] = !isGiven[field.Index] ? true : throw JsonValues.Refusal($"This field is given twice. Give it once.");
                if (Next() == JsonTokenType.Null)
                {
                    continue;
                }

                if (field.RealContainingOneof is { } oneof)
                {
                    isChosen[oneof.Index] = !isChosen[oneof.Index]
                        ? true
                        : throw JsonValues.Refusal($"Give only one of {string.Join(", ", oneof.Fields.Select(one => one.JsonName))}.");
                }

                ConvertField(field);
            }
            catch (InvalidInputException error)
            {
                throw error.Within(field.Name);
            }
        }
    }

    private static (byte[], FieldDescriptor)[] NamesOf(MessageDescriptor type) =>
    [
        .. type.Fields.InDeclarationOrder().Select(field => (Encoding.UTF8.GetBytes(field.JsonName), field)),
        .. type.Fields.InDeclarationOrder().Select(field => (Encoding.UTF8.GetBytes(field.Name), field)),
    ];

    private FieldDescriptor FieldOf((byte[] Name, FieldDescriptor Field)[] names, MessageDescriptor type)
    {
        // Unescaping can fail, and this reports it.
        _ = _json.ValueIsEscaped ? JsonValues.ShortText(ref _json) : null;
        foreach (var (name, field) in names)
        {
            if (_json.ValueTextEquals(name))
            {
                return field;
            }
        }

        var known = string.Join(", ", type.Fields.InDeclarationOrder().Select(field => field.JsonName));
        throw new InvalidInputException(
            JsonValues.ShortText(ref _json), $"{type.Name} has no such field. Its fields are: {(known.Length > 0 ? known : "none")}.");
    }

    private void ConvertField(FieldDescriptor field)
    {
        if (field.IsMap)
        {
            ConvertMap(field);
        }
        else if (field.IsRepeated)
        {
            ConvertList(field);
        }
        else
        {
            ConvertValue(field);
        }
    }

    private void ConvertList(FieldDescriptor field)
    {
        Expect(JsonTokenType.StartArray, "a list in [ ], even for one item");
        var isPacked = WireTypes.Of(field.FieldType) != WireFormat.WireType.LengthDelimited;
        var start = isPacked ? _wire.Begin(field.FieldNumber) : 0;
        var index = 0;
        try
        {
            for (; Next() != JsonTokenType.EndArray; index++)
            {
                LongWork.Check(_cancellation);
                if (isPacked)
                {
                    JsonValues.WriteNumber(ref _json, field, ref _wire);
                }
                else
                {
                    ConvertValue(field);
                }
            }
        }
        catch (InvalidInputException error)
        {
            throw error.Within(FormattableString.Invariant($"[{index}]"));
        }

        if (isPacked)
        {
            _wire.End(start);
        }
    }

    private void ConvertMap(FieldDescriptor field)
    {
        Expect(JsonTokenType.StartObject, "an object in { }");
        var (key, value) = (field.MessageType.Fields[1], field.MessageType.Fields[2]);
        while (Next() == JsonTokenType.PropertyName)
        {
            var name = JsonValues.ShortText(ref _json);
            try
            {
                var start = _wire.Begin(field.FieldNumber);
                ConvertValue(key);
                Next();
                ConvertValue(value);
                _wire.End(start);
            }
            catch (InvalidInputException error)
            {
                throw error.Within($"[\"{name}\"]");
            }
        }
    }

    private void ConvertValue(FieldDescriptor field)
    {
        var wireType = WireTypes.Of(field.FieldType);
        if (wireType != WireFormat.WireType.LengthDelimited)
        {
            _wire.WriteTag(field.FieldNumber, wireType);
            JsonValues.WriteNumber(ref _json, field, ref _wire);
            return;
        }

        var start = _wire.Begin(field.FieldNumber);
        if (field.FieldType == FieldType.Message && !JsonValues.IsText(field.MessageType))
        {
            ConvertFields(field.MessageType);
        }
        else
        {
            JsonValues.WriteText(ref _json, field, ref _wire);
        }

        _wire.End(start);
    }

    private void Expect(JsonTokenType token, string what)
    {
        if (_json.TokenType != token)
        {
            throw JsonValues.Expected(ref _json, what);
        }
    }
}
