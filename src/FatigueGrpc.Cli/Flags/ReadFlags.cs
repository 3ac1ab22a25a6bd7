using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Files;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The flags that steer reading, the same on every command that reads a table or a signal.</summary>
internal sealed partial class ReadFlags
{
    private readonly Option<string[]> _column = new("--column")
    {
        HelpName = "[ROLE=]NAME",
        Description = "A signal's channel, by name or number; or what a column holds, as in max=Oberlast. May be repeated.",
    };

    private readonly Option<string> _sheet = Flag("--sheet", "NAME", "A workbook's sheet, by name or number.");
    private readonly Option<string> _unit = Flag("--unit", "UNIT", $"The unit where the file names none: {LoadUnit.Names}.");
    private readonly Option<string> _area = Flag("--area", "MM2", "The section that turns force into stress: 70, 25x2.8 or 0.11in2.");
    private readonly Option<string> _stressRatio = Flag("--stress-ratio", "R", "R = min/max, for a table that does not give it.");
    private readonly Option<string> _decimalMark = Flag("--decimal", "point|comma", "The decimal mark, where the file leaves it open.");
    private readonly Option<string> _separator = Flag("--separator", "NAME", "Between cells: comma, semicolon, tab, space or pipe.");
    private readonly Option<string> _encoding = Flag("--encoding", "NAME", "The text's code page, such as windows-1251.");
    private readonly Option<string> _format = Flag("--format", "text|xlsx|rpc|f32|f64", "The kind of file, where it cannot be told.");

    public void AddTo(Command command)
    {
        foreach (var option in new Option[] { _column, _sheet, _unit, _area, _stressRatio, _decimalMark, _separator, _encoding, _format })
        {
            command.Options.Add(option);
        }
    }

    public ReadOptions Read(ParseResult result, Action<string> note) => new()
    {
        Columns = result.GetValue(_column) ?? [],
        Sheet = result.GetValue(_sheet),
        Unit = Value(result, _unit, LoadUnit.Find)?.Name,
        AreaMm2 = Value(result, _area, Area),
        StressRatio = Value(result, _stressRatio, Number),
        DecimalMark = Value(result, _decimalMark, DecimalMark),
        Separator = Value(result, _separator, Separator),
        Encoding = Value(result, _encoding, TextEncoding.Find),
        Format = Value(result, _format, Format),
        Note = note,
        StandardInput = Console.OpenStandardInput(),
    };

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
        "text" or "csv" or "tsv" => FileFormat.Text,
        "xlsx" => FileFormat.Xlsx,
        "rpc" => FileFormat.Rpc,
        "f32" => FileFormat.F32,
        "f64" => FileFormat.F64,
        _ => null,
    };

    [GeneratedRegex(@"^(?<width>[0-9.]+(e-?[0-9]+)?)(\s*[x×*]\s*(?<depth>[0-9.]+))?\s*((?<unit>mm|cm|m|in)(\^?2|²)?)?$")]
    private static partial Regex AreaPattern();
}
