using System.Text.RegularExpressions;

namespace FatigueGrpc.Files;

/// <summary>
/// The readers write their advice once, naming an option as the tool spells it, so that it can be typed as it stands.
/// At the public classes each name is replaced by the property that a programmer sets.
/// </summary>
internal static partial class OptionNames
{
    public static string ForLibrary(string message) => Option().Replace(message, match =>
    {
        var (name, value) = (match.Groups["name"].Value, match.Groups["value"].Value);
        return Property(name) is not { } property ? match.Value : value.Length == 0 ? property : $"{property} \"{value}\"";
    });

    public static T InErrorsOf<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException error)
        {
            throw new BadInputException(ForLibrary(error.Message));
        }
    }

    private static string? Property(string name) => name switch
    {
        "column" => "ReadOptions.Columns",
        "area" => "ReadOptions.AreaMm2",
        "modulus" => "ReadOptions.ModulusMpa",
        "decimal" => "ReadOptions.DecimalMark",
        "scale" => "ReadOptions.AnyUnit with SignalSettings.ScaleMpa",
        "sample-rate" => "SignalSettings.SampleRateHz",
        _ => name.Replace("-", "", StringComparison.Ordinal) is var joined && Array.Find(
            typeof(ReadOptions).GetProperties(), property => property.Name.Equals(joined, StringComparison.OrdinalIgnoreCase)) is { } same
            ? $"ReadOptions.{same.Name}"
            : null,
    };

    // Text quoted from the file is matched first, and so is left as it is.
    [GeneratedRegex(@"""[^""]*""|(?<=^|[ (])--(?<name>[a-z]+(-[a-z]+)*)( (?<value>[a-z-]+=\w+))?")]
    private static partial Regex Option();
}
