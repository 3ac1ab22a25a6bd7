using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Files;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The flags that say how to read a table or a signal. They are the same on every command.</summary>
internal sealed partial class ReadFlags
{
    private const double SoftestLikelyModulusMpa = 500;
    private const double StiffestModulusMpa = 1.3e6;

    private readonly Option<string[]> _column = new("--column")
    {
        HelpName = "[ROLE=]NAME",
        Description = "A signal's channel, by name, number or a pattern such as 'Root*'; or a column's role, as in max=Oberlast. "
            + "May be repeated.",
    };

    private readonly Option<string[]> _where = new("--where")
    {
        HelpName = "COLUMN=VALUE",
        Description = "Read only the rows with this value; with != leave them out. May be repeated.",
    };

    private readonly Option<bool> _allColumns = Flags.Flag.Switch("--all-columns", "Use every channel of a signal, except times.");
    private readonly Option<bool> _upperEdges = Flags.Flag.Switch("--upper-edges", "Take a histogram's bins at their upper edges.");
    private readonly Option<bool> _keepForce = Flags.Flag.Switch("--keep-force", "Keep forces in their own unit, for a load-life curve.");
    private readonly Option<string> _rows =
        Flag("--rows", "FROM-TO", "Read only these rows, numbered as in an editor: 5-40 or 5-20,31-40.");
    private readonly Option<string> _sheet = Flag("--sheet", "NAME", "A workbook's sheet, by name or number.");

    private readonly Option<string> _unit =
        Flag("--unit", "UNIT", $"The unit where the file names none: {LoadUnit.Names}; {LoadUnit.StrainNames}.");

    private readonly Option<string> _area =
        Flag("--area", "MM2", "The cross-section that converts force to stress: 70, 25x2.8 or 0.11in2.");
    private readonly Option<string> _modulus = Flag("--modulus", "MPA", "Young's modulus, to convert strain to stress: 210000 or 210GPa.");
    private readonly Option<string> _stressRatio = Flag("--stress-ratio", "R", "R = min/max, for a table that does not give it.");
    private readonly Option<string> _runoutAt = Flag("--runout-at", "N", "Tests that lasted this many cycles or more are run-outs.");
    private readonly Option<string> _grid = Flag("--grid", "ROWS-COLUMNS", $"The axes of a rainflow matrix: {MatrixGrid.Layouts}.");
    private readonly Option<string> _decimalMark = Flag("--decimal", "point|comma", "The decimal mark, where the file does not show it.");
    private readonly Option<string> _separator = Flag("--separator", "NAME", "Between cells: comma, semicolon, tab, space or pipe.");
    private readonly Option<string> _encoding = Flag("--encoding", "NAME", "The text's code page, such as windows-1251.");

    private readonly Option<string> _format = Flag(
        "--format", "NAME",
            $"The kind of file, where its content does not show it: {string.Join(", ", Enum.GetNames<FileFormat>()).ToLowerInvariant()}.");

    /// <summary>Which commands may keep forces: only those that label their answer with the unit.</summary>
    public enum For
    {
        Stresses,
        Tests,
    }

    /// <summary>Adds the flags that suit the files that the command takes, so its arguments must have been added.</summary>
    public void AddTo(Command command, For use = For.Stresses)
    {
        bool Takes(params string[] files) =>
            command.Arguments.Count == 0 || command.Arguments.Any(argument => argument.Name == "FILE" || files.Contains(argument.Name));
        Option[] options =
        [
            _column,
            .. Takes("LOAD", "SIGNAL") ? [_allColumns] : Array.Empty<Option>(),
            _where, _rows, _sheet, _unit, _area, _modulus, _stressRatio,
            .. Takes("TESTS", "MATERIAL") ? [_runoutAt] : Array.Empty<Option>(),
            .. use == For.Tests ? [_keepForce] : Array.Empty<Option>(),
            .. Takes("LOAD") ? [_grid, _upperEdges] : Array.Empty<Option>(),
            _decimalMark, _separator, _encoding, _format,
        ];
        Array.ForEach(options, command.Options.Add);
    }

