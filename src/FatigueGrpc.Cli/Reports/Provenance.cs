using System.CommandLine;
using System.Reflection;

namespace FatigueGrpc.Cli.Reports;

/// <summary>The inputs and warnings of an answer, kept for the report.</summary>
internal sealed class Provenance
{
    public static string Version => typeof(Provenance).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!
        .InformationalVersion.Split('+')[0];

    public List<string> Inputs { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>Records the command without the values that may be secret, since a report is shared with others.</summary>
    public void AddCommandLine(ParseResult arguments)
    {
        var words = arguments.Tokens.Select(token => token.Value).ToList();
        var shown = words.Select((word, i) => i > 0 && words[i - 1] is "--api-key" or "--server" ? "..." : word);
        Inputs.Add($"Command: fatigue {string.Join(' ', shown.Select(word => word.Contains(' ') ? $"\"{word}\"" : word))}");
    }
}
