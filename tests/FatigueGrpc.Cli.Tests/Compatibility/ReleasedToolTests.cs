using System.CommandLine;

namespace FatigueGrpc.Cli.Tests.Compatibility;

/// <summary>
/// A script that was written for a released tool keeps working: commands, flags, exit statuses, JSON fields and CSV headings only grow.
/// To record a release, set FATIGUE_RECORD_TOOL to its <c>fatigue</c> executable and run these tests.
/// </summary>
public sealed class ReleasedToolTests : ToolTest
{
    private static readonly RecordedRun Released = new("count", 0, ["total:number", "cycles[].max:number"], "max,min");

    public static TheoryData<string> Versions => [.. ToolBaseline.Versions];

    [Theory]
    [MemberData(nameof(Versions))]
    public void Every_released_command_and_flag_is_still_accepted(string version) =>
        AssertNone(ToolBaseline.Read(version).Commands.SelectMany(Breaks));

    [Theory]
    [MemberData(nameof(Versions))]
    public async Task Every_released_command_line_keeps_its_exit_status_json_fields_and_csv_headings(string version)
    {
        var breaks = new List<string>();
        foreach (var run in ToolBaseline.Read(version).Runs)
        {
            breaks.AddRange(run.BreaksIn(await RecordedRun.OfAsync(run.Line, Folder.FullName, RunAsync)));
        }

        AssertNone(breaks);
    }

    [Fact]
    public void Additions_pass_while_removals_renames_and_reordered_columns_fail()
    {
        Assert.Empty(Released.BreaksIn(Released with { JsonFields = [.. Released.JsonFields, "unit:string"], CsvHeadings = "max,min,n" }));
        Assert.Single(Released.BreaksIn(Released with { ExitStatus = 2 }));
        Assert.Single(Released.BreaksIn(Released with { JsonFields = ["total:string", "cycles[].max:number"] }));
        Assert.Single(Released.BreaksIn(Released with { CsvHeadings = "max,minimum" }));
        Assert.Single(Released.BreaksIn(Released with { CsvHeadings = "max,mean,min" }));
        Assert.Single(Breaks(new RecordedCommand("forecast", 2, [])));
        Assert.Equal(3, Breaks(new RecordedCommand("predict", 2, ["--json", "--gone", "--repeat VALUE", "--rule VALUE... gone"])).Count());
    }

    [Fact]
    public async Task The_recorder_can_read_the_present_help()
    {
        var flags = BaselineRecorder.Flags((await SucceedAsync("predict", "--help")).Output.ReplaceLineEndings("\n")).ToList();

        var options = Tool.Commands().Subcommands.Single(command => command.Name == "predict").Options;
        Assert.Empty(options.Select(option => option.Name).Except(flags.Select(flag => flag.Split(' ')[0])));
        Assert.Contains(flags, flag => flag.StartsWith("--rule VALUE... iso-damage|miner|", StringComparison.Ordinal));
    }

    [RecordingFact]
    public async Task Record_the_baseline_of_a_release()
    {
        var recorder = new BaselineRecorder(Environment.GetEnvironmentVariable(BaselineRecorder.ToolVariable)!);

        var baseline = await recorder.RecordAsync(Folder.FullName);

        AssertNone(baseline.Runs.Where(run => run.ExitStatus != 0 && run.Line.Contains("--json")).Select(run => $"{run.Line}: refused"));
        baseline.Write();
    }

    private static IEnumerable<string> Breaks(RecordedCommand released)
    {
        var path = released.Name.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var command = path.Aggregate<string, Command?>(
            Tool.Commands(),
            (parent, name) => parent?.Subcommands.FirstOrDefault(each => each.Name == name || each.Aliases.Contains(name)));
        if (command is null)
        {
            return [$"The command {released.Name} is gone"];
        }

        var arguments = command.Arguments.Where(argument => !argument.Hidden).Select(argument => argument.Arity).ToList();
        var takesArguments = arguments.Sum(arity => arity.MinimumNumberOfValues) <= released.Arguments
            && released.Arguments <= arguments.Sum(arity => arity.MaximumNumberOfValues);
        return released.Flags.Where(flag => !Accepts(command, [.. path, .. Enumerable.Repeat("file", released.Arguments)], flag.Split(' ')))
            .Select(flag => $"{released.Name} no longer accepts {flag}")
            .Concat(takesArguments ? [] : [$"{released.Name} no longer takes {released.Arguments} arguments"]);
    }

    private static bool Accepts(Command command, string[] line, string[] flag)
    {
        var options = command.Options.Concat(Tool.Commands().Options.Where(option => option.Recursive));
        if (options.FirstOrDefault(each => each.Name == flag[0] || each.Aliases.Contains(flag[0])) is not { } option)
        {
            return false;
        }

        var takesValues = flag.ElementAtOrDefault(1) switch
        {
            null => option.Arity.MinimumNumberOfValues == 0,
            "VALUE" => option.Arity.MaximumNumberOfValues >= 1,
            _ => option.Arity.MaximumNumberOfValues > 1 && option.AllowMultipleArgumentsPerToken,
        };
        var choices = flag.ElementAtOrDefault(2)?.Split('|') ?? [];
        return takesValues && !choices.SelectMany(choice => Tool.Commands().Parse([.. line, flag[0], choice]).Errors)
            .Any(error => error.Message.Contains(flag[0], StringComparison.Ordinal));
    }

    private static void AssertNone(IEnumerable<string> breaks)
    {
        var text = string.Join('\n', breaks);
        Assert.True(text.Length == 0, text);
    }

    private sealed class RecordingFactAttribute : FactAttribute
    {
        public RecordingFactAttribute() => Skip = Environment.GetEnvironmentVariable(BaselineRecorder.ToolVariable) is { Length: > 0 }
            ? null
            : $"{BaselineRecorder.ToolVariable} is not set.";
    }
}
