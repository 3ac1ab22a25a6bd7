using FatigueGrpc.Server.Hosting;

namespace FatigueGrpc.Server;

/// <summary>How a server runs. A new value has the defaults, and takes nothing from the environment.</summary>
public sealed partial record ServerSettings
{
    /// <summary>The address to listen on: <c>localhost</c> or an IP address, such as <c>0.0.0.0</c> for all.</summary>
    public string Host { get; init; } = "localhost";

    /// <summary>The gRPC port. 0 takes a free one.</summary>
    public int Port { get; init; } = 50051;

    /// <summary>The port of JSON calls, the live page, gRPC-Web, health and metrics. 0 takes a free one.</summary>
    public int HttpPort { get; init; } = 50080;

    /// <summary>The folder of the SQLite database. Null, without <see cref="Postgres"/>, stores nothing.</summary>
    public string? DataFolder { get; init; } = "fatigue-data";

    /// <summary>A PostgreSQL connection string, to be used in place of SQLite.</summary>
    public string? Postgres { get; init; }

    /// <summary>API keys that may calculate and read, separated by commas.</summary>
    public string ReadKeys { get; init; } = "";

    /// <summary>API keys that may also change what is stored, separated by commas.</summary>
    public string WriteKeys { get; init; } = "";

    /// <summary>The address of an OpenID Connect provider whose access tokens are accepted. Null accepts no tokens.</summary>
    public string? TokenIssuer { get; init; }

    /// <summary>The audience that a token must have. It is required with <see cref="TokenIssuer"/>.</summary>
    public string? TokenAudience { get; init; }

    /// <summary>The scope that lets a token calculate and read.</summary>
    public string ReadScope { get; init; } = "fatigue.read";

    /// <summary>The scope that lets a token also change what is stored.</summary>
    public string WriteScope { get; init; } = "fatigue.write";

    /// <summary>Listen beyond loopback even without any API key.</summary>
    public bool AllowOpen { get; init; }

    /// <summary>Other origins whose web pages may call the server, separated by commas.</summary>
    public string AllowedOrigins { get; init; } = "";

    /// <summary>The size of the largest message that is received.</summary>
    public int MaxMessageBytes { get; init; } = 128 << 20;

    /// <summary>How many streaming calls may be open at once.</summary>
    public int MaxOpenStreams { get; init; } = 10_000;

    /// <summary>The memory that the server plans with. 0 takes the runtime's heap limit, which follows the container's.</summary>
    public long MaxMemoryBytes { get; init; }

    /// <summary>How long a call, or one message of a stream, may take. 0 sets no limit.</summary>
    public int MaxCallSeconds { get; init; } = 600;

    /// <summary>How many long calculations run at the same moment. By default they leave half of the cores to other calls.</summary>
    public int MaxHeavyCalls { get; init; } = Math.Max(1, Environment.ProcessorCount / 2);

    /// <summary>How many more long calculations may take turns with those.</summary>
    public int MaxQueuedHeavyCalls { get; init; } = 64;

    /// <summary>How long calls may take to finish once the server is told to stop.</summary>
    public int DrainSeconds { get; init; } = 20;

    /// <summary>Collect metrics and traces.</summary>
    public bool Telemetry { get; init; } = true;

    /// <summary>Feed a simulated rig to the live page.</summary>
    public bool Demo { get; init; }

    /// <summary>The ordinary ASP.NET Core settings: Kestrel, Logging and OpenTelemetry's. Without them nothing is logged.</summary>
    internal IConfiguration? Configuration { get; init; }

    internal bool AcceptsTokens => !string.IsNullOrEmpty(TokenIssuer);

    /// <summary>Serves its own process only: no HTTP port, health or reflection, and always a key.</summary>
    internal bool IsPrivate { get; init; }

    /// <summary>Maps more services on the same server, for benchmarks and tests.</summary>
    internal Action<IEndpointRouteBuilder>? MapMore { get; init; }

    /// <summary>Reads <c>appsettings.json</c> in the current folder, then the environment, then the arguments.</summary>
    /// <param name="arguments">Such as <c>--port 50051</c> or <c>--Fatigue:MaxOpenStreams=100</c>.</param>
    /// <exception cref="ServerStartException">A setting is unknown or malformed.</exception>
    public static ServerSettings Read(IReadOnlyList<string> arguments) => SettingsReader.Read(arguments);

    /// <summary>Leaves out the keys and the connection string, which must never reach a log.</summary>
    public override string ToString() => $"{Host}:{Port}";

    internal static string[] Split(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
}
