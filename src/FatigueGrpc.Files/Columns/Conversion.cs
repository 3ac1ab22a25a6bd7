using System.Text.RegularExpressions;

namespace FatigueGrpc.Files.Columns;

/// <summary>How a column's numbers become the unit of the contract.</summary>
/// <param name="Words">How the note says it; empty where there is nothing to say.</param>
/// <param name="Times">The factor.</param>
/// <param name="Over">The divisor.</param>
internal sealed partial record Conversion(string Words, double Times = 1, double Over = 1)
{
    public static readonly Conversion None = new("");

    /// <summary>For a load without a unit where none is needed. It counts as MPa.</summary>
    public static readonly Conversion AsWritten = new("no unit given");

    /// <summary>The unit of the result, for a load.</summary>
    public string Unit { get; init; } = "MPa";

    public double Apply(double number) => number * Times / Over;

    /// <summary>To MPa, by the file's unit, the user's unit, and the section or the modulus.</summary>
    public static Conversion OfLoad(Column column, string source, ReadOptions options)
    {
        if (Factor().IsMatch(column.Heading.Name))
        {
            return Unconverted("", options) ?? throw new BadInputException(
                $"{source}: {column.Label} has a factor in its name, which may multiply or divide. Convert the column, or give --scale.");
        }

        var written = column.Heading is { Unit: "", Name: var name } && name.Contains('%') ? "%" : column.Heading.Unit;
        var known = LoadUnit.Find(written)
            ?? (column.Heading.IsStrain || options.ModulusMpa is not null ? LoadUnit.FindStrain(written) : null);
        if (known is not null && options.LoadUnit is not null && known != options.LoadUnit)
        {
            throw new BadInputException(
                $"{source}: {column.Label} is in {known.Name}, but --unit says {options.Unit}. Leave out --unit, or correct the heading.");
        }

        if (known is null && written is not ("" or "-"))
        {
            var isAsWritten = options is { Unit: null, AreaMm2: null, ModulusMpa: null };
            return (isAsWritten ? Unconverted(written, options) : null) ?? throw new BadInputException(
                $"{source}: {column.Label} is in {Wording.Quote(written)}, which is not a known unit of stress, force or strain. "
                + $"Convert the column to one of {LoadUnit.Names}, and put that unit in its heading. "
                + "For a signal you can instead give --scale, the MPa for one of its units, without --unit, --area and --modulus.");
        }

        var unit = known ?? options.LoadUnit;
        if (unit?.IsStrain ?? options.ModulusMpa is not null)
        {
            return OfStrain(column, unit, source, options);
        }

        return (unit, options.AreaMm2) switch
        {
            ({ } other, _) when options.ModulusMpa is not null => throw new BadInputException(
                $"{source}: {column.Label} is in {other.Name}, so it is not a strain. Leave out --modulus."),
            ({ IsForce: true }, { } area) => new($"{unit.Name} over {area:G6} mm²", unit.Times, unit.Over * area),
            ({ IsForce: true }, null) => Unconverted(unit.Name, options) ?? throw new BadInputException(
                $"{source}: {column.Label} is a force in {unit.Name}. Give the cross-section in mm², as --area 70 or --area 25x2.8."),
            (not null, null) => new(unit == LoadUnit.Megapascal ? "MPa" : $"{unit.Name}, converted to MPa", unit.Times, unit.Over),
            (not null, _) => throw new BadInputException($"{source}: {column.Label} is a stress in {unit.Name} already. Leave out --area."),
            (null, null) => WithoutUnit(column, source, options),
            (null, _) => throw new BadInputException(
                $"{source}: --area needs a force, and {column.Label} names no unit of force. Give --unit N, kN or lbf."),
        };
    }

    public static Conversion OfCycles(Column column, string source)
    {
        var unit = column.Heading.Unit;
        var times = unit.Length == 0 ? 1 : Units.Cycles(unit) ?? throw new BadInputException(
            $"{source}: {column.Label} is in {Wording.Quote(unit)}, which is no count of cycles. "
            + "Convert the column to cycles, or end its heading with (cycles), (x1000) or (millions).");
        var words = times == 1 ? "" : $"times {times:N0}";
        return column.Heading.Terms.HasFlag(Terms.Reversals) ? new($"{words} reversals, halved".Trim(), times, 2) : new(words, times);
    }

    public static Conversion OfTime(Column column, string source) => column.Heading.Unit switch
    {
        "" => new("no unit, so seconds"),
        var unit => new(unit, Units.Seconds(unit) ?? throw new BadInputException(
            $"{source}: {column.Label} is in {Wording.Quote(unit)}, which is not a unit of time. Use s, ms, min or h.")),
    };

    public static Conversion OfFrequency(Column column, string source) => column.Heading.Unit is "" or "-" ? None
        : Units.Hertz(column.Heading.Unit) is { } hertz ? new(hertz == 1 ? "" : $"{column.Heading.Unit}, converted to Hz", hertz)
        : throw new BadInputException($"{source}: {column.Label} is in {Wording.Quote(column.Heading.Unit)}. Convert it to Hz.");

    private static Conversion OfStrain(Column column, LoadUnit? unit, string source, ReadOptions options) => (unit, options) switch
    {
        (_, { AreaMm2: not null }) => throw new BadInputException(
            $"{source}: {column.Label} is read as a strain, which needs --modulus. Leave out --area, which is for a force."),
        (null, _) => throw new BadInputException(
            $"{source}: {column.Label} names no unit of strain. Give --unit with one of {LoadUnit.StrainNames}."),
        (_, { ModulusMpa: { } modulus }) => new(
            $"{unit.Name} times a modulus of {Wording.Number(modulus)} MPa; the strain is taken as elastic",
            modulus * unit.Times,
            unit.Over),
        _ => Unconverted(column.Heading.Unit is "" or "-" ? unit.Name : column.Heading.Unit, options) ?? throw new BadInputException(
            $"{source}: {column.Label} is a strain. Give Young's modulus in MPa, as --modulus 210000, or for a signal give --scale."),
    };

    private static Conversion WithoutUnit(Column column, string source, ReadOptions options)
    {
        var heading = column.Heading;

        // "Load" alone is what people call any signal. A rig's "Axial Load", and any "Force", is not in MPa.
        var isBareLoad = column.Role == Role.Peak && heading.IsCalled("load");
        if (heading.Unit.Length == 0 && !heading.Terms.HasFlag(Terms.OtherQuantity) && (isBareLoad || !heading.IsForce))
        {
            if (isBareLoad && !options.AnyUnit)
            {
                options.Note($"Warning: {source}: {column.Label} names no unit and is read as a stress in MPa, but a load is usually a "
                    + "force. For a force give --unit (N, kN or lbf) and --area; for a stress give --unit MPa.");
            }

            return options.AnyUnit ? AsWritten : new("no unit, so MPa");
        }

        return Unconverted(heading.Unit, options) ?? throw new BadInputException(
            $"{source}: {column.Label} names no unit. "
            + (heading.IsStrain
                ? $"For a strain give --modulus and --unit ({LoadUnit.StrainNames}). "
                : $"Give --unit ({LoadUnit.Names}) and, for a force, --area. ")
            + "A signal of another quantity needs --scale, the MPa for one of its units.");
    }

    private static Conversion? Unconverted(string unit, ReadOptions options) =>
        options.AnyUnit ? new(unit.Length > 0 ? $"{unit}, as in the file" : "no unit given") { Unit = unit } : null;

    [GeneratedRegex(@"(?<!\p{L})[x*/] ?10+\b|\b10\^|\b(in 1,?000|thousands?|millions?)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Factor();
}
