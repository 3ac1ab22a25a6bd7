using System.Text.Json.Nodes;
using FatigueGrpc.Cli.Tests.Files;
using FatigueGrpc.Cli.Tests.Signals;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Tests;

public sealed class ProcessTests : ToolTest
{
    [Fact]
    public async Task A_signal_comes_from_standard_input()
    {
        using var tool = new ToolProcess("predict", Petg, "-", "--json");

        await tool.Input.WriteAsync(await File.ReadAllTextAsync(Spectrum));
        tool.Input.Close();

        Assert.Equal(
            await JsonAsync<LifeStatus>("predict", Petg, Spectrum), LifeStatus.Parser.ParseJson(await tool.Output.ReadToEndAsync()));
        Assert.Equal(0, await tool.ExitAsync());
    }

    // In the tests' own process, an earlier reader may have set up what a later one needs.
    [Theory]
    [InlineData("signal.xlsx", 3)]
    [InlineData("id4.outb", 300)]
    [InlineData("segments.tdms", 300)]
    [InlineData("v7.mat", 300)]
    [InlineData("records.npy", 300)]
    [InlineData("snappy.parquet", 300)]
    [InlineData("zstd.parquet", 300)]
    public async Task Each_format_can_be_the_first_that_a_process_reads(string name, int samples)
    {
        await File.WriteAllBytesAsync(PathOf("signal.xlsx"), Workbook.Write(new Workbook.Sheet("Rig", [["stress"], [0], [5], [0]])));
        var path = File.Exists(PathOf(name)) ? PathOf(name) : SignalTest.SamplePath(name);
        using var tool = new ToolProcess("count", path, "--all-columns");

        var notes = await Task.WhenAll(tool.Error.ReadToEndAsync(), tool.Output.ReadToEndAsync());

        Assert.Contains($": {samples} samples: ", notes[0], StringComparison.Ordinal);
        Assert.Equal(0, await tool.ExitAsync());
    }

    [UnixFact]
    public async Task A_closed_pipe_ends_the_tool_quietly()
    {
        using var tool = new ToolProcess("count", Signal(Enumerable.Range(0, 50_000).Select(i => (double)(i % 2))), "--list");

        await ToolProcess.LineWithAsync(tool.Output, "samples");
        tool.Output.Close();

        Assert.Equal(0, await tool.ExitAsync());
        Assert.DoesNotContain("error", await tool.Error.ReadToEndAsync());
    }

    [UnixFact]
    public async Task An_interruption_is_heard_while_the_input_is_silent()
    {
        using var tool = new ToolProcess("predict", PetgTests, "-", "--report", PathOf("life.html"));
        await ToolProcess.LineWithAsync(tool.Error, "petg-tests.csv");

        await tool.InterruptAsync();

        Assert.Equal(1, await tool.ExitAsync());
        Assert.EndsWith("error: Interrupted.\n", await tool.Error.ReadToEndAsync());
        Assert.Empty(Folder.GetFileSystemInfos());
    }

    [UnixFact]
    public async Task The_demo_is_served_and_watched_until_both_are_told_to_stop()
    {
        using var server = new ToolProcess("serve", "--demo", "--port", "0", "--http-port", "0", "--data", PathOf("data"));
        var address = (string)JsonNode.Parse(await ToolProcess.LineWithAsync(server.Output, "GrpcAddress"))!["State"]!["GrpcAddress"]!;
        using var watch = new ToolProcess("specimens", "watch", await FirstSpecimenAsync(address), "--server", address);

        await ToolProcess.LineWithAsync(watch.Output, "iso-damage");
        await watch.InterruptAsync();
        Assert.Equal(0, await watch.ExitAsync());

        await server.InterruptAsync();
        Assert.Equal(0, await server.ExitAsync());
    }

    private static async Task<string> FirstSpecimenAsync(string address)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (true)
        {
            if ((await JsonAsync<ListSpecimensResponse>("specimens", "list", "--server", address)).Specimens.FirstOrDefault() is { } first)
            {
                return first.Id;
            }

            await Task.Delay(50, patience.Token);
        }
    }
}
