using System.Text.RegularExpressions;

namespace FatigueGrpc.Files.Columns;

/// <summary>How a column's numbers become the unit of the contract.</summary>
/// <param name="Words">How the note says it; empty where there is nothing to say.</param>
/// <param name="Times">The factor.</param>
/// <param name="Over">The divisor.</param>
internal sealed partial record Conversion(string Words, double Times = 1, double Over = 1)
{
    public static readonly Conversion None = new("");

    /// <summary>The unit of the result, for a load.</summary>
    public string Unit { get; init; } = "MPa";

    public double Apply(double number) => number * Times / Over;

    /// <summary>To MPa, by the file's unit, the user's unit and the section.</summary>
    public static Conversion OfLoad(Column column, string source, ReadOptions options)
    {
        if (Factor().IsMatch(column.Heading.Name))
        {
            return Unconverted("", options) ?? throw new BadInputException(
                $"{source}: {column.Label} has a factor in its name, which may multiply or divide. Convert the column, or give --scale.");
        }

        var written = column.Heading.Unit;
        var known = LoadUnit.Find(written);
        if (known is not null && options.LoadUnit is not null && known != options.LoadUnit)
        {
            throw new BadInputException(
                $"{source}: {column.Label} is in {known.Name}, but --unit says {options.Unit}. "
                + "Leave out --unit, or mend the heading.");
        }

        if (known is null && written is not ("" or "-"))
        {
            return (options is { Unit: null, AreaMm2: null } ? Unconverted(written, options) : null) ?? throw new BadInputException(
                $"{source}: {column.Label} is in {Wording.Quote(written)}, which is no unit of stress or force that the tool knows. "
                + $"Convert the column to one of {LoadUnit.Names}, and head it so. "
                + "A signal can take --scale, the MPa for one of its units, in place of --unit and --area.");
        }

        return (known ?? options.LoadUnit, options.AreaMm2) switch
        {
            ({ IsForce: true } unit, { } area) => new($"{unit.Name} over {area:G6} mm²", unit.Times, unit.Over * area),
            ({ IsForce: true } unit, null) => Unconverted(unit.Name, options) ?? throw new BadInputException(
                $"{source}: {column.Label} is a force in {unit.Name}. Give the specimen's section in mm², as --area 70 or --area 25x2.8."),
            ({ } unit, null) => new(unit == LoadUnit.Megapascal ? "MPa" : $"{unit.Name}, converted to MPa", unit.Times, unit.Over),
            ({ } unit, _) => throw new BadInputException($"{source}: {column.Label} is a stress in {unit.Name} already. Leave out --area."),
            (null, null) => WithoutUnit(column, source, options),
            (null, _) => throw new BadInputException(
                $"{source}: --area needs a force, and {column.Label} names no unit of force. Give --unit N, kN or lbf."),
        };
    }

    public static Conversion OfCycles(Column column, string source)
    {
        var unit = column.Heading.Unit;
        var times = unit.Length == 0 ? 1 : Units.Cycles(unit) ?? throw new BadInputException(
            $"{source}: {column.Label} is in {Wording.Quote(unit)}, which is no count of cycles. Convert the column to cycles.");
        var words = times == 1 ? "" : $"times {times:N0}";
        return column.Heading.Terms.HasFlag(Terms.Reversals) ? new($"{words} reversals, halved".Trim(), times, 2) : new(words, times);
    }

    public static Conversion OfTime(Column column, string source) => column.Heading.Unit switch
    {
        "" => new("no unit, so seconds"),
        var unit => new(unit, Units.Seconds(unit) ?? throw new BadInputException(
            $"{source}: {column.Label} is in {Wording.Quote(unit)}, which is no unit of time. Use s, ms, min or h.")),
    };

    private static Conversion WithoutUnit(Column column, string source, ReadOptions options)
    {
        var heading = column.Heading;

        // "Load" alone is what people call any signal. A rig's "Axial Load", and any "Force", is not in MPa.
        var isBareLoad = column.Role == Role.Peak && heading.IsCalled("load");
        if (heading.Unit.Length == 0 && !heading.Terms.HasFlag(Terms.OtherQuantity) && (isBareLoad || !heading.IsForce))
        {
            return new(options.AnyUnit ? "no unit given" : "no unit, so MPa");
        }

        return Unconverted(heading.Unit, options) ?? throw new BadInputException(
            $"{source}: {column.Label} names no unit. Give --unit ({LoadUnit.Names}) and, for a force, --area. "
            + "A signal of another quantity needs --scale, the MPa for one of its units.");
    }

    private static Conversion? Unconverted(string unit, ReadOptions options) =>
        options.AnyUnit ? new($"{(unit.Length > 0 ? unit : "no unit given")}, not converted to MPa") { Unit = unit } : null;

    [GeneratedRegex(@"(?<!\p{L})[x*/] ?10+\b|\b10\^")]
    private static partial Regex Factor();
}
