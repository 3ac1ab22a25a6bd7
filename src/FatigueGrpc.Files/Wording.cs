namespace FatigueGrpc.Files;

/// <summary>How messages quote a file. Whatever the file holds, they stay short and on one line.</summary>
internal static class Wording
{
    private const int LongestQuote = 60;
    private const int LongestList = 40;

    public static string Place(string source, long row) => $"{source}, row {row}";

    public static string Quote(string text)
    {
        var shown = string.Concat(text.Take(LongestQuote).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text.Length > LongestQuote ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(LongestList));
        return all.Count > LongestList ? $"{shown} and {all.Count - LongestList} more" : shown;
    }

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Six digits at most, with thousands separators.</summary>
    public static string Number(double value) => Math.Abs(value) is >= 1000 and < 1e13 ? $"{value:N0}" : $"{value + 0.0:G6}";

    public static string Span(double lowest, double highest) =>
        Number(lowest) == Number(highest) ? Number(lowest) : $"{Number(lowest)} to {Number(highest)}";

    public static string Rows(IReadOnlyList<long> rows) => $"{(rows.Count == 1 ? "row" : "rows")} {List(rows.Select(row => $"{row}"))}";

    /// <summary>A value as it is typed after an option: in quotation marks unless it is a plain word.</summary>
    public static string Argument(string text) =>
        text.All(letter => char.IsLetterOrDigit(letter) || "=-_.".Contains(letter)) && text.Length <= LongestQuote ? text : Quote(text);

    public static string Rows(long first, long last) => first == last ? $"row {first}" : $"rows {first} to {last}";
}
