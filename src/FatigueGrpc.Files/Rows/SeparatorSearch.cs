using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Rows;

/// <summary>Finds what separates a text's cells. It goes by the lines with numbers, since titles and notes hold any punctuation.</summary>
internal static partial class SeparatorSearch
{
    // A file of one column has no separator, and any that it does not contain will do.
    private const char None = '\t';

    public static char Find(string[] head, string source, ReadOptions options)
    {
        if (head is [['s', 'e', 'p', '=', ',' or ';' or '\t' or '|'] declared, ..])
        {
            return declared[^1];
        }

        var lines = head.Select(WithoutQuotes).Where(line => line.Trim().Length > 0).ToArray();

        // In order of trust: commas and spaces also stand inside numbers.
        (char Separator, int Lines)[] candidates =
        [
            ('\t', lines.Count(line => Separates(line, '\t'))),
            (';', lines.Count(line => Separates(line, ';'))),
            ('|', lines.Count(line => Separates(line, '|'))),
            (' ', lines.Count(IsSpaceSeparated)),
            (',', lines.Count(line => Separates(line, ','))),
            (None, lines.Count(line => NumberText.IsValue(line.Trim()))),
        ];
        var most = candidates.Max(candidate => candidate.Lines);
        if (most == 0)
        {
            return "\t;,".FirstOrDefault(separator => lines.Any(line => line.Contains(separator)), None);
        }

        var best = candidates.First(candidate => 2 * candidate.Lines > most).Separator;
        return best == ',' && !CommasSeparateCells(lines, source, options) ? None : best;
    }

    private static bool Separates(string line, char separator) =>
        line.Contains(separator) && line.Split(separator).Any(cell => NumberText.IsValue(cell.Trim()));

    private static bool IsSpaceSeparated(string line)
    {
        // The day and the year of "12 May 2025" are not two cells.
        var words = DateWithSpaces().Replace(line, "1-1-1").Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        var numbers = words.Count(NumberText.IsValue);
        var isStampAndNumber = numbers == 1 && words.Length > 1 && NumberText.IsValue(words[^1]) && char.IsAsciiDigit(words[0][0])
            && !line.Contains(',');
        return isStampAndNumber || (numbers >= 2 && 2 * numbers >= words.Length && !words.Any(word => word[^1] == ',' || word[0] == ','));
    }

    // "12,5" is one number or two.
    private static bool CommasSeparateCells(string[] lines, string source, ReadOptions options)
    {
        var separated = lines.Where(line => Separates(line, ',')).Select(line => line.Trim()).ToArray();
        if (2 * separated.Count(NumberText.IsValue) <= separated.Length)
        {
            return true;
        }

        // A comment may stand between the header and the numbers, or be the header.
        var above = lines.TakeWhile(line => !NumberText.IsValue(line.Trim())).Where(line => !Separates(line, ',')).ToList();
        var header = above.LastOrDefault(line => line[0] != '#' || line.Contains(',')) ?? above.LastOrDefault();
        if (header is not null)
        {
            return header.Split(',') is { Length: > 1 } names && (names.Length > 2 || !IsUnitOf(names[0], names[1]));
        }

        var isOneColumn = options.DecimalMark == ',' || separated.Length < lines.Length || separated.Any(OnlyAFraction().IsMatch)
            || !separated.All(TwoWholeNumbers().IsMatch);
        return isOneColumn ? false : throw new BadInputException(
            $"{source}: {Wording.Quote(separated[0])} may be one number or two. "
            + "Give --decimal comma for one, or --separator comma for two.");
    }

    // "Stress, MPa" and "Force, N" are one heading each; "S,N" is two.
    private static bool IsUnitOf(string name, string unit) =>
        LoadUnit.Find(unit) is { } found && Heading.Parse(name).Unit.Length == 0
        && (found.Name != "N" || (unit[0] == ' ' && Heading.Parse(name).Terms == Terms.Force));

    // What is quoted cannot separate cells, but still counts as a number or a word.
    private static string WithoutQuotes(string line) =>
        QuotedCell().Replace(line, quoted => NumberText.IsValue(quoted.Groups[1].Value.Trim()) ? "0.0" : "word");

    [GeneratedRegex("\"([^\"]*)\"")]
    private static partial Regex QuotedCell();

    [GeneratedRegex(@"\b([0-9]{1,2} [A-Za-z]{3}|[A-Za-z]{3} [0-9]{1,2}) [0-9]{4}(?= +[0-9]{1,2}:)")]
    private static partial Regex DateWithSpaces();

    [GeneratedRegex("^-0,|,0[0-9]")]
    private static partial Regex OnlyAFraction();

    [GeneratedRegex("^[-+]?[0-9]+,[0-9]+$")]
    private static partial Regex TwoWholeNumbers();
}
