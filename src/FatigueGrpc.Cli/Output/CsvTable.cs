using nietras.SeparatedValues;

namespace FatigueGrpc.Cli.Output;

internal static class CsvTable
{
    public static void Write(Table table, TextWriter target)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(target, leaveOpen: true);
        var named = table.Columns.Index().Where(column => column.Item.Name != Table.NotInCsv).ToList();
        writer.Header.Add(named.Select(column => column.Item.Name).ToArray());
        writer.Header.Write();
        foreach (var cells in table.Rows)
        {
            using var row = writer.NewRow();
            for (var i = 0; i < named.Count; i++)
            {
                var (index, column) = named[i];
                row[i].Set(column.IsNumber ? cells[index].Exact : NoFormula(cells[index].Exact));
            }
        }
    }

    // Spreadsheets run a cell that starts like a formula, quoted or not; an apostrophe keeps it text.
    private static string NoFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
}
