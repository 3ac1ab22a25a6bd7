using FatigueGrpc.V1;
using Grpc.Core;

namespace FatigueGrpc.Client;

/// <summary>The server refused a call, or could not be reached. The message can be shown to a user as it is.</summary>
public sealed class FatigueException : Exception
{
    /// <summary>Describes a failed call.</summary>
    public FatigueException(StatusCode statusCode, string message, IReadOnlyList<FieldError>? fieldErrors = null, Exception? inner = null)
        : base(message, inner)
    {
        StatusCode = statusCode;
        FieldErrors = fieldErrors ?? [];
    }

    /// <summary>The kind of failure: <see cref="StatusCode.InvalidArgument"/> for bad input.</summary>
    public StatusCode StatusCode { get; }

    /// <summary>The fields at fault, if the input was bad.</summary>
    public IReadOnlyList<FieldError> FieldErrors { get; }

    /// <summary>
    /// If a stream failed: the last status received. After a life stream's refused message this is the state
    /// just before that message, with a checkpoint to continue from.
    /// </summary>
    public LifeStatus? LastStatus { get; internal set; }
}
