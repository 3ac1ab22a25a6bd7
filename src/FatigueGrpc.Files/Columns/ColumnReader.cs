using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Takes a table's columns by their roles, and records what each was taken for.</summary>
internal sealed class ColumnReader(Table table, bool isSignal = false)
{
    /// <summary>How many of a table's first rows its columns are judged by.</summary>
    public const int SampleRows = 10_000;

    private string? _assumption;

    public Table Table => table;

    /// <summary>The columns that have given a load its unit.</summary>
    public List<UnitColumn> UnitColumns { get; } = [];

    /// <summary>The first rows of data. A signal's are few, as it may come live from a slow rig.</summary>
    public List<Row> Sample { get; } = table.Upcoming(isSignal ? 256 : SampleRows);

    /// <summary>The columns that begin with a word, but for those that the user has excluded.</summary>
    public List<Column> TextColumns => field ??=
        [.. table.Columns.Where(column => column.Role != Role.Ignored && Sample is [var first, ..] && first[column.Index].IsWord)];

    /// <summary>The columns that hold something, and that nothing has taken and the user has not excluded.</summary>
    public IEnumerable<Column> Unused => table.Columns.Where(column => column.Role != Role.Ignored && !IsTaken(column) && IsFilled(column));

    /// <summary>The one column of a role, if any. A force is preferred where a section is given, and a strain where a modulus is.</summary>
    public Column? Find(Role role, int block = 0)
    {
        var found = table.Columns.Where(column => column.Role == role && column.Block == block).ToList();
        found = Prefer(found, column => column.IsAssigned);
        found = Prefer(found, column => column.Heading.IsForce == (table.Options.AreaMm2.HasValue || table.Options.KeepForce));
        found = Prefer(found, column => column.Heading.IsStrain == table.Options.ModulusMpa.HasValue);
        found = Prefer(found, IsFilled);
        found = Prefer(found, column => (column.Heading.Terms & (Terms.Cumulative | Terms.Reversals)) == 0);

        // One stress is often given in two units.
        var units = found.ConvertAll(column => LoadUnit.Find(column.Heading.Unit));
        if (found.DistinctBy(column => column.Heading.Name).Count() == 1
            && units.Distinct().Count() == units.Count && !units.Contains(null))
        {
            found = Prefer(found, column => LoadUnit.Find(column.Heading.Unit) == LoadUnit.Megapascal);
        }

        return found.Count <= 1 ? found.FirstOrDefault() : throw new BadInputException(
            $"{table.Source}: several columns could be {role.Meaning()}: {Column.List(found)}. Choose with --column {role.Word()}=NAME"
            + (role == Role.Cycles ? ", or for a running total with --column total-cycles=NAME." : "."));
    }

    public NumberColumn? Numbers(Role role, int block = 0) => Find(role, block) is { } column ? Numbers(column, role.Meaning()) : null;

    public NumberColumn Numbers(Column column, string meaning)
    {
        column = WithUnitOfColumn(WithUnitOfCells(column));
        return Numbers(column, meaning, column.Role switch
        {
            Role.Cycles or Role.LogCycles => Conversion.OfCycles(column, table.Source),
            Role.Time => Conversion.OfTime(column, table.Source),
            Role.Frequency => Conversion.OfFrequency(column, table.Source),
            Role.Ratio or Role.Number => Conversion.None,
            _ => LoadConversion(column),
        });
    }

    public NumberColumn Numbers(Column column, string meaning, Conversion conversion)
    {
        Take(column, conversion.Words.Length == 0 ? meaning : $"{meaning} ({conversion.Words})", conversion);
        return Peek(column, conversion);
    }

    /// <summary>Reads a column without taking it.</summary>
    public NumberColumn Peek(Column column, Conversion conversion) =>
        new(table, column, conversion, new DecimalMark(table, column, conversion, Sample, isSignal));

    public void Take(Column column, string meaning, Conversion? conversion = null)
    {
        if (!IsTaken(column))
        {
            table.Uses.Add(new ColumnUse(column, meaning, conversion));
        }
    }

    /// <summary>Adds an assumption to the note that names the columns.</summary>
    public void Assume(string words) => _assumption = $", with {words}";

    public bool IsTaken(Column column) => table.Uses.Exists(use => use.Column.Index == column.Index);

    /// <summary>Refuses a missing column. It offers every role that could apply, since the wrong one gives a wrong answer.</summary>
    public BadInputException Missing(Role role, string what, params Role[] otherRoles)
    {
        var flags = otherRoles.Prepend(role).Select(each => $"--column {each.Word()}=NAME").ToList();
        var strain = role is Role.Max && table.Options.ModulusMpa is null && table.Columns.Any(column => column.Heading.IsStrain)
            ? " For a strain give --modulus."
            : "";
        return new(table.Columns.Count == 0
            ? $"{table.Source} is empty."
            : $"{table.Source} has no column for {what}. "
                + (flags.Count == 1
                    ? $"Name it with {flags[0]}"
                    : $"Say what it holds with {string.Join(", ", flags[..^1])} or {flags[^1]}")
                + $", by name or number: {Column.List(table.Columns)}.{strain}");
    }

