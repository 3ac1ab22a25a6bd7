using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Joins a heading that is written over several rows: a row above it may begin it, and a row below it gives its unit.</summary>
internal static class StackedHeading
{
    // A title that happens to stand above a column says none of these, or says more than a heading would.
    private const Terms Modifiers = Terms.Max | Terms.Min | Terms.Amplitude | Terms.Range | Terms.Mean | Terms.Double | Terms.Half
        | Terms.Cycles | Terms.Log | Terms.Total | Terms.Cumulative;

    public static Heading Of(Row? upper, Row names, Row? units, int column) =>
        WithUnit(Under(upper, column, names[column].Text), units?[column]);

    // "Alternating" over "Stress", or "Force [N]" over both "max" and "min".
    private static Heading Under(Row? upper, int column, string text)
    {
        var heading = Heading.Parse(text);
        if (upper is null || upper.HasValue)
        {
            return heading;
        }

        var above = upper[column].Text;
        var modifies = (Heading.Parse(above).Terms & Modifiers & ~heading.Terms) != 0
            || CycleMultiple.Split(NumberText.Fold(above)).Factor != 1;
        if (modifies && text.Length > 0 && Heading.Parse($"{above} {text}") is { Role: not Role.None } joined
            && joined.Block == heading.Block)
        {
            return joined;
        }

        var group = Heading.Parse(upper.Cells.Take(column + 1).LastOrDefault(cell => !cell.IsEmpty).Text ?? "");
        var isPartOfGroup = group.Role == Role.Peak && heading is { NamesLoad: false, Unit: "" } && new Column(column, heading).IsLoad;
        return isPartOfGroup ? heading with { Unit = group.Unit, Terms = heading.Terms | group.Terms } : heading;
    }

    private static Heading WithUnit(Heading heading, Cell? unit)
    {
        var given = NumberText.Fold(unit?.Text ?? "").Trim('[', ']', '(', ')', ' ');
        var keepsMultiple = Units.Cycles(heading.Unit) > 1 && Units.Cycles(given) == 1;
        if (given.Length == 0 || keepsMultiple || (given == "-" && heading.Unit.Length > 0))
        {
            return heading;
        }

        // "Thousands of" over "cycles", or "Stress" over "amplitude".
        var continues = !Units.IsKnown(given) || (heading.Role == Role.None && Units.Cycles(given) == 1 && given.Length > 1);
        return continues && Heading.Parse($"{heading.Text} {given}") is { Role: not Role.None } joined && joined.Terms != heading.Terms
            ? joined
            : heading with { Unit = given };
    }
}
