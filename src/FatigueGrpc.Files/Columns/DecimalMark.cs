using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>Settles whether a column's 1,234 or 1.234 is a fraction or over a thousand, from the evidence of the file.</summary>
internal sealed class DecimalMark
{
    // Matches no character of a number, so that only whole numbers are read before the mark is settled.
    private const char Open = '\uFFFF';

    public DecimalMark(Table table, Column column, Conversion conversion, List<Row> sample, bool isSignal)
    {
        var own = Written(sample, column);
        var others = table.Columns.Where(other => other.Role is not (Role.Specimen or Role.Index) && (isSignal || other.Role != Role.None));
        Known = table.Options.DecimalMark
            ?? own.Select(number => number.EvidentMark).FirstOrDefault(mark => mark is not null)
            ?? Unanimous(others.SelectMany(other => Written(sample, other)).Select(number => number.EvidentMark))
            ?? Unanimous(own.Where(number => number.IsAmbiguous).Select(number => OnlyPlausible(number, column, conversion)))
            ?? Customary(table.Separator, column, own, isSignal)
            ?? Open;
    }

    /// <summary>The mark, once settled.</summary>
    public char Known { get; private set; }

    /// <summary>The mark to read this number with; null if that is open and matters. A telling number settles it for the rest.</summary>
    public char? For(NumberText number)
    {
        Known = Known == Open ? number.EvidentMark ?? Open : Known;
        return Known != Open ? Known : number.IsAmbiguous ? null : '.';
    }

    // Whole numbers tell nothing, and most columns of a long table are full of them.
    private static List<NumberText> Written(List<Row> sample, Column column) =>
    [
        .. sample.Select(row => row[column.Index])
            .Where(cell => cell.Stored is null && cell.Text.AsSpan().ContainsAnyExceptInRange('0', '9'))
            .Take(300)
            .Select(cell => NumberText.Split(cell.Text))
            .OfType<NumberText>(),
    ];

    private static char? Unanimous(IEnumerable<char?> marks) => marks.OfType<char>().Distinct().ToList() is [var only] ? only : null;

    // No stress is 241,125 MPa, and no logarithm of a life is 3,699.
    private static char? OnlyPlausible(NumberText number, Column column, Conversion conversion)
    {
        var largest = column.Role switch
        {
            Role.LogCycles or Role.Ratio or Role.Frequency => 999,
            Role.Cycles or Role.Time or Role.Number or Role.Psd => double.PositiveInfinity,
            _ => conversion.Unit == "MPa" ? 10_000 : double.PositiveInfinity,
        };
        return Math.Abs(conversion.Apply(number.Read('.')!.Value)) > largest ? ','
            : Math.Abs(conversion.Apply(number.Read(',')!.Value)) > largest ? '.'
            : null;
    }

    private static char? Customary(char? separator, Column column, List<NumberText> own, bool isSignal)
    {
        var hasPoints = own.Exists(number => number.IsAmbiguous && number.Digits.Contains('.'));
        var hasCommas = own.Exists(number => number.IsAmbiguous && number.Digits.Contains(','));
        var isCount = column.Role == Role.Cycles && Units.Cycles(column.Heading.Unit) is null or 1;
        return (separator, hasPoints, hasCommas) switch
        {
            // Where commas separate the cells, the decimal mark is the point; and cycles are counted in whole numbers.
            (',', true, false) => '.',
            (not ';', false, true) when isCount => '.',
            (';', true, false) when isCount => ',',

            // Recorders write a fixed number of decimals, and do not group thousands with points.
            (not ';', true, false) when isSignal && own.TrueForAll(number => number.IsAmbiguous) => '.',
            _ => null,
        };
    }
}
