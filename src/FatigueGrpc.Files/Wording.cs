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

    public static string Rows(long first, long last) => first == last ? $"row {first}" : $"rows {first} to {last}";
}
