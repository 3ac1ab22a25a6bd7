using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>The words that mark a static test, in place of its ratio or its cycles.</summary>
internal static partial class StaticMark
{
    public static bool Is(Cell cell) => cell.Text is not [.., >= '0' and <= '9'] && Static().IsMatch(cell.Text);

    public static bool IsCompressive(Cell cell) => Compression().IsMatch(cell.Text);

    /// <summary>A remark such as "residual strength".</summary>
    public static bool IsAfterCycling(Cell cell) => AfterCycling().IsMatch(cell.Text);

    [GeneratedRegex(
        @"residual(?! stress)|pre-?(cycled|fatigued)|post-?fatigue|after (fatigue|cycling|run-?out|\S+ cycles)|restfestigkeit",
        RegexOptions.IgnoreCase)]
    private static partial Regex AfterCycling();

    [GeneratedRegex(@"^(quasi-? ?)?(static[oa]?|statisch|statique|est[aá]tico|monotonic|uts|ucs)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex Static();

    [GeneratedRegex(@"\b(comp|ucs|druck)", RegexOptions.IgnoreCase)]
    private static partial Regex Compression();
}
