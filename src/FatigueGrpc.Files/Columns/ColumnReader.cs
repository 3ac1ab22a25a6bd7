using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Takes a table's columns by their roles, and remembers what each was taken for.</summary>
internal sealed class ColumnReader(Table table, bool isSignal = false)
{
    private readonly List<(Column Column, string Meaning)> _taken = [];
    private string? _assumption;

    public Table Table => table;

    /// <summary>The first rows of data. A signal's are few, as it may come live from a slow rig.</summary>
    public List<Row> Sample { get; } = table.Upcoming(isSignal ? 256 : 10_000);

    /// <summary>The one column of a role, if any. Of a stress and a force, the force is meant where a section is given.</summary>
    public Column? Find(Role role, int block = 0)
    {
        var found = table.Columns.Where(column => column.Role == role && column.Block == block).ToList();
        found = Prefer(found, column => column.IsAssigned);
        found = Prefer(found, column => column.Heading.IsForce == table.Options.AreaMm2.HasValue);
        found = Prefer(found, column => Sample.Exists(row => !row[column.Index].IsEmpty));
        return found.Count <= 1 ? found.FirstOrDefault() : throw new BadInputException(
            $"{table.Source}: several columns could be {Meaning(role)}: {Column.List(found)}. Choose with --column {Word(role)}=NAME.");
    }

    public NumberColumn? Numbers(Role role, int block = 0) => Find(role, block) is { } column ? Numbers(column, Meaning(role)) : null;

    public NumberColumn Numbers(Column column, string meaning)
    {
        column = WithUnitOfCells(column);
        var conversion = column.Role switch
        {
            Role.Cycles or Role.LogCycles => Conversion.OfCycles(column, table.Source),
            Role.Time => Conversion.OfTime(column, table.Source),
            Role.Ratio or Role.Frequency => Conversion.None,
            _ => LoadConversion(column),
        };
        Take(column, conversion.Words.Length == 0 ? meaning : $"{meaning} ({conversion.Words})");
        return new NumberColumn(table, column, conversion, new DecimalMark(table, column, conversion, Sample, isSignal));
    }

    /// <summary>The first times of a column that is not needed; null if they cannot be read.</summary>
    public double[]? PeekTimes(Column clock)
    {
        var conversion = Conversion.OfTime(clock, table.Source);
        var times = new NumberColumn(table, clock, conversion, new DecimalMark(table, clock, conversion, Sample, isSignal));
        try
        {
            return [.. Sample.Select(times.Required)];
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    public void Take(Column column, string meaning)
    {
        if (!IsTaken(column))
        {
            _taken.Add((column, meaning));
        }
    }

    /// <summary>Adds what a flag stands in for to the line that names the columns.</summary>
    public void Assume(string words) => _assumption = $", with {words}";

    public bool IsTaken(Column column) => _taken.Exists(use => use.Column.Index == column.Index);

    public BadInputException Missing(Role role, string what) => new(table.Columns.Count == 0
        ? $"{table.Source} is empty."
        : $"{table.Source} has no column for {what}. "
            + $"Name it with --column {Word(role)}=NAME, by name or number: {Column.List(table.Columns)}.");

    /// <summary>Says in one line what each column was taken for.</summary>
    public void Announce()
    {
        var uses = _taken.OrderBy(use => use.Column.Index).Select(use => $"{use.Column.Label} as {use.Meaning}");
        var rest = table.Columns.Where(column => !IsTaken(column) && Sample.Exists(row => !row[column.Index].IsEmpty)).ToList();
        var unused = rest.Count == 0 ? "" : $"; not used: {Wording.List(rest.Select(column => column.Label))}";
        table.Options.Note($"{table.Source}: read {string.Join(", ", uses)}{_assumption}{unused}.");
    }

    /// <summary>Announces the columns, and gives the rows of data: at least one.</summary>
    public IEnumerable<Row> Rows(bool takesRunningTotal = false)
    {
        if (!takesRunningTotal && table.Columns.Any(column => column.IsRunningTotal))
        {
            throw new BadInputException($"{table.Source}: total-cycles is for one part's load. Give each row's own cycles here.");
        }

        if (table.Choices.Channel is { } choice)
        {
            throw ColumnChoices.NotAnAssignment(choice);
        }

        if (table.Columns.FirstOrDefault(column => column is { IsAssigned: true, Role: not Role.Ignored } && !IsTaken(column)) is { } idle)
        {
            throw new BadInputException($"{table.Source}: --column makes {idle.Label} {Meaning(idle.Role)}, which is of no use here.");
        }

        Announce();
        var isEmpty = true;
        var used = _taken.Select(use => use.Column).Where(column => column.Role is not (Role.Specimen or Role.Index)).ToList();
        var cutNumbers = new CutNumbers(table, used, Sample);
        foreach (var row in table.DataRows(used))
        {
            cutNumbers.Refuse(row);
            isEmpty = false;
            yield return row;
        }

        if (isEmpty)
        {
            throw new BadInputException($"{table.Source} has a header but no rows of data.");
        }
    }

    public static string Meaning(Role role) => role switch
    {
        Role.Max => "the maximum stress",
        Role.Min => "the minimum stress",
        Role.Peak => "the peak stress",
        Role.Amplitude or Role.Range => $"the stress {Word(role)}",
        Role.Mean => "the mean stress",
        Role.Ratio => "the stress ratio",
        Role.Cycles => "cycles",
        Role.LogCycles => "log10 of the cycles",
        Role.Strength => "the breaking stress",
        Role.Runout or Role.Outcome => "the mark of a run-out",
        Role.Failed => "the mark of a failure",
        _ => $"the {Word(role)}",
    };

    private static string Word(Role role) => role switch
    {
        Role.LogCycles => "log-cycles",
        Role.Outcome => "runout",
        Role.Index => "specimen",
        _ => role.ToString().ToLowerInvariant(),
    };

    private static List<Column> Prefer(List<Column> columns, Predicate<Column> test) =>
        columns.Exists(test) ? columns.FindAll(test) : columns;

    private Column WithUnitOfCells(Column column)
    {
        var first = Sample.Select(row => row[column.Index]).FirstOrDefault(cell => cell.IsValue, new Cell(""));
        return column.Heading.Unit.Length == 0 && column.Role != Role.Ratio && NumberText.Split(first.Text) is { Unit: [_, ..] unit }
            ? column with { Heading = column.Heading with { Unit = unit } }
            : column;
    }

    private Conversion LoadConversion(Column column)
    {
        if (column.Heading.Unit.Length == 0 && table.Options.Unit is null)
        {
            SideText.RefuseOtherUnit(table, column);
        }

        var conversion = Conversion.OfLoad(column, table.Source, isSignal ? table.Options : table.Options with { AnyUnit = false });
        AreaColumn.RefuseOtherArea(table, Sample);
        return conversion;
    }
}
