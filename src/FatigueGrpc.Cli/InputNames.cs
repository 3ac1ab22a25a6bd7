using System.Collections.Concurrent;
using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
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
        ["slopes"] = "--slope",
        ["quiet_seconds"] = "--quiet-alarm",
        ["life_used_levels"] = "--alarm",
        ["stress_concentration_factor"] = "--scf",
        ["thickness_mm"] = "--thickness",
        ["reference_thickness_mm"] = "--reference-thickness",
        ["design_fatigue_factor"] = "--dff",
        ["fkm_allowed_sum"] = "--allowed-sum",
        ["duration_seconds"] = "--duration",
        ["mean_mpa"] = "--mean-stress",
        ["shape"] = "--weibull-shape",
        ["mean_stress"] = "--mean-stress-correction",
        ["finite_life_failures"] = "--finite-life",
        ["surface_finish"] = "--surface",
        ["diameter_mm"] = "--diameter",
    };

    // Remedies that the server words for a program.
    private static readonly (string Server, string Tool)[] Rewordings =
    [
        ("(EstimateStrength)", "(fatigue strength)"),
        ("Choose another name, or ask to replace it.", "Choose another --name, or give --replace."),
        ("Nothing of this chunk was applied: mend or drop the sample, and send the chunk again.",
            "Correct it, or check the kind of file: --format f32 and --format f64 tell raw numbers apart."),
        ("Nothing of this chunk was applied: correct or remove the sample, and send the chunk again.",
            "Correct it, or check the kind of file: --format f32 and --format f64 tell raw numbers apart."),
        ("the woehler model", "--model woehler"),
        ("the walker model", "--model walker"),
    ];

    // A material that is not being fitted has these in its file.
    private static readonly string[] MaterialFields = ["tensile_strength_mpa", "compressive_strength_mpa", "static_cycles"];

    private readonly Dictionary<string, (string Source, IReadOnlyList<long> Rows, long FirstIndex)> lists = [];
    private readonly Dictionary<string, string?> advice = [];

    // The server calls every load MPa, also in tests whose forces were kept.
    private string? forceUnit;

    /// <summary>The file or the stored name that the material came from, unless it was fitted.</summary>
    public string? MaterialSource { get; set; }

    /// <summary>The flags that have set fields of the material, by the fields' paths.</summary>
    public ConcurrentDictionary<string, string> FlagsOfPaths { get; } = [];

    /// <summary>Says which rows the items of a list came from. The file may hold only the items from some index on.</summary>
    public void Add<T>(string list, FileRows<T> file, long firstIndex = 0)
    {
        (lists[list], advice[file.Source]) = ((file.Source, file.Rows, firstIndex), file.Advice);
        forceUnit = (file as TestFile)?.ForceUnit ?? forceUnit;
    }

    /// <summary>Says which file a field came from, where its items have no rows.</summary>
    public void Add(string field, string source) => lists[field] = (source, [], 0);

    public string Explain(FatigueException error)
    {
        var text = error.FieldErrors.Count == 0
            ? InText(error.Message)
            : string.Join(
                " ", error.FieldErrors.Select(each => (each.Field.Length > 0 ? $"{Place(each.Field)}: " : "") + InText(each.Description)));

        // The reader may know of another way to read the rows that were refused. That does not help with a refused setting.
        var isAboutStrength = text.Contains("strength", StringComparison.Ordinal)
            && !error.FieldErrors.Any(each => each.Field.Contains("settings.", StringComparison.Ordinal));
        var remedies = advice.Where(file => isAboutStrength || text.Contains(file.Key, StringComparison.Ordinal));
        return string.Join(' ', remedies.Select(file => file.Value).OfType<string>().Prepend(text));
    }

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

    public string InText(string text)
    {
        var worded = SnakeCaseWord().Replace(text, word => InToolWords(word.Value));
        worded = Rewordings.Aggregate(worded, (said, words) => said.Replace(words.Server, words.Tool));
        worded = forceUnit is null ? worded : NumberInMpa().Replace(worded, forceUnit);
        return Item().Replace(worded, item => RowOf(item.Value)?.ToString() ?? item.Value);
    }

    private string Place(string path)
    {
        // A stream's first message holds what a single request does.
        path = path.StartsWith("start.", StringComparison.Ordinal) ? path["start.".Length..] : path;
        if (FlagsOfPaths.TryGetValue(path, out var given))
        {
            return given;
        }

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
            ?? fields.Where(lists.ContainsKey).Select(field => lists[field].Source).FirstOrDefault()
            ?? path;
    }

    private string InToolWords(string word)
    {
        if (EnumName.Parse<Model>(word) is { } model)
        {
            return EnumName.Of(model);
        }

        var staysInItsFile = word == "stress_ratio" || (MaterialSource is not null && MaterialFields.Contains(word));
        return (staysInItsFile ? null : FlagOf(word)) ?? word;
    }

    private Row? RowOf(string path)
    {
        foreach (Match item in Item().Matches(path))
        {
            var index = int.Parse(item.Groups["index"].Value, CultureInfo.InvariantCulture);
            if (lists.TryGetValue(item.Groups["list"].Value, out var list)
                && index - list.FirstIndex is >= 0 and var own && own < list.Rows.Count)
            {
                return new Row(list.Source, list.Rows[(int)own], path[(item.Index + item.Length)..].TrimStart('.'));
            }
        }

        return null;
    }

    private string? FlagOf(string field)
    {
        var flag = RenamedFlags.GetValueOrDefault(field) ?? $"--{Unit().Replace(field, "").Replace('_', '-')}";
        return command.Options.Any(option => option.Name == flag) ? flag : null;
    }

    [GeneratedRegex("(?<=[0-9] )MPa")]
    private static partial Regex NumberInMpa();

    [GeneratedRegex(@"\b(loads\[0\]\.|load\.)?(stages\.|histogram\.|psd\.)?(?<list>[a-z_]+)\[(?<index>[0-9]{1,9})\]")]
    private static partial Regex Item();

    [GeneratedRegex(@"(?<![\w./'""-])[a-z]+(_[a-z0-9]+)+(?![\w\[/]|\.\w)")]
    private static partial Regex SnakeCaseWord();

    [GeneratedRegex("_(mpa|hz)$")]
    private static partial Regex Unit();

    private sealed record Row(string Source, long Number, string Field)
    {
        public override string ToString() => Wording.Place(Source, Number);
    }
}
