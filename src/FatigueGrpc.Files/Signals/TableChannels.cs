using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.Files.Signals.Time;

namespace FatigueGrpc.Files.Signals;

/// <summary>Tells a table's channels from its times, counters and remarks.</summary>
internal sealed partial class TableChannels(Table table, List<Row> sample)
{
    private List<Column>? _candidates;

    public ChannelChoice Choose() => table.Choices.Channels.Count == 0
        ? new([OnlyChannel()], IsSeveral: false)
        : ChannelChoice.Of(table.Choices.Channels, Find, () => _candidates ??= Candidates());

    /// <summary>A column's numbers, read only well enough to see which way they go. NaN stands for any other cell.</summary>
    public static double[] Numbers(Column column, List<Row> rows) =>
        [.. rows.Select(row => row[column.Index]).Select(cell => cell.Stored ?? Number(cell.Text) ?? double.NaN)];

    private Column Find(string name) =>
        name == "*" ? throw ChannelChoice.None(table.Source, table.Columns) : ColumnChoices.Find(table.Columns, name, table.Source);

    // A named column without numbers stays in, so that a dead gauge is reported.
    private List<Column> Candidates()
    {
        var columns = table.Columns.Where(column => column.Role != Role.Ignored && !IsClockOrCounter(column))
            .Where(column => HasNumbers(column) ? !Label().IsMatch(column.Heading.Text) : MayBeDeadChannel(column)).ToList();
        return ChannelChoice.WithoutLeadingRamp(columns, first => Numbers(first, sample), table.Source, table.Options);
    }

    private Column OnlyChannel()
    {
        var filled = table.Columns.Where(column => column.Role != Role.Ignored && HasNumbers(column)).ToList();
        var channels = filled.FindAll(column => column.Role != Role.Time && !IsClockOrCounter(column));
        return (channels.Count > 0 || sample.Count == 0 ? channels : filled.FindAll(column => column.Role != Role.Time)) switch
        {
            [{ Role: Role.Amplitude or Role.Range or Role.Max or Role.Min } only] => throw new BadInputException(
                $"{table.Source}: {only.Label} is {only.Role.Meaning()}, not a signal's samples. "
                + $"For stages add a column of cycles; if they are samples, give --column {only.Index + 1}."),
            [var only] => only,
            [] when sample.Count == 0 =>
                table.Columns.FirstOrDefault(column => column.Role == Role.Peak) ?? new Column(0, Heading.Parse("")),
            [] => throw ChannelChoice.None(table.Source, table.Columns),
            var several => throw ChannelChoice.Several(
                table.Source,
                several,
                StressColumns.AreAmong(several.Where(column => column.Role != Role.Peak)) && !CyclesColumn.IsAmong(table.Columns)
                    ? " If its rows are stages, name their cycles with --column cycles=NAME."
                    : ""),
        };
    }

    private bool HasNumbers(Column column) => sample.Exists(row => row[column.Index].IsValue);

    private bool MayBeDeadChannel(Column column) =>
        column.Heading.Text.Length > 0 && column.Role is Role.None or Role.Peak && !Label().IsMatch(column.Heading.Text)
        && !Remark().IsMatch(column.Heading.Text) && !TableClock.HoldsStamps(column, sample)
        && !sample.Exists(row => TimeStamps.IsDate(row[column.Index].Text));

    private bool IsClockOrCounter(Column column) => column switch
    {
        { Role: Role.Specimen } => true,
        { Role: Role.Cycles or Role.Index } => new Counts(table, column).NeverFall,
        _ when TimeUnit.IsTime(column, () => Numbers(column, sample)) => true,

        // pandas and R write the row numbers first, under no heading.
        { Index: 0, Heading.Text: "" } => table.Header.Names is not null && new Counts(table, column).IsCounter,
        _ => false,
    };

    private static double? Number(string text) => NumberText.TryReadPlain(text.Replace(',', '.'), '.', out var value) ? value : null;

    // The column that says which channel a row of a long-format log belongs to, and a Campbell logger's row number.
    [GeneratedRegex("^(channel|sensor|kanal|record)([ _]?(id|no|name))?$", RegexOptions.IgnoreCase)]
    private static partial Regex Label();

    [GeneratedRegex(@"\b(notes?|remarks?|comments?|state|mode|operator|units?|bemerkung(en)?|kommentar)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Remark();
}
