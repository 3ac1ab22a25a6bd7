using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests.Life;

public class CountCyclesTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    /// <summary>Chunks are separated by bars, and cycles are written min:max*count.</summary>
    [Theory]
    [InlineData("", "")]
    [InlineData("5", "")]
    [InlineData("5 5 5 5", "")]
    [InlineData("0 1", "0:1*0.5")]
    [InlineData("1 2 3", "1:3*0.5")]
    [InlineData("0 2 2 0", "0:2*0.5 0:2*0.5")]
    [InlineData("1 1 3 0", "1:3*0.5 0:3*0.5")]
    [InlineData("0 5 1 4||0", "1:4*1 0:5*0.5 0:5*0.5")]
    [InlineData("-2|1|-3|5|-1|3|-4|4|-2", "-2:1*0.5 -3:1*0.5 -1:3*1 -3:5*0.5 -4:5*0.5 -4:4*0.5 -2:4*0.5")]
    public async Task Small_signals_give_the_cycles_of_ASTM_E1049(string chunks, string expected)
    {
        var answers = await CountAsync(
            chunks.Split('|').Select(chunk => chunk.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(double.Parse)));
        var cycles = answers.SelectMany(answer => answer.Cycles).ToList();
        Assert.Equal(expected, string.Join(' ', cycles.Select(cycle => $"{cycle.MinStressMpa}:{cycle.MaxStressMpa}*{cycle.Count}")));
        Assert.Equal(cycles.Sum(cycle => cycle.Count), answers[^1].TotalCycles);
    }

    [Fact]
    public async Task Listed_cycles_name_their_samples_and_the_matrix_sums_to_the_total()
    {
        var signal = Signals.White(20_000);
        var answers = await CountAsync(signal.Chunk(777));
        var cycles = answers.SelectMany(answer => answer.Cycles).ToList();
        Assert.Equal(
            PlainRainflow.Count(signal).Select(cycle => (cycle.Max, cycle.Min, cycle.Count)),
            cycles.Select(cycle => (cycle.MaxStressMpa, cycle.MinStressMpa, cycle.Count)));
        Assert.All(
            cycles,
            cycle => Assert.Equal(cycle.MaxStressMpa - cycle.MinStressMpa, Math.Abs(signal[cycle.StartSample] - signal[cycle.EndSample])));
        Assert.Equal(answers[^1].TotalCycles, answers[^1].Matrix.Cells.Sum(cell => cell.Count));
    }

    private async Task<List<CountCyclesResponse>> CountAsync(IEnumerable<IEnumerable<double>> chunks)
    {
        using var call = server.Life.CountCycles();
        var answers = call.ResponseStream.ReadAllAsync().ToListAsync();
        await call.RequestStream.WriteAsync(new() { Settings = new() { IncludeCycles = true, Matrix = new() } });
        foreach (var chunk in chunks)
        {
            await call.RequestStream.WriteAsync(new() { Samples = new() { Doubles = { chunk } } });
        }

        await call.RequestStream.CompleteAsync();
        return await answers;
    }
}
