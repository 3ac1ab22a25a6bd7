using Grpc.Core;

namespace FatigueGrpc.Client.Tests;

public class CountingTests(TestServer server) : IClassFixture<TestServer>
{
    [Fact]
    public async Task The_ASTM_example()
    {
        var counted = await server.Client.CountCyclesAsync(new() { IncludeCycles = true }, new double[] { -2, 1, -3, 5, -1, 3, -4, 4, -2 });
        var ranges = counted.Cycles.Select(cycle => (cycle.MaxStressMpa - cycle.MinStressMpa, cycle.Count)).Order();
        Assert.Equal([(3, 0.5), (4, 0.5), (4, 1), (6, 0.5), (8, 0.5), (8, 0.5), (9, 0.5)], ranges);
    }

    [Fact]
    public async Task A_long_list_comes_down_while_a_reused_buffer_goes_up()
    {
        var buffer = new double[10_000];
        var chunks = Enumerable.Range(0, 50).Select(chunk =>
        {
            for (var i = 0; i < buffer.Length; i++)
            {
                buffer[i] = i % 2 * (chunk + 1);
            }

            return (ReadOnlyMemory<double>)buffer;
        });

        var parts = await server.Client.CountCyclesAsync(new() { IncludeCycles = true }, chunks.ToAsyncEnumerable()).ToListAsync();

        Assert.Equal((500_000 - 1) / 2.0, parts[^1].TotalCycles);
        Assert.Equal(5_000, parts.SelectMany(part => part.Cycles).Where(cycle => cycle.MaxStressMpa == 7).Sum(cycle => cycle.Count));
    }

    [Fact]
    public async Task An_error_in_the_signal_is_not_taken_for_its_end()
    {
        var chunks = AsyncEnumerable.Range(0, 3)
            .Select(chunk => chunk < 2 ? new ReadOnlyMemory<double>([0, 1]) : throw new IOException("The sensor is gone."));
        await Assert.ThrowsAsync<IOException>(async () => await server.Client.CountCyclesAsync(new(), chunks).ToListAsync());
    }

    [Fact]
    public async Task A_bad_sample_is_refused_by_its_number_in_the_whole_signal()
    {
        var signal = new double[1_000_000];
        signal[12_345] = double.NaN;
        var error = await Assert.ThrowsAsync<FatigueException>(() => server.Client.CountCyclesAsync(new(), signal));
        Assert.Equal(StatusCode.InvalidArgument, error.StatusCode);
        Assert.Matches("12,?345", error.Message);
    }

    [Fact]
    public async Task Over_gRPC_Web_it_is_refused_where_it_would_hang()
    {
        using var client = TestServer.Connect(server.Address(useGrpcWeb: true), new() { UseGrpcWeb = true });
        await Assert.ThrowsAsync<NotSupportedException>(() => client.CountCyclesAsync(new(), new double[2]));
    }
}
