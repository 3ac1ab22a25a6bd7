namespace FatigueGrpc.Cli;

/// <summary>A failure that is not the input's fault, in a complete sentence. The tool exits with 1.</summary>
internal sealed class ToolException(string message) : Exception(message);
