using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.LoadCases;

/// <summary>Finds the records that the arguments name: files, folders, and patterns that the shell did not expand.</summary>
internal static class RecordFiles
{
    private static readonly string[] OpenFastExtensions = [".outb", ".out"];

    private static readonly string[] OtherExtensions =
        [".csv", ".tsv", ".txt", ".xlsx", ".tdms", ".mat", ".npy", ".parquet", ".rpc", ".rsp", ".tim", ".f32", ".f64"];

    public static List<string> Of(IEnumerable<string> arguments, Action<string> note)
    {
        var paths = arguments.SelectMany(argument => Expand(argument, note)).ToList();
        return paths.GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw new BadInputException(
                $"{twice.First()} is given twice. Give each record once; a --cases table can say how often it occurs.")
            : paths;
    }

    private static List<string> Expand(string argument, Action<string> note)
    {
        if (argument.Length == 0)
        {
            throw new BadInputException("A file name is empty. Give the name of a signal file or of a folder.");
        }

        var (folder, name) = (Path.GetDirectoryName(argument) ?? "", Path.GetFileName(argument));
        if (Directory.Exists(argument))
        {
            return InFolder(argument, note);
        }

        if (File.Exists(argument) || name.IndexOfAny(['*', '?']) < 0)
        {
            return [argument];
        }

        return Directory.Exists(Path.Join(folder, ".")) && Listing(folder, name) is [_, ..] matches
            ? matches
            : throw new BadInputException($"No file matches {argument}.");
    }

    private static List<string> InFolder(string folder, Action<string> note)
    {
        var files = Listing(folder, "*");
        var records = OpenFastRuns(files);
        if (records.Count == 0)
        {
            records = files.FindAll(file => Has(file, OtherExtensions));
        }

        if (records.Count == 0)
        {
            throw new BadInputException($"The folder {folder} has no file with the extension of a signal. Name the files themselves.");
        }

        var skipped = files.Except(records).Select(Path.GetFileName).ToList();
        var names = $"{string.Join(", ", skipped.Take(3))}{(skipped.Count > 3 ? $" and {skipped.Count - 3} more" : "")}";
        note($"{folder}: {Output.Format.Count(records.Count, "record")}.{(skipped.Count > 0 ? $" Not read: {names}." : "")}");
        return records;
    }

    // One simulation may write run.outb, the same data as run.out, and a module's own run.MD.out.
    private static List<string> OpenFastRuns(List<string> files)
    {
        var runs = files.Where(file => Has(file, OpenFastExtensions))
            .GroupBy(file => Path.ChangeExtension(file, null))
            .ToDictionary(run => run.Key, run => run.MaxBy(file => file.Length)!);
        return [.. runs.Where(run => !IsModuleOutput(run.Key)).Select(run => run.Value).Order(StringComparer.Ordinal)];

        bool IsModuleOutput(string stem) =>
            Path.GetExtension(stem) is ['.', >= 'A' and <= 'Z', ..] && Path.ChangeExtension(stem, null) is var parent
            && (runs.ContainsKey(parent) || IsModuleOutput(parent));
    }

    private static bool Has(string file, string[] extensions) =>
        extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase);

    private static List<string> Listing(string folder, string pattern)
    {
        try
        {
            var options = new EnumerationOptions { IgnoreInaccessible = false };
            return [.. Directory.EnumerateFiles(Path.Join(folder, "."), pattern, options)
                .Select(file => Path.Join(folder, Path.GetFileName(file))).Order(StringComparer.Ordinal)];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"Cannot list the folder {folder}: {error.Message}");
        }
    }
}
