using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Checks;

/// <summary>Warns of a title or a note that was skipped, but seems to say something that would change the answer.</summary>
internal static partial class SkippedText
{
    /// <summary>"Repeat 500 times" below a block of stages.</summary>
    public static void WarnOfRepeats(Table table)
    {
        if (table.SkippedText.FirstOrDefault(row => Repeats().IsMatch(row.Text)) is { } note)
        {
            Warn(table, note, "the table is applied once. Multiply the cycles by the number of repeats, "
                + "or give --repeat for the number of passes to failure.");
        }
    }

    /// <summary>"Scale factor: 10 MPa/V" above a column without a unit.</summary>
    public static void WarnOfCalibration(Table table, Column column)
    {
        if (table.SkippedText.FirstOrDefault(row => Calibration().IsMatch(NumberText.Fold(row.Text))) is { } note)
        {
            Warn(table, note, $"{column.Label} is read as it stands. If the factor has yet to be applied, give it with --scale for a "
                + "signal, or convert the column. If the values are stresses already, give --unit MPa.");
        }
    }

    /// <summary>"* run-out" below tests whose names or stresses have an asterisk.</summary>
    public static void WarnOfRunoutFootnote(Table table, IEnumerable<Row> failures)
    {
        foreach (var note in table.SkippedText.Where(row => OutcomeWords.MayMeanRunout(new Cell(row.Text))))
        {
            var mark = FootnoteMark().Match(note.Text).Value;
            bool HasMark(Cell cell) =>
                cell.Text.EndsWith(mark, StringComparison.Ordinal) || cell.Text.StartsWith(mark, StringComparison.Ordinal);
            if (mark.Length > 0 && failures.Where(row => row.Filled.Any(HasMark)).Select(row => row.Number).ToList() is [_, ..] rows)
            {
                Warn(table, note, $"the tests with that mark ({Wording.Rows(rows)}) are read as failures. "
                    + "For a run-out write > before the life, or give --runout-at.");
            }
        }
    }

    private static void Warn(Table table, Row note, string effect) =>
        table.Options.Note($"Warning: {Wording.Place(table.Source, note.Number)}: {note.Quoted} is not used: {effect}");

    [GeneratedRegex(
        @"\b(repeat\w*|repetitions?|wiederhol\w*|(number|no\.?|anzahl) (of |der )?(blocks|passes|blöcke)|(blocks|passes|blöcke) ?[:=])"
        + @"[^0-9]{0,30}([2-9]|1[0-9.,e])|(?<![0-9.,])([2-9]|[0-9][0-9.,]+) ?(times|mal|repeats|repetitions|wiederholungen)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex Repeats();

    [GeneratedRegex(
        @"\b([MkG]Pa|ksi|psi|k?N|lbf|[µμu]ε)( ?/ ?| per )(m?V|volts?|counts?|bits?|digits?)\b"
        + @"|\b(scal(e|ing)|calibration|conversion|kalibrier|skalierungs)[ _]?fa[ck]tor[ :=]+(?!1([.,]0*)?(?![0-9.,e]))[-0-9.]",
        RegexOptions.IgnoreCase)]
    private static partial Regex Calibration();

    [GeneratedRegex(@"^([*†‡+]+|\(?[a-z1-9]\)|\[[a-z1-9]\]|[¹²³ᵃᵇᶜ])")]
    private static partial Regex FootnoteMark();
}
