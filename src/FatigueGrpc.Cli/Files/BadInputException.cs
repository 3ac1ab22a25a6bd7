namespace FatigueGrpc.Cli.Files;

/// <summary>A file or an argument that cannot be used. Its message names the place and the remedy; the tool exits with 2.</summary>
internal sealed class BadInputException(string message) : Exception(message);
