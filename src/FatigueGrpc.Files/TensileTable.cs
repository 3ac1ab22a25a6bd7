using FatigueGrpc.Files.Columns;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Reads a table of tensile tests: the stress at which each broke, and after how long.</summary>
internal static class TensileTable
{
    public static bool MayBe(IReadOnlyList<Column> header) =>
        header.Any(column => column.IsLoad) && header.Any(column => column.Role == Role.Time);

    public static FileRows<TensileTest> Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        using var table = new Table(file, options, MayBe);
        return Read(table);
    }

    public static FileRows<TensileTest> Read(Table table)
    {
        var columns = new ColumnReader(table);
        var breaking = columns.Find(Role.Strength) ?? columns.Find(Role.Max) ?? columns.Find(Role.Peak)
            ?? throw columns.Missing(Role.Strength, "the breaking stress");
        var stress = columns.Numbers(breaking, "the breaking stress");
        var time = columns.Numbers(columns.Find(Role.Time) ?? throw columns.Missing(Role.Time, "the time to break"), "the time to break");
        var tests = new FileRows<TensileTest>(table.Source);
        foreach (var row in columns.Rows())
        {
            tests.Add(new TensileTest { BreakingStressMpa = stress.Required(row), TimeToBreakS = time.Required(row) }, row.Number);
        }

        return tests;
    }
}
