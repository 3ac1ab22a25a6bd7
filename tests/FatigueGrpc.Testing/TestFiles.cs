using System.Globalization;

namespace FatigueGrpc.Testing;

/// <summary>Finds the repository's examples and the public data sets, and reads their clean tables.</summary>
public static class TestFiles
{
    public static string Root { get; } = FindRoot();

    /// <summary>The folder of public data sets, which are not part of the repository.</summary>
    public static string? DataFolder { get; } =
        Environment.GetEnvironmentVariable("FATIGUE_DATA") is { Length: > 0 } folder ? folder : null;

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    public static string Data(string name) =>
        Path.Combine(DataFolder ?? throw new InvalidOperationException("Mark this test [DataFact] or [DataTheory]."), name);

    /// <summary>The rows of a clean numeric CSV file by column name. An empty cell is NaN.</summary>
    public static List<Dictionary<string, double>> Rows(string path)
    {
        var lines = File.ReadAllLines(path);
        var names = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => names.Zip(line.Split(',')).ToDictionary(
            cell => cell.First,
            cell => cell.Second.Length == 0 ? double.NaN : double.Parse(cell.Second, CultureInfo.InvariantCulture)))];
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FatigueGrpc.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
