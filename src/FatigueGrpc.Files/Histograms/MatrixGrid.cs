using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Histograms;

/// <summary>A rainflow matrix as a grid: one axis down the first column, the other along the header, and counts between them.</summary>
internal sealed partial class MatrixGrid(ColumnReader columns)
{
    public const string Layouts = "range-mean, mean-range, amplitude-mean, mean-amplitude or from-to";

    private readonly Table _table = columns.Table;

    /// <summary>Whether a row holds the axis of a grid, which either the cell in its corner or the user has named.</summary>
    public static bool IsHeader(Row row, ReadOptions options) =>
        CornerOf(row) is { } corner ? options.Grid is not null || AxesOf(row[corner].Text) is not null : IsDamagedHeader(row);

    public static bool Is(Table table)
    {
        var isGrid = table.Header.Names is { } names && IsHeader(names, table.Options);
        return isGrid || table.Options.Grid is null ? isGrid : throw new BadInputException(
            $"{table.Source} has no row of at least two bins after a corner cell, so it is not a grid. Leave out --grid.");
    }

    /// <summary>A grid whose axes have no names would otherwise be taken for a signal of several channels.</summary>
    public static void RefuseUnnamed(Table table)
    {
        var rows = table.Upcoming(256);
        var names = table.Header.Names ?? rows.FirstOrDefault();
        if (table.Choices.Channel is not (null or "*") || names is null || CornerOf(names) is not { } corner || names[corner].IsValue
            || Heading.Parse(names[corner].Text).Role is Role.Time or Role.Index or Role.Cycles)
        {
            return;
        }

        var isPandas = names[corner].IsEmpty && names[corner + 1].Text == "0" && names[corner + 2].Text == "1";
        if (!isPandas && rows.Where(row => row != names).All(row => row.Cells.Skip(corner + 1).All(cell => !(cell.Approximate < 0))))
        {
            throw new BadInputException($"{table.Source} looks like a rainflow matrix, but does not name both axes. Say what its rows and "
                + $"its columns hold with --grid ({Layouts}). For a signal choose a channel with --column.");
        }
    }

    public IEnumerable<Bin> Read()
    {
        var names = _table.Header.Names!;
        var corner = CornerOf(names) ?? throw _table.Refuse(
            names, "every cell after the corner of a grid must be a bin: a number, or an interval such as 10-20. Correct the row.");
        var (down, across) = Axes(names[corner].Text);
        var unit = new[] { down.Unit, across.Unit, _table.Columns[corner].Heading.Unit }
            .FirstOrDefault(each => LoadUnit.FindAny(each) is not null);
        if (down.Unit.Length > 0 && across.Unit.Length > 0 && down.Unit != across.Unit)
        {
            throw _table.Refuse(names, "the axes of the grid have different units. Use one unit.");
        }

        var (rowRole, columnRole) = (RoleOf(down), RoleOf(across));
        var heading = down with { Text = names[corner].Text, Unit = unit ?? (down.Unit + across.Unit) };
        var labels = columns.Numbers(new Column(corner, heading) { Role = rowRole }, rowRole.Meaning());
        var axis = new BinAxis(_table, labels);
        var places = Enumerable.Range(corner + 1, names.Cells.Count - corner - 1).Where(index => IsBin(names[index])).ToArray();
        if (places[^1] - corner != places.Length)
        {
            throw _table.Refuse(names, "a column of the grid has no bin above it. Fill it in, or remove the column.");
        }

        var values = Array.ConvertAll(places, index => axis.Read(names, names[index]));
        Array.ForEach(places, index => columns.Take(_table.Columns[index], "cycles"));
        var counts = columns.Peek(new Column(places[0], Heading.Parse("count")) { Role = Role.Cycles }, Conversion.None);
        var hasEdges = BinAxis.IsInterval(names[places[0]]) || columns.Sample.Exists(row => BinAxis.IsInterval(row[corner]));
        if (_table.Options.StressRatio is not null || (_table.Options.UpperEdges && !hasEdges))
        {
            throw new BadInputException($"{_table.Source} is a grid that gives both stresses of each bin. "
                + $"Leave out {(_table.Options.StressRatio is null ? "--upper-edges" : "--stress-ratio")}.");
        }

        _table.Options.Note($"{_table.Source}: read as a grid of cycles, with {rowRole.Meaning()} down the first column and "
            + $"{columnRole.Meaning()} along row {names.Number} ({labels.Conversion.Words}).");
        foreach (var row in _table.DataRows([labels.Column, .. places.Select(index => _table.Columns[index])]))
        {
            var value = axis.Read(row);
            if (names[places[^1] + 1].IsEmpty && row[places[^1] + 1].Approximate > 0)
            {
                throw _table.Refuse(row, "there is a count beyond the last bin. Give its column a bin, or head it Total.");
            }

            for (var i = 0; i < places.Length; i++)
            {
                if (counts.Optional(row, row[places[i]]) is { } cycles and not 0)
                {
                    yield return BinOf(row, (rowRole, value), (columnRole, values[i]), cycles);
                }
            }
        }

        BinRows.NoteEdges(_table, hasEdges);
    }

