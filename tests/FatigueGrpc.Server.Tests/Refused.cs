using Google.Rpc;
using Grpc.Core;

namespace FatigueGrpc.Server.Tests;

/// <summary>Assertions on calls that must fail.</summary>
public static class Refused
{
    public static async Task<RpcException> WithAsync(StatusCode code, Func<Task> call)
    {
        var error = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(error.StatusCode == code, $"Expected {code}, but got {error.Status}");
        return error;
    }

    public static Task<RpcException> WithAsync<T>(StatusCode code, AsyncUnaryCall<T> call) => WithAsync(code, () => call.ResponseAsync);

    /// <summary>Asserts INVALID_ARGUMENT for this field, and gives the message.</summary>
    public static async Task<string> FieldAsync(string field, Func<Task> call)
    {
        var error = await WithAsync(StatusCode.InvalidArgument, call);
        Assert.Equal(field, Assert.Single(error.GetRpcStatus()!.GetDetail<BadRequest>().FieldViolations).Field);
        return error.Status.Detail;
    }

    public static Task<string> FieldAsync<T>(string field, AsyncUnaryCall<T> call) => FieldAsync(field, () => call.ResponseAsync);
}
