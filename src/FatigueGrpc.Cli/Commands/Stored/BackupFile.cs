using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Commands.Stored;

/// <summary>Tells an earlier backup from any other file, without opening it as a database.</summary>
internal static class BackupFile
{
    // The schema lies in the first pages.
    private const int HeadBytes = 1 << 20;

    // SQLite's header has a 1 here for a file that stands alone, and a 2 for a server's database, which has a write-ahead log.
    private const int JournalKindAt = 18;

    public static void RefuseOtherFile(string path)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        var head = new byte[HeadBytes].AsSpan();
        file.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        var isOurs = head.StartsWith("SQLite format 3\0"u8) && head.IndexOf("CREATE TABLE fatigue_specimens"u8) >= 0;
        if (!isOurs || head[JournalKindAt] != 1)
        {
            throw new BadInputException($"{path} is {(isOurs ? "a server's database and " : "")}not an earlier backup, "
                + "so it was not replaced. Choose another file.");
        }
    }
}