    /// <summary>Says in one line what each column was taken for.</summary>
    public void Announce()
    {
        var uses = table.Uses.OrderBy(use => use.Column.Index).GroupBy(use => use.Meaning, use => use.Column.Label)
            .Select(alike => $"{Wording.List(alike)} {(alike.Count() > 1 ? "each " : "")}as {alike.Key}");
        var rest = table.Columns.Where(column => !IsTaken(column) && IsFilled(column)).ToList();
        var unused = rest.Count == 0 ? "" : $"; not used: {Wording.List(rest.Select(column => column.Label))}";
        table.Options.Note($"{table.Source}: read {string.Join(", ", uses)}{_assumption}{unused}.");
        table.LongFormat = isSignal ? LongFormat.Find(this) : null;
    }

    /// <summary>Announces the columns, and gives the rows of data: at least one.</summary>
    /// <param name="takesRunningTotal">The reader converts a running total of cycles.</param>
    /// <param name="isOfTests">The rows are independent tests, and not the parts of one load.</param>
    public IEnumerable<Row> Rows(bool takesRunningTotal = false, bool isOfTests = false)
    {
        if (!takesRunningTotal && table.Columns.Any(column => column.IsRunningTotal))
        {
            throw new BadInputException($"{table.Source}: total-cycles is for one part's load. Give each row's own cycles here.");
        }

        if (table.Choices.Channel is { } choice)
        {
            throw ColumnChoices.NotAnAssignment(choice);
        }

        if (Unused.FirstOrDefault(column => column is { IsAssigned: true, Role: not Role.Material }) is { } idle)
        {
            throw new BadInputException($"{table.Source}: --column makes {idle.Label} {idle.Role.Meaning()}, which is of no use here.");
        }

        Announce();
        var isEmpty = true;
        var used = table.Uses.Select(use => use.Column).Where(column => column.Role is not (Role.Specimen or Role.Index)).ToList();
        var cutNumbers = new CutNumbers(table, used, Sample);
        foreach (var row in table.DataRows(used, new NoteRule(table, used, isOfTests)))
        {
            cutNumbers.Refuse(row);
            foreach (var units in UnitColumns)
            {
                units.RefuseOther(table, row);
            }

            isEmpty = false;
            yield return row;
        }

        if (isEmpty)
        {
            throw new BadInputException($"{table.Source} has a header but no rows of data.");
        }
    }

    private static List<Column> Prefer(List<Column> columns, Predicate<Column> test) =>
        columns.Exists(test) ? columns.FindAll(test) : columns;

    private bool IsFilled(Column column) => Sample.Exists(row => !row[column.Index].IsEmpty);

    // A count of cycles may have its own multiple in each cell, as in 500 and 2k.
    private Column WithUnitOfCells(Column column)
    {
        var first = Sample.Select(row => row[column.Index]).FirstOrDefault(cell => cell.IsValue, new Cell(""));
        return column is { Heading.Unit: "", Role: not (Role.Ratio or Role.Cycles or Role.Frequency) }
            && NumberText.Split(first.Text) is { Unit: [_, ..] unit }
            ? column with { Heading = column.Heading with { Unit = unit } }
            : column;
    }

    private Column WithUnitOfColumn(Column column)
    {
        if (column.Heading.Unit != "" || !(column.IsLoad || column.IsBinEdge) || UnitColumn.Of(this, column) is not { } units)
        {
            return column;
        }

        UnitColumns.Add(units);
        Take(units.Column, "the unit");
        return column with { Heading = column.Heading with { Unit = units.Unit } };
    }

    private Conversion LoadConversion(Column column)
    {
        var options = isSignal ? table.Options : table.Options with { AnyUnit = table.Options.KeepForce };
        if (column.Heading.Terms.HasFlag(Terms.Log) && !isSignal)
        {
            throw new BadInputException($"{table.Source}: {column.Label} is a logarithm. Convert the column to stresses.");
        }

        // What concerns the whole table is said once.
        var isFirstLoad = !table.Uses.Exists(use => use.Column.IsLoad);
        if (column.Heading.Unit is "" or "-" && options.Unit is null)
        {
            if (options.ModulusMpa is null)
            {
                SideText.RefuseOtherUnit(table, column);
                if (!options.AnyUnit && isFirstLoad)
                {
                    SkippedText.WarnOfCalibration(table, column);
                }
            }
            else if (!column.Heading.NamesLoad || column.Heading.IsStrain)
            {
                options = options with { Unit = StrainUnitBySize(column)?.Name };
            }
        }

        var conversion = Conversion.OfLoad(column, table.Source, options);
        if (isFirstLoad)
        {
            AreaColumn.Check(table, Sample);
        }

        return conversion;
    }

    // An elastic strain is rarely above 1 %, so very small and very large numbers have only one reading. All columns share it.
    private LoadUnit? StrainUnitBySize(Column column)
    {
        var alike = table.Columns.Where(other => other.Index == column.Index || (!isSignal && other is { IsLoad: true, Heading.Unit: "" }));
        var largest = alike.SelectMany(other => Sample.Select(row => Math.Abs(row[other.Index].Approximate ?? 0))).DefaultIfEmpty().Max();
        var unit = largest is > 0 and < 0.01 ? LoadUnit.PlainStrain : largest >= 20 ? LoadUnit.Microstrain : null;
        if (unit is not null)
        {
            table.Warn($"{column.Label} names no unit. It is read as a strain in {unit.Name}, because its first values reach "
                + $"{Wording.Number(largest)}. To be certain give --unit ({LoadUnit.StrainNames}).");
        }

        return unit;
    }
}
