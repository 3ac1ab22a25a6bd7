namespace FatigueGrpc.Server.Storage;

/// <summary>
/// Finds a stored material or a built-in curve. It asks the database each time, since any replica may have changed what a name means.
/// </summary>
internal interface IMaterialLookup
{
    /// <summary>The material of that name. Where there is none, it throws the status for the caller.</summary>
    ValueTask<V1.Material> GetAsync(string name, CancellationToken cancellationToken);
}
