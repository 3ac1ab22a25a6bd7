namespace FatigueGrpc.Server.Storage;

/// <summary>Finds a stored material. It asks the database each time, since any replica may have changed what a name means.</summary>
internal interface IMaterialLookup
{
    /// <summary>The material of that name. Throws the status for the caller where there is none, or no database.</summary>
    ValueTask<V1.Material> GetAsync(string name, CancellationToken cancellationToken);
}
