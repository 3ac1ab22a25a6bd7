using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli.Answers;

/// <summary>Labels an answer whose loads are forces, and not the stresses in MPa that the contract's names suggest.</summary>
internal static class LoadLifeCurve
{
    /// <param name="answer">An answer that is worded in MPa.</param>
    /// <param name="unit">The unit of its loads; empty for MPa.</param>
    public static Answer InUnit(this Answer answer, string unit)
    {
        if (unit.Length == 0)
        {
            return answer;
        }

        var suffix = string.Concat(unit.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();
        foreach (var table in answer.Tables.Concat(answer.ReportTables).Append(answer.CsvTable).OfType<Table>())
        {
            for (var i = 0; i < table.Columns.Count; i++)
            {
                var column = table.Columns[i];
                table.Columns[i] = column with
                {
                    Name = column.Name.Replace("_mpa", $"_{suffix}", StringComparison.Ordinal),
                    Unit = column.Unit == "MPa" ? PlainText.Inert(unit) : column.Unit,
                };
            }
        }

        string Reworded(string text) => text.Replace(" MPa", $" {unit}", StringComparison.Ordinal);
        return answer with
        {
            Headline = Reworded(answer.Headline),
            Details =
            [
                $"This is a load-life curve in {unit}, also where a name ends in mpa. It holds only for parts like those tested.",
                .. answer.Details.Select(Reworded),
            ],
        };
    }
}
