using System.Text;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Output;

/// <summary>Files that the tool writes: whole or not at all, and never over a file that the same command uses.</summary>
internal static class OutputFile
{
    /// <summary>Refuses, before any work is done, the outputs that cannot or must not be written.</summary>
    public static void Check(IEnumerable<string> outputs, IEnumerable<string> inputs)
    {
        var used = inputs.Where(File.Exists).Select(RealPath).ToHashSet(StringComparer.OrdinalIgnoreCase);
        foreach (var path in outputs)
        {
            if (path is "" or "-" || Directory.Exists(path))
            {
                throw new BadInputException($"Cannot write to \"{path}\": give the name of a file.");
            }

            if (!Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
            {
                throw new BadInputException($"Cannot write {path}: its folder does not exist.");
            }

            if (!used.Add(RealPath(path)))
            {
                throw new BadInputException($"Writing {path} would overwrite another file of this command. Choose another name.");
            }
        }
    }

    public static void Write(string path, Action<TextWriter> write) => WriteStream(path, file =>
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        using var writer = new StreamWriter(file, utf8, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    public static void WriteBytes(string path, byte[] bytes) => WriteStream(path, file => file.Write(bytes));

    private static void WriteStream(string path, Action<Stream> write)
    {
        try
        {
            // Renaming over /dev/null or /dev/stdout would replace the device itself.
            if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
            {
                WriteTo(path, FileMode.Open, write);
            }
            else
            {
                Replace(RealPath(path), write);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new ToolException($"Cannot write {path}: {error.Message}");
        }
    }

    private static void Replace(string path, Action<Stream> write)
    {
        var draft = Path.Combine(Path.GetDirectoryName(path)!, $".fatigue-{Path.GetRandomFileName()}");
        try
        {
            WriteTo(draft, FileMode.CreateNew, write);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static void WriteTo(string path, FileMode mode, Action<Stream> write)
    {
        using var file = new FileStream(path, mode, FileAccess.Write);
        write(file);
        file.Flush(flushToDisk: true);
    }

    // Follows links in the folders as well as in the name, so that one file cannot pass as two.
    private static string RealPath(string path)
    {
        var file = new FileInfo(path);
        if (file.LinkTarget is not null)
        {
            return RealPath(file.ResolveLinkTarget(returnFinalTarget: true)!.FullName);
        }

        return file.DirectoryName is { } folder ? Path.Combine(RealPath(folder), file.Name) : file.FullName;
    }
}
