namespace FatigueGrpc.Client;

/// <summary>How a <see cref="FatigueClient"/> reaches its server. The client reads these once, when it is made.</summary>
public sealed class FatigueClientOptions
{
    /// <summary>The key sent with every call. Only an https address hides it from the network.</summary>
    public string? ApiKey { get; set; }

    /// <summary>
    /// Returns the bearer token of an OpenID Connect provider, in place of an API key. It is called before every call and every
    /// reconnection, so it should cache the token and renew it before it expires, as identity libraries do.
    /// </summary>
    public Func<CancellationToken, Task<string>>? TokenProvider { get; set; }

    /// <summary>The deadline of each call that is not a stream. Null: none.</summary>
    public TimeSpan? Timeout { get; set; }

    /// <summary>How long a rig stream or a watch tries to reconnect. Null: for ever.</summary>
    public TimeSpan? ReconnectTimeout { get; set; }

    /// <summary>
    /// How long a rig stream waits for an answer from the server before it reconnects and sends the unacknowledged load again.
    /// A watch that has been silent for this long is opened again.
    /// </summary>
    public TimeSpan AcknowledgementTimeout { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Called with the reason before each attempt to reconnect.</summary>
    public Action<FatigueException>? Reconnecting { get; set; }

    /// <summary>
    /// After this much silence the server is pinged, and after as much again the connection counts as lost. At least a second.
    /// It needs .NET 10 and the default <see cref="HttpHandler"/>.
    /// </summary>
    public TimeSpan KeepAliveInterval { get; set; } = TimeSpan.FromSeconds(20);

    /// <summary>How many samples and stages a rig stream keeps unacknowledged before sending waits.</summary>
    public int MaxUnacknowledged { get; set; } = 1 << 20;

    /// <summary>
    /// Speak gRPC-Web over HTTP/1.1, as .NET Framework must. The address is then the server's HTTP port.
    /// Life streams and cycle counting need HTTP/2; all else works.
    /// </summary>
    public bool UseGrpcWeb { get; set; }

    /// <summary>Replaces the default handler, to trust a private certificate for instance. The caller disposes of it.</summary>
    public HttpMessageHandler? HttpHandler { get; set; }

    internal FatigueClientOptions Copy() => (FatigueClientOptions)MemberwiseClone();
}
