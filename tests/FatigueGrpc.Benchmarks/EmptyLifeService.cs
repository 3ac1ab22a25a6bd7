using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Benchmarks;

/// <summary>The floor that gRPC sets: calls that do nothing, beside the real ones on the same server.</summary>
[BindServiceMethod(typeof(EmptyLifeService), nameof(Bind))]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Performance", "CA1852", Justification = "gRPC binds only virtual methods.")]
internal class EmptyLifeService
{
    public static Method<PredictLifeRequest, PredictLifeResponse> AnswerMethod { get; } =
        Like<PredictLifeRequest, PredictLifeResponse>(nameof(LifeService.LifeServiceBase.PredictLife), nameof(Answer));

    public static Method<StreamLifeRequest, StreamLifeResponse> DiscardMethod { get; } =
        Like<StreamLifeRequest, StreamLifeResponse>(nameof(LifeService.LifeServiceBase.StreamLife), nameof(Discard));

    /// <summary>The answer to a request that is not empty, which shows what the real messages cost without any calculation.</summary>
    public static PredictLifeResponse Canned { get; set; } = new();

    public static void Bind(ServiceBinderBase binder, EmptyLifeService? service)
    {
        binder.AddMethod(
            AnswerMethod, service is null ? null : new UnaryServerMethod<PredictLifeRequest, PredictLifeResponse>(service.Answer));
        binder.AddMethod(
            DiscardMethod,
            service is null ? null : new DuplexStreamingServerMethod<StreamLifeRequest, StreamLifeResponse>(service.Discard));
    }

    public virtual Task<PredictLifeResponse> Answer(PredictLifeRequest request, ServerCallContext context) =>
        Task.FromResult(request.Material is null ? new PredictLifeResponse() : Canned);

    public virtual async Task Discard(
        IAsyncStreamReader<StreamLifeRequest> requests, IServerStreamWriter<StreamLifeResponse> responses, ServerCallContext context)
    {
        while (await requests.MoveNext(context.CancellationToken))
        {
        }
    }

    /// <summary>A method with the very marshallers of a real one, so that both pay the same for their messages.</summary>
    private static Method<TRequest, TResponse> Like<TRequest, TResponse>(string realName, string name)
    {
        var binder = new MethodCollector();
        LifeService.BindService(binder, null);
        var real = (Method<TRequest, TResponse>)binder.Methods[realName];
        return new(real.Type, "benchmarks.Empty", name, real.RequestMarshaller, real.ResponseMarshaller);
    }

    private sealed class MethodCollector : ServiceBinderBase
    {
        public Dictionary<string, IMethod> Methods { get; } = [];

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, UnaryServerMethod<TRequest, TResponse>? handler) =>
            Methods[method.Name] = method;

        public override void AddMethod<TRequest, TResponse>(
            Method<TRequest, TResponse> method, DuplexStreamingServerMethod<TRequest, TResponse>? handler) =>
            Methods[method.Name] = method;
    }
}
