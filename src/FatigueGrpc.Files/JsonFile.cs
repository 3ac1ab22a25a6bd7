using System.Text.Json;
using FatigueGrpc.Files.Rows;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FatigueGrpc.Files;

/// <summary>Reads a message of the contract from proto3 JSON, and names the field that is misspelt, doubled or of the wrong kind.</summary>
internal static class JsonFile
{
    private const int MostMegabytes = 64;

    private static readonly JsonDocumentOptions AsPeopleWrite =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    public static bool Is(InputFile file)
    {
        // Without its marks, zero bytes and blanks, JSON starts alike in every encoding.
        ReadOnlySpan<byte> skipped = [0, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF, 9, 10, 13, 32];
        return file.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || file.Peek(256).TrimStart(skipped).StartsWith("{"u8);
    }

    public static T Read<T>(string path, ReadOptions options)
        where T : IMessage<T>, new()
    {
        using var file = InputFile.Open(path, options);
        return Read<T>(file, options);
    }

    public static T Read<T>(InputFile file, ReadOptions options)
        where T : IMessage<T>, new()
    {
        var encoding = TextEncoding.Of(file, options);
        using var text = new StreamReader(file.ReadWhole(MostMegabytes), encoding);
        try
        {
            using var document = JsonDocument.Parse(text.ReadToEnd(), AsPeopleWrite);
            CheckMessage(document.RootElement, new T().Descriptor, "");
            return JsonParser.Default.Parse<T>(JsonSerializer.Serialize(document.RootElement));
        }
        catch (JsonException error)
        {
            throw new BadInputException(
                $"{file.Name}, line {error.LineNumber + 1}: this is not valid JSON, at character {error.BytePositionInLine + 1}. "
                + "Look for a missing comma, quotation mark or bracket, or a decimal comma.");
        }
        catch (Exception error) when (error is InvalidDataException or InvalidProtocolBufferException or InvalidOperationException)
        {
            throw new BadInputException($"{file.Name}: {error.Message}");
        }
    }

    private static void CheckMessage(JsonElement element, MessageDescriptor type, string path)
    {
        if (element.ValueKind != JsonValueKind.Object)
        {
            throw new InvalidDataException($"{(path.Length > 0 ? path : "the file")} must be a {type.Name} in braces.");
        }

        var seen = new HashSet<FieldDescriptor>();
        foreach (var property in element.EnumerateObject())
        {
            var where = path.Length > 0 ? $"{path}.{property.Name}" : property.Name;
            var fields = type.Fields.InDeclarationOrder();
            var field = fields.FirstOrDefault(field => property.Name == field.JsonName || property.Name == field.Name)
                ?? throw new InvalidDataException(
                    $"{Wording.Quote(where)} is not a field of a {type.Name}. {Suggestion(property.Name, fields)}");
            if (!seen.Add(field))
            {
                throw new InvalidDataException($"{Wording.Quote(where)} is given twice. Keep one.");
            }

            CheckField(property, field, where);
        }
    }

    private static void CheckField(JsonProperty property, FieldDescriptor field, string path)
    {
        var isOurs = field is { FieldType: FieldType.Message, IsMap: false } && field.MessageType.File.Package == field.File.Package;
        if (isOurs && field.IsRepeated && property.Value.ValueKind == JsonValueKind.Array)
        {
            foreach (var (index, item) in property.Value.EnumerateArray().Index())
            {
                CheckMessage(item, field.MessageType, $"{path}[{index}]");
            }
        }
        else if (isOurs && !field.IsRepeated && property.Value.ValueKind != JsonValueKind.Null)
        {
            CheckMessage(property.Value, field.MessageType, path);
        }
        else
        {
            CheckValue(property, field, path);
        }
    }

    // The parser's own errors do not say where, so it is given one field at a time.
    private static void CheckValue(JsonProperty property, FieldDescriptor field, string path)
    {
        try
        {
            JsonParser.Default.Parse($"{{\"{field.JsonName}\":{JsonSerializer.Serialize(property.Value)}}}", field.ContainingType);
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidJsonException)
        {
            var kind = field.IsRepeated && !field.IsMap ? "a list in square brackets" : field.FieldType switch
            {
                FieldType.Double or FieldType.Float => "a number, with a decimal point and no unit",
                FieldType.String => "text in quotation marks",
                FieldType.Enum => $"one of {Wording.List(field.EnumType.Values.Skip(1).Select(value => value.Name))}",
                var other => $"of type {other.ToString().ToLowerInvariant()}",
            };
            throw new InvalidDataException(
                $"{Wording.Quote(path)} cannot be {Wording.Quote(property.Value.ToString())}. It must be {kind}.");
        }
    }

    // Words that share most of their pairs of letters are likely the same word, misspelt.
    private static string Suggestion(string name, IList<FieldDescriptor> fields)
    {
        static HashSet<string> Pairs(string word) => [.. word.ToLowerInvariant().Zip(word.ToLowerInvariant().Skip(1), (a, b) => $"{a}{b}")];
        var pairs = Pairs(name);
        double Likeness(FieldDescriptor field) =>
            (double)pairs.Intersect(Pairs(field.JsonName)).Count() / pairs.Union(Pairs(field.JsonName)).Count();
        return fields.MaxBy(Likeness) is { } nearest && Likeness(nearest) >= 0.4
            ? $"Did you mean \"{nearest.JsonName}\"?"
            : $"Its fields are {Wording.List(fields.Select(field => field.JsonName))}.";
    }
}
