using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Admission;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Connect;

/// <summary>Converts the single JSON value that a reader stands on, in any of the forms that proto3 JSON allows for its field.</summary>
internal static class JsonValues
{
    private const int MaxShortBytes = 400;
    private const NumberStyles NumberStyle = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Whether JSON has this message as a string.</summary>
    public static bool IsText(MessageDescriptor type) =>
        type.FullName is "google.protobuf.Timestamp" or "google.protobuf.Duration" or "google.protobuf.FieldMask";

    public static InvalidInputException Refusal(FormattableString problem) => new(string.Empty, problem);

    public static InvalidInputException Expected(ref Utf8JsonReader json, string what)
    {
        var found = json.TokenType switch
        {
            JsonTokenType.StartObject => "an object",
            JsonTokenType.StartArray => "a list",
            JsonTokenType.String or JsonTokenType.PropertyName => $"\"{ShortText(ref json)}\"",
            _ => ShortText(ref json),
        };
        return Refusal($"Expected {what}, but found {found}.");
    }

    /// <summary>The token as text, or a placeholder where it is longer than any name or number.</summary>
    public static string ShortText(ref Utf8JsonReader json) =>
        (json.HasValueSequence ? json.ValueSequence.Length : json.ValueSpan.Length) > MaxShortBytes ? "(a long text)"
        : json.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? Encoding.UTF8.GetString(Utf8Of(ref json))
        : Encoding.UTF8.GetString(json.HasValueSequence ? json.ValueSequence.ToArray() : json.ValueSpan);

    /// <summary>Writes the content of a string, of bytes, or of a message that JSON has as a string.</summary>
    public static void WriteText(ref Utf8JsonReader json, FieldDescriptor field, ref WireWriter wire)
    {
        if (json.TokenType is not (JsonTokenType.String or JsonTokenType.PropertyName))
        {
            throw Expected(ref json, "a string in quotes");
        }

        try
        {
            wire.Write(field.FieldType switch
            {
                FieldType.String => Utf8Of(ref json),
                FieldType.Bytes => FromBase64(Utf8Of(ref json)),
                _ when field.MessageType == FieldMask.Descriptor => Utf8Of(ref json) is { Length: <= JsonFieldMask.MaxBytes } mask
                    ? JsonFieldMask.Parse(Encoding.UTF8.GetString(mask)).ToByteArray()
                    : throw new FormatException(),
                _ => JsonParser.Default.Parse(JsonFormatter.Default.Format(Value.ForString(ShortText(ref json))), field.MessageType)
                    .ToByteArray(),
            });
        }
        catch (Exception error) when (error is FormatException or InvalidProtocolBufferException or InvalidJsonException)
        {
            throw Expected(ref json, field.FieldType == FieldType.Bytes ? "bytes in Base64" : field.MessageType.Name switch
            {
                nameof(Timestamp) => "a time such as \"2026-01-31T12:00:00Z\"",
                nameof(Duration) => "a duration such as \"1.5s\"",
                _ => "comma-separated field names",
            });
        }
    }

