using nietras.SeparatedValues;

namespace FatigueGrpc.Cli.Output;

internal static class CsvTable
{
    public static void Write(Table table, TextWriter target)
    {
        using var writer = Sep.New(',').Writer(options => options with { Escape = true }).To(target, leaveOpen: true);
        writer.Header.Add(table.Columns.Select(column => column.Name).ToArray());
        writer.Header.Write();
        foreach (var cells in table.Rows)
        {
            using var row = writer.NewRow();
            for (var i = 0; i < cells.Length; i++)
            {
                row[i].Set(table.Columns[i].IsNumber ? cells[i].Exact : NoFormula(cells[i].Exact));
            }
        }
    }

    // Spreadsheets run a cell that starts like a formula, quoted or not; an apostrophe keeps it text.
    private static string NoFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
}
