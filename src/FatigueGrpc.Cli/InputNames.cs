using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Files;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli;

/// <summary>Turns the server's names for things, such as <c>tests[3]</c>, into the user's: a file and row, or a flag.</summary>
internal sealed partial class InputNames(Command command)
{
    private const int MaxListedRows = 12;

    // Any other field has the flag of its own name, less the unit.
    private static readonly Dictionary<string, string> RenamedFlags = new()
    {
        ["tensile_strength_mpa"] = "--strength",
        ["stress_ratio"] = "--ratio",
        ["peak_stress_mpa"] = "--stress",
        ["damage_exponent"] = "--exponent",
        ["held_parameters"] = "--hold",
        ["scatter_distribution"] = "--scatter",
        ["survival_probabilities"] = "--survival-probability",
        ["constant_life_cycles"] = "--constant-life",
        ["fatigue_limit_mean_stress_mpa"] = "--fatigue-limit-at",
        ["specimen_id"] = "--specimen",
        ["rules"] = "--rule",
        ["models"] = "--model",
        ["labels"] = "--label",
    };

    private (string List, string Source, IReadOnlyList<long> Rows)[] lists = [];

    /// <summary>The file or the stored name that the material came from, unless it was fitted.</summary>
    public string? MaterialSource { get; set; }

    /// <summary>Says which rows the items of a request's list came from.</summary>
    public void Add<T>(string list, FileRows<T> file) => lists = [.. lists, (list, file.Source, file.Rows)];

    public string Explain(FatigueException error) => error.FieldErrors.Count == 0
        ? InText(error.Message)
        : string.Join(
            " ", error.FieldErrors.Select(each => (each.Field.Length > 0 ? $"{Place(each.Field)}: " : "") + InText(each.Description)));

    public string Explain(Warning warning)
    {
        var rows = warning.Fields.Select(RowOf).OfType<Row>().DistinctBy(row => row.Number).ToList();
        var message = InText(warning.Message);
        if (rows.Count == 0 || message.Contains(rows[0].Source, StringComparison.Ordinal))
        {
            return message;
        }

        var more = rows.Count > MaxListedRows ? " and more" : "";
        var numbers = string.Join(", ", rows.Select(row => row.Number).Order().Take(MaxListedRows));
        return $"{rows[0].Source}, {(rows.Count == 1 ? "row" : "rows")} {numbers}{more}: {message}";
    }

    private string Place(string path)
    {
        if (RowOf(path) is { } row)
        {
            return row.Field.Length == 0 ? row.ToString() : $"{row}, {row.Field}";
        }

        if (path == "material" || path.StartsWith("material.", StringComparison.Ordinal))
        {
            return string.Join(", ", path.Split('.', 2).Skip(1).Prepend(MaterialSource ?? "the fitted material"));
        }

        var fields = path.Split('.').Select(part => part.Split('[')[0]).Reverse().ToList();
        return fields.Select(FlagOf).FirstOrDefault(flag => flag is not null)
            ?? lists.Where(list => fields.Contains(list.List)).Select(list => list.Source).FirstOrDefault()
            ?? path;
    }

    private string InText(string text) =>
        Item().Replace(text, item => RowOf(item.Value)?.ToString() ?? item.Value);

    private Row? RowOf(string path)
    {
        foreach (Match item in Item().Matches(path))
        {
            var index = int.Parse(item.Groups["index"].Value, CultureInfo.InvariantCulture);
            if (lists.FirstOrDefault(list => list.List == item.Groups["list"].Value) is (_, { } source, var rows) && index < rows.Count)
            {
                return new Row(source, rows[index], path[(item.Index + item.Length)..].TrimStart('.'));
            }
        }

        return null;
    }

    private string? FlagOf(string field)
    {
        var flag = RenamedFlags.GetValueOrDefault(field) ?? $"--{Unit().Replace(field, "").Replace('_', '-')}";
        return command.Options.Any(option => option.Name == flag) ? flag : null;
    }

    [GeneratedRegex(@"\b(loads\[0\]\.|load\.)?(stages\.)?(?<list>[a-z_]+)\[(?<index>[0-9]{1,9})\]")]
    private static partial Regex Item();

    [GeneratedRegex("_(mpa|hz)$")]
    private static partial Regex Unit();

    private sealed record Row(string Source, long Number, string Field)
    {
        public override string ToString() => Wording.Place(Source, Number);
    }
}