    private static Bin BinOf(Row row, (Role Role, double Value) down, (Role Role, double Value) across, double cycles) => down.Role switch
    {
        Role.From or Role.To => new Bin(row, Math.Abs(down.Value - across.Value), (down.Value / 2) + (across.Value / 2), cycles),
        Role.Mean => BinOf(row, across, down, cycles),
        _ => new Bin(row, down.Role == Role.Amplitude ? 2 * down.Value : down.Value, across.Value, cycles),
    };

    private static bool IsBin(Cell cell) => cell.Approximate is not null || BinAxis.IsInterval(cell);

    private static bool IsDamagedHeader(Row row) =>
        row.Filled.Count() > 2 && row.Filled.Count(IsBin) >= row.Filled.Count() - 2 && row.Filled.First().Text is var corner
        && Divider().IsMatch(corner) && AxesOf(corner) is not null;

    // The cell before a run of bins that ends the row, except for a column of totals.
    private static int? CornerOf(Row row)
    {
        var filled = row.Cells.Index().Where(cell => !cell.Item.IsEmpty).ToList();
        var first = filled.FindIndex(cell => IsBin(cell.Item));
        var bins = first is 0 or 1 ? filled.Skip(first).TakeWhile(cell => IsBin(cell.Item)).Count() : 0;
        var rest = filled.Skip(first + bins).Select(cell => cell.Item).ToArray();
        var corner = bins < 2 ? 0 : first == 1 ? filled[0].Index : Math.Max(0, filled[0].Index - 1);
        return bins >= 2 && (rest.Length == 0 || (rest.Length == 1 && RowSorter.IsSummary(new Row(0, rest)))) ? corner : null;
    }

    private static Role RoleOf(Heading heading) => heading.IsStrain ? heading.StrainRole : heading.Role;

    private static (Heading Down, Heading Across)? AxesOf(string corner)
    {
        foreach (Match gap in Divider().Matches(corner))
        {
            var (down, across) = (Heading.Parse(corner[..gap.Index]), Heading.Parse(corner[(gap.Index + gap.Length)..]));
            if ((RoleOf(down), RoleOf(across)) is (Role.Range or Role.Amplitude, Role.Mean) or (Role.Mean, Role.Range or Role.Amplitude)
                or (Role.From, Role.To) or (Role.To, Role.From))
            {
                return (down, across);
            }
        }

        // pandas names only the rows of a pivot table.
        return Heading.Parse(corner) is { Role: Role.From } from ? (from, Heading.Parse("to")) : null;
    }

    private (Heading Down, Heading Across) Axes(string corner)
    {
        var written = AxesOf(corner);
        if (_table.Options.Grid is not { } layout)
        {
            return written!.Value;
        }

        var (down, across) = AxesOf(layout) ?? throw new BadInputException($"--grid cannot be {Wording.Quote(layout)}. Use {Layouts}.");
        return written is var (first, second) ? (down with { Unit = first.Unit }, across with { Unit = second.Unit }) : (down, across);
    }

    [GeneratedRegex(@"\s*(\\+|[/|_-]|\b(vs\.?|x|by)\b)\s*")]
    private static partial Regex Divider();
}
