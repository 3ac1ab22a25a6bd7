using System.Globalization;
using FatigueGrpc.Server.Hosting;
using Google.Rpc;
using Grpc.Core;

namespace FatigueGrpc.Server.Storage;

/// <summary>The statuses that only tracked specimens have. Writers act on their codes, so these are part of the contract.</summary>
internal static class SpecimenErrors
{
    public const string ExpectedPositionTrailer = "fatigue-expected-position";

    private const string Domain = "fatigue.v1";

    public static RpcException NotFound(string id) =>
        CallErrors.Of(StatusCode.NotFound, $"There is no specimen '{id}'. Check the id, whose case matters, or create the specimen first.");

    public static RpcException Deleted(string id) => CallErrors.Of(StatusCode.NotFound, $"The specimen '{id}' was deleted.");

    public static RpcException Taken(string id, string difference) => CallErrors.Of(
        StatusCode.AlreadyExists,
        $"A specimen '{id}' already exists, with {difference}. To continue it, give the same values; for a new one, choose another id.");

    public static RpcException Fenced(string id) => CallErrors.Of(
        StatusCode.Aborted,
        $"Another writer has taken over the specimen '{id}', so no more load is accepted from this one. "
        + "Stop one of the two; to take the specimen back, use a new writer_id.",
        new ErrorInfo { Domain = Domain, Reason = "WRITER_FENCED" });

    public static RpcException Superseded(string id) => CallErrors.Of(
        StatusCode.Unavailable, $"The same writer has made another call to the specimen '{id}'. Use that call, or connect again.");

    public static RpcException Gap(long position, long expected) => AtWrongPosition(
        "LOAD_GAP",
        expected,
        $"This load starts at position {position}, but the specimen has had only {expected} samples and stages. "
        + $"Send it from position {expected}.");

    public static RpcException Differs(long position, long expected) => AtWrongPosition(
        "LOAD_DIFFERS",
        expected,
        $"The specimen has already had load from position {position}, and this load differs. Send new load at position {expected}.");

    public static RpcException Damaged(string id, string problem) => CallErrors.Of(
        StatusCode.DataLoss, $"The stored state of the specimen '{id}' cannot be used. Restore it from a backup or an export. {problem}");

    private static RpcException AtWrongPosition(string reason, long expected, string message)
    {
        var position = expected.ToString(CultureInfo.InvariantCulture);
        var detail = new ErrorInfo { Domain = Domain, Reason = reason, Metadata = { ["expected_position"] = position } };
        var error = CallErrors.Of(StatusCode.FailedPrecondition, message, detail);
        error.Trailers.Add(ExpectedPositionTrailer, position);
        return error;
    }
}
