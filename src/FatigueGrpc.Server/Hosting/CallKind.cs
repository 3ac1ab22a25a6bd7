using System.Collections.Concurrent;
using FatigueGrpc.Server.Admission;
using Google.Protobuf.Reflection;
using Grpc.AspNetCore.Server;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;

namespace FatigueGrpc.Server.Hosting;

/// <summary>What the middleware needs to know of a method. It all comes from the descriptors, so a new method needs no entry.</summary>
internal sealed class CallKind
{
    private static readonly ConcurrentDictionary<IMethod, CallKind> Known = new();

    private CallKind(IMethod method, bool isAnonymous)
    {
        var types = method.GetType().GenericTypeArguments;
        (Method, IsAnonymous, Request, Response) = (method, isAnonymous, DescriptorOf(types[0]), DescriptorOf(types[1]));
        Cost = new MemoryCost(Request, method.Type);
    }

    public IMethod Method { get; }

    public bool IsAnonymous { get; }

    /// <summary>Null for a method whose messages are not protobuf.</summary>
    public MessageDescriptor? Request { get; }

    public MessageDescriptor? Response { get; }

    public MemoryCost Cost { get; }

    /// <summary>Null unless the endpoint is a gRPC method.</summary>
    public static CallKind? Of(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<GrpcMethodMetadata>() is { } grpc
        ? Known.GetOrAdd(grpc.Method, static (method, at) => new(method, at.Metadata.GetMetadata<IAllowAnonymous>() is not null), endpoint)
        : null;

    private static MessageDescriptor? DescriptorOf(Type message) => message.GetProperty("Descriptor")?.GetValue(null) as MessageDescriptor;
}
