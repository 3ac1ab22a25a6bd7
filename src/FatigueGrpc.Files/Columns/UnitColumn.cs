using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A column that gives each row's unit of load, as exports from a database have.</summary>
/// <param name="Column">The column.</param>
/// <param name="Unit">The one unit that it holds, as written.</param>
internal sealed partial record UnitColumn(Column Column, string Unit)
{
    /// <summary>The column that belongs to a load: the nearest one to its right, or the one just before it.</summary>
    public static UnitColumn? Of(ColumnReader columns, Column load)
    {
        var (table, sample, texts) = (columns.Table, columns.Sample, columns.TextColumns);
        foreach (var column in texts.Where(text => text.Index > load.Index).Concat(texts.Where(text => text.Index == load.Index - 1)))
        {
            var units = sample.Select(row => row[column.Index].Text).Where(text => text is not ("" or "-")).Distinct().ToList();
            if (HoldsUnitsOf(load, column, units))
            {
                var found = new UnitColumn(column, units[0]);
                sample.ForEach(row => found.RefuseOther(table, row));
                return found;
            }

            if (column.Index == load.Index + 1 && units is [var only] && IsHeading(column.Heading.Text) && !Units.IsKnown(only)
                && table.Options is { Unit: null, AnyUnit: false })
            {
                table.Warn($"{column.Label} is not used, because {Wording.Quote(only)} is not a known unit. Give the unit of "
                    + $"{load.Label} with --unit, or for a signal give --scale.");
            }
        }

        return null;
    }

    public static bool IsHeading(string text) => UnitHeading().IsMatch(text);

    public void RefuseOther(Table table, Row row)
    {
        if (row[Column.Index].Text is not ("" or "-") and var other && Units.Plain(other) != Units.Plain(Unit))
        {
            throw table.Refuse(row, $"{Column.Label} changes from {Wording.Quote(Unit)} to {Wording.Quote(other)}. Use one unit, "
                + $"or choose the rows of one channel or unit, as with --where {Wording.Argument($"{Column.Reference}={Unit}")}.");
        }
    }

    // Under another heading, a lone N may mean "no", and "strain" may name the channel.
    private static bool HoldsUnitsOf(Column load, Column column, List<string> units)
    {
        static bool IsOfLoad(string unit) => LoadUnit.FindAny(unit) is not null || Units.IsOtherLoad(unit);
        static bool IsOfOtherQuantity(string unit) => Units.IsKnown(unit) && Units.Seconds(unit) is null && Units.Cycles(unit) is null;
        return IsHeading(column.Heading.Text)
            ? units.Exists(unit => IsOfLoad(unit) || (column.Index == load.Index + 1 && unit.Length > 1 && IsOfOtherQuantity(unit)))
            : units.Count > 0 && units.TrueForAll(unit => unit.Length > 1 && IsOfLoad(unit) && Units.Plain(unit) != "strain");
    }

    [GeneratedRegex(@"(?<!\p{L})(units?|uom|einheit|unité|unidade?|unità|eenheid|enhet)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex UnitHeading();
}
