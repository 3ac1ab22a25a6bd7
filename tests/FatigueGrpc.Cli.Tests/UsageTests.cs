using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests;

public sealed class UsageTests : ToolTest
{
    public static TheoryData<string> CommandNames => [.. Leaves(Tool.Commands(), "").Select(each => each.Name)];

    [Theory]
    [MemberData(nameof(CommandNames))]
    public async Task Help_shows_examples_that_parse_and_whose_files_exist(string name)
    {
        var help = (await SucceedAsync([.. name.Split(' '), "--help"])).Output;

        var examples = help.Split("Examples:")[1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(examples);
        foreach (var words in examples.Select(example => example.Split(' ')[1..]))
        {
            Assert.Empty(Tool.Commands().Parse(words).Errors);
            var files = words.Where(word => word.StartsWith("examples/", StringComparison.Ordinal));
            Assert.All(files, file => Assert.True(File.Exists(Path.Combine(TestFiles.Root, file)), file));
        }
    }

    [Fact]
    public void The_manual_names_every_command_and_flag()
    {
        var manual = string.Concat(Directory.GetFiles(Path.Combine(TestFiles.Root, "docs", "reference")).Select(File.ReadAllText));

        var names = Leaves(Tool.Commands(), "").SelectMany(each => each.Command.Options.Select(option => option.Name).Append(each.Name));

        Assert.All(names.Distinct(), name => Assert.Matches($@"`{name}[ `]", manual));
    }

    [Fact]
    public async Task The_bare_command_gives_help_and_the_version_is_one_line()
    {
        Assert.Contains("predict", (await SucceedAsync()).Output);
        Assert.Matches(@"^\d+\.\d+\.\d+\s*$", (await SucceedAsync("--version")).Output);
    }

    [Theory]
    [InlineData("predikt", "There is no command \"predikt\"")]
    [InlineData("specimens", "Choose one of: list, show")]
    [InlineData("predict a.json", "LOAD is missing")]
    [InlineData("predict --jsno a.json b.csv", "no flag --jsno")]
    [InlineData("predict a.json --jsno", "no flag --jsno")]
    [InlineData("predict a.json b.csv --rule minor", "Choose from: iso-damage, miner")]
    [InlineData("predict a.json b.csv --rule 2", "Choose from: iso-damage, miner")]
    [InlineData("predict missing.json b.csv", "There is no file missing.json")]
    [InlineData("curve a.json --ratio 0,5", "not \"0,5\"")]
    [InlineData("curve a.json --stress NaN", "not \"NaN\"")]
    [InlineData("curve a.json --ratio", "--ratio")]
    [InlineData("curve a.json --ratio 0 --ratio 1", "--ratio")]
    [InlineData("curve a.json --ratio 0 --mean-stress 1", "Give one of them")]
    [InlineData("fit a.csv --hold beta", "NAME=VALUE")]
    [InlineData("fit a.csv --hold beta=1 beta=2", "beta twice")]
    [InlineData("fit a.csv --server ftp://localhost", "--server takes an address")]
    [InlineData("strength a.csv", "--frequency")]
    [InlineData("serve --port 70000", "70000")]
    public async Task A_usage_error_is_bad_input(string line, string message) =>
        Assert.Contains(message, await RefusalAsync(line.Split(' ')));

    [Fact]
    public async Task A_server_that_is_not_there_is_a_failure_in_one_line()
    {
        // Bound but not listening: the port is this test's, and refuses every connection.
        using var closed = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var run = await RunAsync("exponent", Petg, "--server", $"http://{closed.LocalEndPoint}");

        Assert.Equal((1, ""), (run.Status, run.Output));
        Assert.Contains($"{closed.LocalEndPoint}", Assert.Single(run.Error.Trim().Split('\n')));
    }

    private static IEnumerable<(string Name, Command Command)> Leaves(Command command, string name) => command is ToolCommand
        ? [(name.Trim(), command)]
        : command.Subcommands.SelectMany(each => Leaves(each, $"{name} {each.Name}"));
}
