using System.Text.Encodings.Web;
using System.Text.Json;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Compatibility;

/// <summary>What one release of the tool offered to scripts, recorded from the outside.</summary>
internal sealed record ToolBaseline(string Version, List<RecordedCommand> Commands, List<RecordedRun> Runs)
{
    private static readonly JsonSerializerOptions Format = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string Folder { get; } = Path.Combine(TestFiles.Root, "tests", "FatigueGrpc.Cli.Tests", "Compatibility");

    public static IEnumerable<string> Versions =>
        Directory.GetFiles(Path.Combine(Folder, "Baselines"), "*.json").Select(path => Path.GetFileNameWithoutExtension(path)).Order();

    public static ToolBaseline Read(string version) => JsonSerializer.Deserialize<ToolBaseline>(File.ReadAllText(PathOf(version)), Format)!;

    /// <summary>Fails if this version has a baseline already: recording it again would hide a breaking change.</summary>
    public void Write()
    {
        using var file = new FileStream(PathOf(Version), FileMode.CreateNew);
        JsonSerializer.Serialize(file, this, Format);
        file.WriteByte((byte)'\n');
    }

    private static string PathOf(string version) => Path.Combine(Folder, "Baselines", $"{version}.json");
}

/// <summary>A command, its number of arguments, and its flags, such as <c>--json</c> or <c>--rule VALUE... miner|continuum</c>.</summary>
internal sealed record RecordedCommand(string Name, int Arguments, List<string> Flags);

/// <summary>A command line with its exit status, JSON fields such as <c>outcomes[].damage:number</c>, and CSV headings.</summary>
internal sealed record RecordedRun(string Line, int ExitStatus, List<string> JsonFields, string CsvHeadings)
{
    /// <summary>Runs a line of <c>command-lines.txt</c> in the given folder.</summary>
    public static async Task<RecordedRun> OfAsync(string line, string folder, Func<string[], Task<ToolRun>> tool)
    {
        var csv = Path.Combine(folder, "out.csv");
        File.Delete(csv);
        var words = line.Split(' ').Select(word => word.Replace("{examples}", TestFiles.Example("")).Replace("{tmp}", folder));
        var run = await tool([.. words]);
        var hasJson = run.Status == 0 && line.Contains("--json", StringComparison.Ordinal);
        return new(
            line,
            run.Status,
            hasJson ? [.. Fields(JsonSerializer.Deserialize<JsonElement>(run.Output), "").Distinct().Order(StringComparer.Ordinal)] : [],
            File.Exists(csv) ? File.ReadLines(csv).First() : "");
    }

    /// <summary>How a later run of the same line would break a script that was written for this one.</summary>
    public IEnumerable<string> BreaksIn(RecordedRun later)
    {
        if (later.ExitStatus != ExitStatus)
        {
            yield return $"{Line}: exits with {later.ExitStatus} instead of {ExitStatus}";
            yield break;
        }

        // A warning may rightly stop applying to a run. The contract's own baseline holds the fields of warnings.
        foreach (var field in JsonFields.Except(later.JsonFields).Where(field => !field.Contains("warnings[]", StringComparison.Ordinal)))
        {
            yield return $"{Line}: the JSON has lost {field}";
        }

        // Scripts also read columns by position, so new ones go at the end.
        if (!$"{later.CsvHeadings},".StartsWith(CsvHeadings.Length == 0 ? "" : $"{CsvHeadings},", StringComparison.Ordinal))
        {
            yield return $"{Line}: the CSV headings are {later.CsvHeadings}, but must begin with {CsvHeadings}";
        }
    }

    private static IEnumerable<string> Fields(JsonElement json, string path) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}.{field.Name}".TrimStart('.'))),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => Fields(item, $"{path}[]")),
        JsonValueKind.Number => [$"{path}:number"],
        JsonValueKind.String => [$"{path}:string"],
        _ => [$"{path}:boolean"],
    };
}
