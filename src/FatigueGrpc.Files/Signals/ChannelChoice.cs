using System.IO.Enumeration;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>The channels that the names, numbers and patterns of <c>--column</c> mean.</summary>
/// <param name="Columns">In the order asked for, each once.</param>
/// <param name="IsSeveral">There were several names, or a pattern.</param>
internal sealed record ChannelChoice(IReadOnlyList<Column> Columns, bool IsSeveral)
{
    public const int MostChannels = 10_000;

    public static bool IsPattern(string name) => name.AsSpan().ContainsAny('*', '?');

    public static bool Fits(string pattern, Column column) =>
        FileSystemName.MatchesSimpleExpression(pattern, column.Heading.Text)
        || FileSystemName.MatchesSimpleExpression(pattern, column.Heading.Name)
        || pattern == "*";

    /// <param name="names">What the user gave: at least one.</param>
    /// <param name="find">Gives the one column that a name or a number means, or refuses it.</param>
    /// <param name="candidates">The columns that a pattern may match, which are no times or counters.</param>
    public static ChannelChoice Of(IReadOnlyList<string> names, Func<string, Column> find, Func<List<Column>> candidates)
    {
        var (columns, isSeveral) = (new List<Column>(), names.Count > 1);
        foreach (var name in names)
        {
            // A heading may have a star or a question mark of its own.
            var matches = IsPattern(name) ? candidates().FindAll(column => Fits(name, column)) : [];
            var isPattern = matches.Count > 0 && !matches.Exists(column => column.Heading.Text == name || column.Heading.Name == name);
            columns.AddRange(isPattern ? matches : [find(name)]);
            isSeveral |= isPattern;
        }

        return new([.. columns.DistinctBy(column => column.Index)], isSeveral);
    }

    /// <summary>A name for each of a file's columns: its heading without a unit in brackets, or more where two would be alike.</summary>
    public static string[] Names(IReadOnlyList<Column> columns)
    {
        var plain = columns.Select(column => column.Heading switch
        {
            { Text: "" } => $"column {column.Index + 1}",
            { Text: [.., ']' or ')'], Unit: not "", Name: not "" } heading
                when NumberText.Fold(heading.Text)[..^1].TrimEnd().EndsWith(heading.Unit, StringComparison.Ordinal) => heading.Name,
            var heading => heading.Text,
        });
        var headed = WhereRepeated([.. plain], index => columns[index].Heading.Text);
        return WhereRepeated(headed, index => $"{headed[index]} (column {index + 1})");
    }

    /// <summary>An unnamed time usually stands first. A load can also begin with a ramp, so leaving it out is a warning.</summary>
    public static List<Column> WithoutLeadingRamp(List<Column> columns, Func<Column, double[]> numbers, string source, ReadOptions options)
    {
        if (new ColumnChoices(options).Channels is not ([] or ["*"])
            || columns is not [{ Index: 0, Role: Role.None, Heading.Unit: "" } first, _, ..] || !SampleRate.IsRamp(numbers(first)))
        {
            return columns;
        }

        options.Note($"Warning: {source}: {first.Label} rises in even steps, so it is left out as a time or a counter. "
            + "If it is the time in seconds, give --column time=1. If it is a channel, add --column 1.");
        return columns[1..];
    }

    public static BadInputException Several(string source, IEnumerable<Column> channels, string advice = "") => new(
        $"{source} has several channels. Choose one with --column, by name or number: {Column.List(channels)}. "
        + $"For more than one, repeat --column or give --all-columns.{advice}");

    public static BadInputException None(string source, IReadOnlyList<Column> columns) =>
        new($"{source} has no channel of numbers." + (columns.Count > 0 ? $" Its columns are {Column.List(columns)}." : ""));

    private static string[] WhereRepeated(string[] names, Func<int, string> longer)
    {
        var uses = names.CountBy(name => name).ToDictionary();
        return [.. names.Select((name, index) => uses[name] > 1 ? longer(index) : name)];
    }
}
