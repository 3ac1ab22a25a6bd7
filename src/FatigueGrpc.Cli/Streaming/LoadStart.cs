namespace FatigueGrpc.Cli.Streaming;

/// <summary>Where in a specimen's load a file begins. As much of the file as the specimen has had since then is skipped.</summary>
/// <param name="Mark">Null for the end of the load, wherever that is once this command is the specimen's writer.</param>
/// <param name="CanCompare">The checksum at the mark is known, so the skipped part can be compared.</param>
internal sealed record LoadStart(LoadMark? Mark, bool CanCompare = true)
{
    public static readonly LoadStart Beginning = new(default(LoadMark));
    public static readonly LoadStart End = new((LoadMark?)null);
}

/// <summary>A file is not the load that a specimen has had. It stops the whole command, and not only one channel.</summary>
/// <param name="specimen">The specimen's id.</param>
/// <param name="had">How much it has had since the file's start.</param>
/// <param name="length">The file's length, if it is shorter than that.</param>
internal sealed class OtherLoadException(string specimen, long had, long? length = null) : Exception
{
    public string Specimen => specimen;

    public long Had => had;

    public long? Length => length;
}
