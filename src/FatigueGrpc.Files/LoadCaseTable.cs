using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Reads a table of load cases: a file in each row, with its repeats, hours or wind speed. A case's name is its file.</summary>
internal static partial class LoadCaseTable
{
    private const string Names = "file; repeats, hours or wind_speed; and state";

    public static bool MayBe(IReadOnlyList<Column> header) => header.Any(column => File().IsMatch(NamedColumns.KeyOf(column)));

    public static FileRows<LoadCase> Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        using var table = new Table(file, options, MayBe, needsNumbers: false);
        return Read(table);
    }

    public static FileRows<LoadCase> Read(Table table)
    {
        var columns = new NamedColumns(table);
        var file = columns.Text(File(), "the file") ?? throw new BadInputException(
            $"{table.Source} has no column \"file\". A table of load cases has the columns {Names}.");
        var repeats = columns.Numbers(Repeats(), "the repeats", unit => Units.Cycles(unit));
        var hours = columns.Numbers(Hours(), "the hours", HoursIn);
        var wind = columns.Numbers(Wind(), "the wind speed", unit => unit is "m/s" or "ms" or "mps" or "mpers" or "ms-1" ? 1 : null);
        var state = columns.Text(State(), "the turbine's state");
        var cases = new FileRows<LoadCase>(table.Source);
        var hasWeights = (repeats ?? hours ?? wind) is not null;
        if (table.Columns.FirstOrDefault(column => !table.Uses.Exists(use => use.Column.Index == column.Index)
            && Weight().IsMatch(column.Heading.Text)) is { } unread && hasWeights)
        {
            table.Warn($"{unread.Label} is not used. Only the columns {Names} are read.");
        }

        foreach (var row in columns.Rows(Names, allowsOthers: hasWeights))
        {
            var loadCase = new LoadCase
            {
                Name = row[file.Index].IsEmpty ? throw table.Refuse(row, $"{file.Label} is empty. Name the record.") : row[file.Index].Text,
                Parked = state is not null && IsParked(table, row, state),
            };
            Weigh(loadCase, table, row, (repeats?.Optional(row), hours?.Optional(row), wind?.Optional(row)));
            if (hasWeights && loadCase is { HasRepeats: false, HasHours: false, HasWindSpeedMPerS: false })
            {
                throw table.Refuse(row, "the row has no repeats, hours or wind speed. Give one; for a record that occurs once, 1 repeat.");
            }

            cases.Add(loadCase, row.Number);
        }

        return cases;
    }

    // Beside repeats or hours, a wind speed only describes the record.
    private static void Weigh(LoadCase loadCase, Table table, Row row, (double? Repeats, double? Hours, double? Wind) given)
    {
        switch (given)
        {
            case ( < 0, _, _) or (_, < 0, _) or (_, _, < 0):
                throw table.Refuse(row, "repeats, hours and wind speeds cannot be negative. Correct the row.");
            case (not null, not null, _):
                throw table.Refuse(row, "the row has both repeats and hours. Give one of them.");
            case ({ } times, _, _):
                loadCase.Repeats = times;
                break;
            case (_, { } time, _):
                loadCase.Hours = time;
                break;
            case (_, _, { } speed):
                loadCase.WindSpeedMPerS = speed;
                break;
        }
    }

    private static double? HoursIn(string unit) => unit switch
    {
        "day" or "days" or "d" => 24,
        "year" or "years" or "yr" => 365.25 * 24,
        "hour" or "stunden" => 1,
        _ => Units.Seconds(unit) / 3600,
    };

    private static bool IsParked(Table table, Row row, Column column)
    {
        var word = OutcomeWords.Word(row[column.Index]);
        return word switch
        {
            "parked" or "park" or "idle" or "idling" or "standstill" => true,
            "" or "operating" or "operation" or "operational" or "production" or "powerproduction" or "normal"
                or "running" or "event" => false,
            _ when NamedColumns.KeyOf(column) is "parked" or "idling" && OutcomeWords.YesOrNo(word) is { } yes => yes,
            _ => throw table.Refuse(
                row, $"{Wording.Quote(row[column.Index].Text)} in {column.Label} is not known. Write operating or parked."),
        };
    }

    [GeneratedRegex("^((input|output|signal|load)?files?(name|path)?|path|record|signal|datei(name)?|fichier|archivo)$")]
    private static partial Regex File();

    [GeneratedRegex("^((n|no|number)?(of)?(repeats?|repetitions?|occurrences?|events)|count|times|n|wiederholungen|anzahl)$")]
    private static partial Regex Repeats();

    [GeneratedRegex("^(total|life|lifetime|duration|time)?(?<unit>hours?|hrs|h|days|years|stunden)$")]
    private static partial Regex Hours();

    [GeneratedRegex("^((mean|hub)?(windspeed|wind)|ws|wsp|vhub|uhub|v|u|windgeschwindigkeit)(?<unit>ms|mps|mpers)?$")]
    private static partial Regex Wind();

    [GeneratedRegex("^(state|status|condition|mode|parked|idling|zustand)$")]
    private static partial Regex State();

    [GeneratedRegex("weight|prob|share|factor|hour|year|repeat|occur", RegexOptions.IgnoreCase)]
    private static partial Regex Weight();
}
