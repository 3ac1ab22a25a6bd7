using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Connect;

/// <summary>Reads a field mask from JSON. Protobuf's own reader refuses snake_case, and would change the keys of labels.</summary>
internal static class JsonFieldMask
{
    /// <summary>Enough for a path to each of a specimen's labels.</summary>
    public const int MaxBytes = 64 << 10;

    public static FieldMask Parse(string text) =>
        new() { Paths = { text.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(path => PathOf(path.TrimStart())) } };

    private static string PathOf(string path) => path.StartsWith("labels.", StringComparison.Ordinal)
        ? path
        : string.Concat(path.Select(letter => char.IsAsciiLetterUpper(letter) ? $"_{char.ToLowerInvariant(letter)}" : $"{letter}"));
}
