using System.Diagnostics;
using System.Text.RegularExpressions;

namespace FatigueGrpc.Cli.Tests.Compatibility;

/// <summary>Records a baseline by running a built tool, and reading its help and its answers.</summary>
internal sealed partial class BaselineRecorder(string executable)
{
    public const string ToolVariable = "FATIGUE_RECORD_TOOL";

    public async Task<ToolBaseline> RecordAsync(string folder)
    {
        var baseline = new ToolBaseline((await RunAsync(["--version"])).Output.Trim(), [], []);
        await AddCommandsAsync([], baseline.Commands);
        foreach (var line in await File.ReadAllLinesAsync(Path.Combine(ToolBaseline.Folder, "command-lines.txt")))
        {
            if (line is not ("" or ['#', ..]))
            {
                baseline.Runs.Add(await RecordedRun.OfAsync(line, folder, RunAsync));
            }
        }

        return baseline;
    }

    /// <summary>The flags that a help text lists, one entry for each spelling.</summary>
    public static IEnumerable<string> Flags(string help) => FlagEntry().Matches(help).SelectMany(entry =>
    {
        var value = entry.Groups["value"].Value switch
        {
            "" => "",
            [.., '.', '.', '.'] => " VALUE...",
            _ => " VALUE",
        };
        var choices = Choices().Match(Spaces().Replace(entry.Groups["text"].Value, " ")).Groups["names"].Value.Replace(", ", "|");
        return entry.Groups["name"].Captures.Select(name => $"{name.Value}{value} {choices}".TrimEnd());
    });

    private async Task AddCommandsAsync(string[] path, List<RecordedCommand> commands)
    {
        var help = (await RunAsync([.. path, "--help"])).Output.ReplaceLineEndings("\n");
        var usage = help.Split("Usage:\n")[1].Split('\n')[0];
        commands.Add(new(string.Join(' ', path), usage.Count(letter => letter == '<'), [.. Flags(help)]));
        foreach (Match command in CommandEntry().Matches(help.Split("Commands:\n").ElementAtOrDefault(1)?.Split("Examples:")[0] ?? ""))
        {
            await AddCommandsAsync([.. path, command.Groups["name"].Value], commands);
        }
    }

    private async Task<ToolRun> RunAsync(string[] args)
    {
        var start = new ProcessStartInfo(executable, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var error = process.StandardError.ReadToEndAsync();
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();
        return new ToolRun(process.ExitCode, output, await error);
    }

    [GeneratedRegex(@"^  ((?<name>--?[a-z][a-z0-9-]*)(, )?)+( <(?<value>[^>\n]+)>)?(?<text>.*(\n {3,}.*)*)", RegexOptions.Multiline)]
    private static partial Regex FlagEntry();

    [GeneratedRegex(@"^  ([a-z][a-z-]*, )*(?<name>[a-z][a-z-]*)", RegexOptions.Multiline)]
    private static partial Regex CommandEntry();

    [GeneratedRegex(@"(One|Any) of: (?<names>[a-z0-9, -]+)\.")]
    private static partial Regex Choices();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
