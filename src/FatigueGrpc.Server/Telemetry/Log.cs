namespace FatigueGrpc.Server.Telemetry;

/// <summary>Everything that the server logs. Keys, connection strings and request headers are never among it.</summary>
internal static partial class Log
{
    [LoggerMessage(
        1, LogLevel.Information, "Serving gRPC at {GrpcAddress} and the live page at {HttpAddress}; API keys required: {KeysRequired}")]
    public static partial void Started(this ILogger logger, Uri grpcAddress, Uri? httpAddress, bool keysRequired);

    [LoggerMessage(2, LogLevel.Information, "Stopping, once the open calls have drained")]
    public static partial void Draining(this ILogger logger);

    [LoggerMessage(3, LogLevel.Error, "{Method} failed; reference {Reference}")]
    public static partial void CallFailed(this ILogger logger, Exception? error, string? method, string reference);

    [LoggerMessage(4, LogLevel.Information, "The database is ready: {Database}")]
    public static partial void DatabaseUp(this ILogger logger, string database);

    [LoggerMessage(5, LogLevel.Error, "The database cannot be used: {Cause}")]
    public static partial void DatabaseDown(this ILogger logger, string cause);

    [LoggerMessage(6, LogLevel.Information, "Specimen {SpecimenId} has the new writer {WriterId}, from position {Position}")]
    public static partial void WriterTookOver(this ILogger logger, string specimenId, string writerId, long position);

    [LoggerMessage(7, LogLevel.Information, "Specimen {SpecimenId} was deleted")]
    public static partial void SpecimenDeleted(this ILogger logger, string specimenId);

    [LoggerMessage(8, LogLevel.Error, "A read of the database failed: {Cause}")]
    public static partial void ReadFailed(this ILogger logger, string cause);

    [LoggerMessage(9, LogLevel.Error, "{Method} ran out of memory. Give the server more, or lower MaxMemoryBytes")]
    public static partial void OutOfMemory(this ILogger logger, Exception error, string? method);

    [LoggerMessage(10, LogLevel.Error, "The signing keys of the token issuer cannot be fetched: {Cause}")]
    public static partial void IssuerUnreachable(this ILogger logger, string cause);

    [LoggerMessage(20, LogLevel.Warning, "The demo cannot load specimen {SpecimenId}: {Cause}")]
    public static partial void DemoHeldUp(this ILogger logger, string specimenId, string cause);
}
