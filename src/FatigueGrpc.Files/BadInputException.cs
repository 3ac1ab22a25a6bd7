namespace FatigueGrpc.Files;

/// <summary>A file or an option that cannot be used.</summary>
/// <param name="message">Names the file, the row or sample, and the remedy.</param>
public sealed class BadInputException(string message) : Exception(message);