    /// <summary>Writes a number, a Boolean or an enum, without a tag.</summary>
    public static void WriteNumber(ref Utf8JsonReader json, FieldDescriptor field, ref WireWriter wire)
    {
        var bits = field.FieldType switch
        {
            FieldType.Double => BitConverter.DoubleToUInt64Bits(RealOf(ref json, double.MaxValue)),
            // The largest float is written as 3.4028235E+38, which is a little above it.
            FieldType.Float => BitConverter.SingleToUInt32Bits((float)RealOf(ref json, 3.4028235e38)),
            FieldType.Bool => json.TokenType is JsonTokenType.True or JsonTokenType.False
                ? json.GetBoolean() ? 1UL : 0
                : throw Expected(ref json, "true or false"),
            FieldType.Enum => (ulong)EnumOf(ref json, field.EnumType),
            FieldType.Int32 or FieldType.SFixed32 => (ulong)(long)WholeOf(ref json, int.MinValue, int.MaxValue),
            FieldType.Int64 or FieldType.SFixed64 => (ulong)(long)WholeOf(ref json, long.MinValue, long.MaxValue),
            FieldType.SInt32 => ZigZag((long)WholeOf(ref json, int.MinValue, int.MaxValue)),
            FieldType.SInt64 => ZigZag((long)WholeOf(ref json, long.MinValue, long.MaxValue)),
            FieldType.UInt32 or FieldType.Fixed32 => (ulong)WholeOf(ref json, 0, uint.MaxValue),
            _ => (ulong)WholeOf(ref json, 0, ulong.MaxValue),
        };
        var wireType = WireTypes.Of(field.FieldType);
        if (wireType == WireFormat.WireType.Varint)
        {
            wire.WriteVarint(bits);
        }
        else
        {
            wire.WriteFixed(bits, wireType == WireFormat.WireType.Fixed64 ? 8 : 4);
        }
    }

    private static ReadOnlySpan<byte> Utf8Of(ref Utf8JsonReader json)
    {
        try
        {
            var bytes = new byte[json.HasValueSequence ? json.ValueSequence.Length : json.ValueSpan.Length];
            return bytes.AsSpan(0, json.CopyString(bytes));
        }
        catch (InvalidOperationException)
        {
            throw Refusal($"A string is not valid Unicode. Send the JSON as UTF-8.");
        }
    }

    // Either alphabet is allowed, with or without padding.
    private static byte[] FromBase64(ReadOnlySpan<byte> text) => text.ContainsAny((byte)'-', (byte)'_')
        ? System.Buffers.Text.Base64Url.DecodeFromUtf8(text)
        : Convert.FromBase64String(Encoding.ASCII.GetString(text).PadRight((text.Length + 3) / 4 * 4, '='));

    private static double RealOf(ref Utf8JsonReader json, double largest)
    {
        if (json.TokenType == JsonTokenType.Number && json.TryGetDouble(out var number) && Math.Abs(number) <= largest)
        {
            return number;
        }

        return (json.TokenType == JsonTokenType.String ? ShortText(ref json) : null) switch
        {
            "NaN" => double.NaN,
            "Infinity" => double.PositiveInfinity,
            "-Infinity" => double.NegativeInfinity,
            var text when double.TryParse(text, NumberStyle, CultureInfo.InvariantCulture, out number)
                && Math.Abs(number) <= largest => number,
            _ => throw Expected(
                ref json,
                json.TokenType == JsonTokenType.Number ? FormattableString.Invariant($"a number within ±{largest:0.#e0}") : "a number"),
        };
    }

    // MATLAB writes a million as 1E+6, which is allowed.
    private static decimal WholeOf(ref Utf8JsonReader json, decimal lowest, decimal highest) =>
        json.TokenType is JsonTokenType.Number or JsonTokenType.String or JsonTokenType.PropertyName
        && decimal.TryParse(ShortText(ref json), NumberStyle, CultureInfo.InvariantCulture, out var number) && decimal.IsInteger(number)
            ? number >= lowest && number <= highest
                ? number
                : throw Expected(ref json, FormattableString.Invariant($"a whole number from {lowest} to {highest}"))
            : throw Expected(ref json, "a whole number");

    private static long EnumOf(ref Utf8JsonReader json, EnumDescriptor type) =>
        json.TokenType == JsonTokenType.Number ? (long)WholeOf(ref json, int.MinValue, int.MaxValue)
        : json.TokenType == JsonTokenType.String && type.FindValueByName(ShortText(ref json)) is { } value ? value.Number
        : throw Expected(ref json, $"one of {string.Join(", ", type.Values.Where(one => one.Number != 0).Select(one => one.Name))}");

    private static ulong ZigZag(long value) => (ulong)((value << 1) ^ (value >> 63));
}
