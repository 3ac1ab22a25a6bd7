using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Histograms;

/// <summary>Equal cycles of a histogram, and the row that gave them.</summary>
internal readonly record struct Bin(Row Row, double Range, double? Mean, double Cycles);

/// <summary>The value of a bin that is written as a number, an interval such as 10-20, or two columns of edges.</summary>
internal sealed partial class BinAxis(Table table, NumberColumn values, NumberColumn? upperEdges = null)
{
    public static bool IsInterval(Cell cell) => !cell.IsValue && Interval().IsMatch(NumberText.Fold(cell.Text));

    public double Read(Row row) => upperEdges is null
        ? Read(row, row[values.Column.Index])
        : Between(row, values.Required(row), upperEdges.Required(row));

    public double Read(Row row, Cell cell)
    {
        if (!IsInterval(cell))
        {
            return values.Optional(row, cell) ?? throw table.Refuse(row, $"{values.Column.Label} is empty. Fill it in, or remove the row.");
        }

        var edges = Interval().Match(NumberText.Fold(cell.Text)).Groups;
        double Edge(string name) => values.Optional(row, new Cell(edges[name].Value))!.Value;
        return Between(row, Edge("lower"), Edge("upper"));
    }

    private double Between(Row row, double lower, double upper) =>
        lower > upper ? throw table.Refuse(
            row, $"the bin from {lower:G6} to {upper:G6} has its edges in the wrong order. Check the columns.")
        : table.Options.UpperEdges ? upper
        : (lower / 2) + (upper / 2);

    [GeneratedRegex(
        @"^(?<open>[\[(\]] *)?(?<lower>[-+]?[0-9][0-9.,]{0,20}?) *(-|to|bis|\.{2,3}|…|~|(?(open)[,;]|(?!))) *"
        + @"(?<upper>[-+]?[0-9]([0-9.]|(?(open)(?!)|,)){0,20})(?(open) *[\])\[])$")]
    private static partial Regex Interval();
}
