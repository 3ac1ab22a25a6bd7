using System.Net;
using FatigueGrpc.Server.Security;

namespace FatigueGrpc.Server.Hosting;

/// <summary>Reads and checks the settings. A misspelt one is refused, since it may be the one that guards the server.</summary>
internal static class SettingsReader
{
    private const string Section = "Fatigue";

    private static readonly Dictionary<string, string> Flags = new()
    {
        ["--host"] = $"{Section}:{nameof(ServerSettings.Host)}",
        ["--port"] = $"{Section}:{nameof(ServerSettings.Port)}",
        ["--http-port"] = $"{Section}:{nameof(ServerSettings.HttpPort)}",
        ["--data"] = $"{Section}:{nameof(ServerSettings.DataFolder)}",
        ["--postgres"] = $"{Section}:{nameof(ServerSettings.Postgres)}",
    };

    private static readonly Dictionary<string, string> Switches = new()
    {
        ["--allow-open"] = $"--{Section}:{nameof(ServerSettings.AllowOpen)}=true",
        ["--demo"] = $"--{Section}:{nameof(ServerSettings.Demo)}=true",
    };

    public static ServerSettings Read(IReadOnlyList<string> arguments)
    {
        var expanded = arguments.Select(argument => Switches.GetValueOrDefault(argument, argument)).ToArray();
        CheckArguments(expanded);
        try
        {
            var configuration = new ConfigurationBuilder()
                .AddJsonFile(Path.GetFullPath("appsettings.json"), optional: true)
                .AddEnvironmentVariables("ASPNETCORE_")
                .AddEnvironmentVariables()
                .AddCommandLine(expanded, Flags)
                .Build();
            CheckNames(configuration.GetSection(Section));
            var settings = new ServerSettings { Configuration = configuration };
            configuration.GetSection(Section).Bind(settings);
            return settings;
        }
        catch (Exception error)
            when (error is InvalidOperationException or InvalidDataException or IOException or UnauthorizedAccessException)
        {
            throw ServerStartException.BadSetting($"The settings cannot be read. {error.Message}", error);
        }
    }

    public static void Check(ServerSettings settings)
    {
        if (settings.Host != "localhost" && !IPAddress.TryParse(settings.Host, out _))
        {
            throw ServerStartException.BadSetting(
                $"The host '{settings.Host}' is not an IP address. Give localhost, or one such as 0.0.0.0.");
        }

        BearerTokens.Check(settings);
        CheckRange(settings.Port, 0, IPEndPoint.MaxPort, nameof(settings.Port));
        CheckRange(settings.HttpPort, 0, IPEndPoint.MaxPort, nameof(settings.HttpPort));
        CheckRange(settings.MaxMessageBytes, 1024, 1 << 30, nameof(settings.MaxMessageBytes));
        CheckRange(settings.MaxOpenStreams, 1, 1_000_000, nameof(settings.MaxOpenStreams));
        CheckRange(settings.MaxHeavyCalls, 1, 1024, nameof(settings.MaxHeavyCalls));
        CheckRange(settings.MaxQueuedHeavyCalls, 0, 1_000_000, nameof(settings.MaxQueuedHeavyCalls));
        CheckRange(settings.MaxCallSeconds, 0, 1_000_000, nameof(settings.MaxCallSeconds));
        if (settings.MaxMemoryBytes != 0)
        {
            CheckRange(settings.MaxMemoryBytes, 64L << 20, 1L << 50, nameof(settings.MaxMemoryBytes));
        }

        CheckRange(settings.DrainSeconds, 0, 86_400, nameof(settings.DrainSeconds));
    }

    private static void CheckRange(long value, long lowest, long highest, string name)
    {
        if (value < lowest || value > highest)
        {
            throw ServerStartException.BadSetting($"The setting {name} is {value}. Give a number from {lowest} to {highest}.");
        }
    }

    // The framework's parser ignores what it does not understand.
    private static void CheckArguments(string[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            var parts = arguments[i].Split('=', 2);
            if (!parts[0].StartsWith("--", StringComparison.Ordinal) || !(Flags.ContainsKey(parts[0]) || parts[0].Contains(':')))
            {
                var known = string.Join(", ", Flags.Keys.Concat(Switches.Keys));
                throw ServerStartException.BadSetting($"Argument {i + 1} is not an option. Give {known} or --{Section}:NAME=VALUE.");
            }

            if (parts.Length == 1 && ++i == arguments.Length)
            {
                throw ServerStartException.BadSetting($"{parts[0]} needs a value.");
            }
        }
    }

    private static void CheckNames(IConfigurationSection section)
    {
        var known = typeof(ServerSettings).GetProperties().Select(property => property.Name).ToList();
        foreach (var setting in section.GetChildren())
        {
            if (!known.Contains(setting.Key, StringComparer.OrdinalIgnoreCase))
            {
                throw ServerStartException.BadSetting($"{setting.Path} is not a setting. The settings are {string.Join(", ", known)}.");
            }

            if (setting.GetChildren().Any())
            {
                throw ServerStartException.BadSetting($"{setting.Path} takes one value. Separate the items of a list by commas.");
            }
        }
    }
}
