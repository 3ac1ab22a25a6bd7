namespace FatigueGrpc.Server;

/// <summary>The server did not start. The message says why, and what to do.</summary>
public sealed class ServerStartException : Exception
{
    internal ServerStartException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>Whether a setting is at fault, rather than the environment, such as a port in use.</summary>
    public bool IsBadSetting { get; private init; }

    internal static ServerStartException BadSetting(string message, Exception? cause = null) => new(message, cause) { IsBadSetting = true };
}
