using System.CommandLine;
using System.Reflection;

namespace FatigueGrpc.Cli.Reports;

/// <summary>What went into an answer and what was doubted on the way, kept for the report.</summary>
internal sealed class Provenance
{
    public static string Version => typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+')[0];

    public List<string> Inputs { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Records the command, but for what may be secret: a report gets passed around.</summary>
    public void AddCommandLine(ParseResult arguments)
    {
        var words = arguments.Tokens.Select(token => token.Value).ToList();
        var shown = words.Select((word, i) => i > 0 && words[i - 1] is "--api-key" or "--server" ? "..." : word);
        Inputs.Add($"Command: fatigue {string.Join(' ', shown.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}");
    }
}
