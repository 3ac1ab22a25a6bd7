using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Titles and notes are skipped, unless they contradict the way in which the numbers are read.</summary>
internal static partial class SideText
{
    public static bool NamesUnit(Row row) =>
        row.Cells.Any(cell => OtherStressUnit().IsMatch(cell.Text)) || MultipleOfCycles().IsMatch(NumberText.Fold(row.Text));

    /// <summary>"All stresses in ksi" beside a bare heading must not be read as MPa.</summary>
    public static void RefuseOtherUnit(Table table, Column column) => table.CheckText(row =>
    {
        if (row.Cells.Any(cell => OtherStressUnit().IsMatch(cell.Text)))
        {
            throw table.Refuse(row, $"{row.Quoted} names a unit, and {column.Label} names none. Say which it is in with --unit.");
        }
    });

    /// <summary>"Cycles in thousands" beside a bare heading must not be read as single cycles.</summary>
    public static void RefuseMultipleOfCycles(Table table, Column column) => table.CheckText(row =>
    {
        if (MultipleOfCycles().IsMatch(NumberText.Fold(row.Text)))
        {
            throw table.Refuse(row, $"{row.Quoted} names a multiple of cycles, and {column.Label} names none. "
                + "End the heading with (x1000), (millions) or (cycles).");
        }
    });

    /// <summary>"Stress amplitude tests" over a bare "Stress" must not be read as peaks.</summary>
    public static void RefuseOtherMeasure(Table table, Column column) => table.CheckText(row =>
    {
        if (AmplitudeOrRange().IsMatch(row.Text))
        {
            var number = column.Index + 1;
            throw table.Refuse(row, $"{row.Quoted} mentions amplitudes or ranges, and {column.Label} does not say what it is. "
                + $"Give --column amplitude={number}, --column range={number} or --column peak={number}.");
        }
    });

    /// <summary>Blocks titled "R = 0.1" and "R = -1" must not become one curve, nor either take another ratio from elsewhere.</summary>
    public static void RefuseOtherRatio(Table table, double? assumed)
    {
        var taken = assumed;
        table.CheckText(row =>
        {
            // Tables that stand side by side have their titles in one row.
            if (table.Filter.IsInRange(row) && RatiosIn(row.Text).ToList() is [var named, ..] all && !all.Contains(taken ??= named))
            {
                var remedy = table.Options.StressRatio is not null ? ", or correct the title or --stress-ratio"
                    : taken == assumed ? ", or give --stress-ratio"
                    : "";
                throw table.Refuse(
                    row,
                    $"{row.Quoted} names a stress ratio, but the rows are taken to have R = {taken}. "
                    + $"Add a column for the ratio, or choose one part with --rows FROM-TO{remedy}.");
            }
        });
    }

    /// <summary>A ratio that the user did not give must agree with every title, note and heading that states one.</summary>
    public static void RefuseDefaultRatio(Table table, Column load, double assumed)
    {
        void Check(Row row, IEnumerable<double> stated)
        {
            if (stated.Where(ratio => ratio != assumed).ToList() is [var named, ..])
            {
                throw table.Refuse(
                    row,
                    $"{row.Quoted} names the stress ratio {named}, but the rows would be taken to have R = {assumed}. "
                    + $"Give --stress-ratio {named}, add a column for the ratio, or choose one part with --rows FROM-TO.");
            }
        }

        // An operator's block has the name in one cell and the value in the next.
        static string Statement(Row row) =>
            row.Filled.ToList() is [var name, { IsValue: true } value] ? $"{name.Text.TrimEnd(':', '=', ' ')} = {value.Text}" : row.Text;

        table.CheckText(row => Check(row, table.Filter.IsInRange(row) ? RatiosIn(row.Text).Concat(RatiosIn(Statement(row))) : []));
        table.CheckText(row =>
        {
            if (table.Filter.IsInRange(row) && (StatesOtherEnd(row) || (assumed < 0 && Pulsating().IsMatch(row.Text))))
            {
                throw table.Refuse(row, $"{row.Quoted} says where the cycles lie, but the rows would be taken to have R = {assumed}. "
                    + "Add a column for the mean or the minimum stress, or give --stress-ratio if all rows have one ratio.");
            }
        });
        if (table.Header.Names is { } names)
        {
            Check(names, RatiosIn(names[load.Index].Text));
        }
    }

    public static IEnumerable<double> RatiosIn(string text) => StatedRatio().Matches(NumberText.Fold(text))
        .Select(match => double.Parse(match.Groups["ratio"].Value.Replace(',', '.'), CultureInfo.InvariantCulture));

    // "Mean stress = 200 MPa", in one cell or in several. A bare "Mean" below a table is a statistic.
    private static bool StatesOtherEnd(Row row) => NamedNumber().Matches(NumberText.Fold(row.Text)).Any(match =>
        Heading.Parse(match.Groups["name"].Value.Trim()) is { NamesLoad: true, LikelyRole: Role.Mean or Role.Min } name
        && (name.LikelyRole == Role.Min || match.Groups["number"].Value.Any(digit => digit is >= '1' and <= '9')));

    [GeneratedRegex(@"(?<name>[^0-9=:,;]{2,60}?)[ =:]+(?<number>-?[0-9][0-9.]*(,[0-9]+)?)")]
    private static partial Regex NamedNumber();

    [GeneratedRegex(@"\b(pulsating|zero[ -]to[ -](max|tension)|tension[ -]tension|(zug)?schwell(end|versuch|be))", RegexOptions.IgnoreCase)]
    private static partial Regex Pulsating();

    // After a number, as in "E = 70 GPa", a unit is that number's own.
    [GeneratedRegex(@"(?<![0-9] ?)\b((?i:ksi|psi|kpa|gpa)|Pa|kN|lbf)\b")]
    private static partial Regex OtherStressUnit();

    // After a number, as in "N = 2 x 10^6 cycles", a factor is that number's own.
    [GeneratedRegex(
        @"\b(cycles|life|lives|nf?|zyklen|lastspiele)\b[^0-9=]{0,20}(\bin (thousands|millions|tausend|1,?000s?|10\^[36])"
        + @"|\((thousands|millions)|[x*] ?(1,?000|10\^[36]))\b|(?<![0-9] ?)\b((thousands|millions) of |kilo|mega|k)cycles\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex MultipleOfCycles();

    // "Constant amplitude" names the kind of test, and not what was written down.
    [GeneratedRegex(
        @"(?<!(constant|variable)[ -]((stress|load)[ -])?)\b(amplitudes?|alternating (stress|load)|(stress|load|force) ranges?"
        + @"|peak[ -]to[ -]peak|spannungsamplituden?|schwingbreiten?)\b",
        RegexOptions.IgnoreCase)]
    private static partial Regex AmplitudeOrRange();

    // With a length after it, R is a notch's radius.
    [GeneratedRegex(@"\b(R|(?i:(stress|load|r)[ -]ratio)) ?[=:] ?(?<ratio>(?>-?[0-9]*[.,]?[0-9]+))(?! ?(mm|in)\b)")]
    private static partial Regex StatedRatio();
}
