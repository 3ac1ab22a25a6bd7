using FatigueGrpc.Core;
using FatigueGrpc.Testing;
using Grpc.Core;
using Microsoft.AspNetCore.Builder;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class CallErrorTests
{
    private static readonly Marshaller<string> Text = Marshallers.Create(
        System.Text.Encoding.UTF8.GetBytes, System.Text.Encoding.UTF8.GetString);
    private static readonly Method<string, string> Misbehave = new(MethodType.Unary, "test.Faulty", nameof(Faulty.Misbehave), Text, Text);

    [Fact]
    public async Task A_fault_shows_nothing_of_the_servers_insides()
    {
        await using var server = await StartAsync();

        var error = await Refused.WithAsync(StatusCode.Internal, Call(server, "crash"));

        Assert.DoesNotContain("insides", error.Status.Detail);
        Assert.DoesNotContain("Exception", error.Status.Detail);
    }

    [Fact]
    public async Task A_long_refusal_fits_the_headers_that_stock_clients_take()
    {
        await using var server = await StartAsync();

        var error = await Refused.WithAsync(StatusCode.InvalidArgument, Call(server, "quote"));

        var details = Convert.ToBase64String(error.Trailers.GetValueBytes("grpc-status-details-bin")!);
        Assert.StartsWith("name: 鋼鋼", error.Status.Detail);
        Assert.InRange(Uri.EscapeDataString(error.Status.Detail).Length + details.Length, 0, 8000);
    }

    [Fact]
    public async Task Cancelling_a_call_stops_its_work()
    {
        await using var server = await StartAsync();
        using var call = Call(server, "wait");
        await Faulty.Waiting.Task.WaitAsync(Eventually.Patience);

        call.Dispose();

        await Faulty.Stopped.Task.WaitAsync(Eventually.Patience);
        await Refused.WithAsync(StatusCode.Cancelled, call);
    }

    [Fact]
    public async Task Bytes_that_are_no_message_are_the_callers_error()
    {
        await using var server = await ServerFixture.StartAsync();
        var method = new Method<string, string>(MethodType.Unary, "fatigue.v1.LifeService", "PredictLife", Text, Text);

        await Refused.WithAsync(
            StatusCode.InvalidArgument, server.Channel.CreateCallInvoker().AsyncUnaryCall(method, null, default, "{\"json\": 1}"));
    }

    private static Task<ServerFixture> StartAsync() =>
        ServerFixture.StartAsync(settings => settings with { MapMore = endpoints => endpoints.MapGrpcService<Faulty>() });

    private static AsyncUnaryCall<string> Call(ServerFixture server, string how) =>
        server.Channel.CreateCallInvoker().AsyncUnaryCall(Misbehave, null, default, how);

    [BindServiceMethod(typeof(FaultyBase), nameof(Bind))]
    public abstract class FaultyBase
    {
        public static void Bind(ServiceBinderBase binder, FaultyBase? service) =>
            binder.AddMethod(CallErrorTests.Misbehave, service is null ? null : new UnaryServerMethod<string, string>(service.Misbehave));

        public virtual Task<string> Misbehave(string how, ServerCallContext context) => Task.FromResult(how);
    }

    private sealed class Faulty : FaultyBase
    {
        public static readonly TaskCompletionSource Waiting = new(TaskCreationOptions.RunContinuationsAsynchronously);
        public static readonly TaskCompletionSource Stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public override async Task<string> Misbehave(string how, ServerCallContext context)
        {
            if (how != "wait")
            {
                throw how == "crash"
                    ? new InvalidOperationException("insides")
                    : new InvalidInputException("name", $"{new string('鋼', 100_000)}");
            }

            Waiting.SetResult();
            await Task.Delay(Timeout.Infinite, context.CancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            Stopped.SetResult();
            return how;
        }
    }
}
