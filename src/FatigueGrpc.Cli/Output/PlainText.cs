using System.Globalization;
using System.Text;

namespace FatigueGrpc.Cli.Output;

internal static class PlainText
{
    /// <summary>Escapes the characters that would control a terminal, reorder a line or break XML.</summary>
    public static string Inert(string text)
    {
        var inert = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            inert.Append(NeedsEscape(rune) ? $"\\u{rune.Value:x4}" : rune.ToString());
        }

        return inert.ToString();
    }

    /// <summary>Breaks text between words. A word longer than the width, such as a path, stays whole.</summary>
    public static IEnumerable<string> Wrap(string text, int width)
    {
        var start = 0;
        while (text.Length - start > width)
        {
            var space = text.LastIndexOf(' ', start + width, width);
            space = space < 0 ? text.IndexOf(' ', start + width) : space;
            if (space < 0)
            {
                break;
            }

            yield return text[start..space];
            start = space + 1;
        }

        yield return text[start..];
    }

    private static bool NeedsEscape(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
}
