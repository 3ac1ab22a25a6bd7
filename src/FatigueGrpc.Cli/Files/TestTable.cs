using FatigueGrpc.Cli.Files.Columns;
using FatigueGrpc.Cli.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Files;

/// <summary>Reads a table of constant-amplitude tests.</summary>
internal sealed class TestTable
{
    private const double StaticCycles = 0.5;

    private readonly Table table;
    private readonly StressColumns stresses;
    private readonly CyclesColumn cycles;
    private readonly RunoutColumn runouts;
    private readonly NumberColumn? frequency;

    private TestTable(ColumnReader columns)
    {
        table = columns.Table;
        stresses = new StressColumns(columns);
        cycles = CyclesColumn.Require(columns);
        frequency = columns.Numbers(Role.Frequency);
        runouts = new RunoutColumn(columns);
    }

    public static FileRows<FatigueTest> Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        return Read(file, options);
    }

    public static FileRows<FatigueTest> Read(InputFile file, ReadOptions options)
    {
        using var table = new Table(file, options, header => StressColumns.AreAmong(header) && CyclesColumn.IsAmong(header));
        var columns = new ColumnReader(table);
        var reader = new TestTable(columns);
        var tests = new FileRows<FatigueTest>(table.Source);
        foreach (var row in columns.Rows())
        {
            tests.Add(reader.StaticTest(row) ?? reader.CycledTest(row), row.Number);
        }

        reader.stresses.End();
        return tests;
    }

    private FatigueTest? StaticTest(Row row)
    {
        if (!stresses.IsStatic(row))
        {
            var isShort = cycles.ReadLife(row, out var isLowerBound) is > 0 and <= 1 && !isLowerBound;
            return isShort && stresses.IsIncomplete(row) ? new FatigueTest { MaxStressMpa = stresses.StaticStress(row), Cycles = cycles.Read(row) } : null;
        }

        var count = cycles.IsEmpty(row) ? 0 : cycles.Read(row);
        return count <= 1
            ? new FatigueTest { MaxStressMpa = stresses.StaticStress(row), Cycles = count == 0 ? StaticCycles : count }
            : throw table.Refuse(row, $"the test is marked static, but lasted {count} cycles. Give its stress ratio.");
    }

    private FatigueTest CycledTest(Row row)
    {
        var ends = stresses.Read(row);
        var life = cycles.ReadLife(row, out var isLowerBound);
        var test = new FatigueTest { MaxStressMpa = ends.Max, Cycles = life, Runout = runouts.Read(row, isLowerBound) };
        if (ends.Ratio is { } ratio)
        {
            test.StressRatio = ratio;
        }
        else if (ends.Min is { } min)
        {
            test.MinStressMpa = min;
        }

        if (frequency is not null && row[frequency.Column.Index].IsValue)
        {
            test.FrequencyHz = frequency.Required(row);
        }

        return test;
    }
}