    public ReadOptions Read(ParseResult result, Action<string> note)
    {
        var modulus = Value(result, _modulus, Modulus);
        if (modulus < SoftestLikelyModulusMpa)
        {
            note($"Warning: --modulus is {modulus} MPa, which is softer than most plastics. For gigapascals write {modulus}GPa.");
        }

        return new()
        {
            Columns = [.. result.GetValue(_column) ?? [], .. result.GetValue(_allColumns) ? ["*"] : Array.Empty<string>()],
            Where = result.GetValue(_where) ?? [],
            Rows = result.GetValue(_rows),
            Sheet = result.GetValue(_sheet),
            Unit = Value(result, _unit, _ => LoadUnit.FindAny(result.GetValue(_unit)!))?.Name,
            AreaMm2 = Value(result, _area, Area),
            ModulusMpa = modulus,
            StressRatio = Value(result, _stressRatio, Number),
            RunoutAt = Value(result, _runoutAt, text => Number(text) is > 1 and var cycles ? cycles : (double?)null),
            KeepForce = result.GetValue(_keepForce),
            Grid = result.GetValue(_grid),
            UpperEdges = result.GetValue(_upperEdges),
            DecimalMark = Value(result, _decimalMark, DecimalMark),
            Separator = Value(result, _separator, Separator),
            Encoding = Value(result, _encoding, TextEncoding.Find),
            Format = Value(result, _format, Format),
            Note = note,
            StandardInput = Console.OpenStandardInput(),
        };
    }

    private static Option<string> Flag(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static T? Value<T>(ParseResult result, Option<string> option, Func<string, T?> parse)
    {
        if (result.GetValue(option) is not { } text)
        {
            return default;
        }

        return parse(text.Trim().ToLowerInvariant()) ?? throw new BadInputException(
            $"{option.Name} cannot be {Wording.Quote(text)}. Write {option.Name} {option.HelpName}. {option.Description}");
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value : null;

    private static double? Area(string text)
    {
        var parts = AreaPattern().Match(text).Groups;
        var depth = parts["depth"].Success ? Number(parts["depth"].Value) : 1;
        var mm2PerUnit = parts["unit"].Value switch
        {
            "cm" => 100,
            "m" => 1e6,
            "in" => 25.4 * 25.4,
            _ => 1,
        };
        var mm2 = Number(parts["width"].Value) * depth * mm2PerUnit;
        return mm2 is > 0 and < double.PositiveInfinity ? mm2 : null;
    }

    private static char? DecimalMark(string text) => text switch
    {
        "point" or "dot" or "." => '.',
        "comma" or "," => ',',
        _ => null,
    };

    private static char? Separator(string text) => text switch
    {
        "comma" or "," => ',',
        "semicolon" or ";" => ';',
        "tab" or "\\t" => '\t',
        "space" => ' ',
        "pipe" or "|" => '|',
        _ => null,
    };

    private static FileFormat? Format(string text) => text switch
    {
        "csv" or "tsv" => FileFormat.Text,
        _ => text.All(char.IsAsciiLetterOrDigit) && text is [>= 'a', ..]
            && Enum.TryParse<FileFormat>(text, ignoreCase: true, out var format)
            ? format
            : null,
    };

    private static double? Modulus(string text)
    {
        var digits = text.TrimEnd([.. "gmkpasi "]);
        var unit = digits.Length == text.Length ? LoadUnit.Megapascal : LoadUnit.Find(text[digits.Length..]);
        return Number(digits) * unit?.Times / unit?.Over is > 0 and <= StiffestModulusMpa and var mpa ? mpa : null;
    }

    [GeneratedRegex(@"^(?<width>[0-9.]+(e-?[0-9]+)?)(\s*[x×*]\s*(?<depth>[0-9.]+))?\s*((?<unit>mm|cm|m|in)(\^?2|²)?)?$")]
    private static partial Regex AreaPattern();
}
