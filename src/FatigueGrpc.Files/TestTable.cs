using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Reads a table of constant-amplitude tests.</summary>
internal sealed class TestTable
{
    private const double StaticCycles = 0.5;

    private readonly Table _table;
    private readonly StressColumns _stresses;
    private readonly CyclesColumn _cycles;
    private readonly RunoutColumn _runouts;
    private readonly NumberColumn? _frequency;

    private TestTable(ColumnReader columns)
    {
        _table = columns.Table;
        _stresses = new StressColumns(columns);
        _cycles = CyclesColumn.Require(columns);
        _frequency = columns.Numbers(Role.Frequency);
        _runouts = new RunoutColumn(columns);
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

        reader._stresses.End();
        WarnOfSeveralMaterials(columns);
        return tests;
    }

    private static void WarnOfSeveralMaterials(ColumnReader columns)
    {
        foreach (var column in columns.Table.Columns.Where(column => column.Role == Role.None && column.Heading.IsCalled("material")))
        {
            var names = columns.Sample.Select(row => row[column.Index].Text).Where(name => name != "").Distinct().ToList();
            if (names.Count > 1)
            {
                columns.Table.Options.Note($"Warning: {columns.Table.Source} names several materials, whose tests are taken as one's: "
                    + $"{Wording.List(names.Select(Wording.Quote))}.");
            }
        }
    }

    private FatigueTest? StaticTest(Row row)
    {
        if (!_stresses.IsStatic(row))
        {
            var isShort = _cycles.ReadLife(row, out var isLowerBound) is > 0 and <= 1 && !isLowerBound;
            return isShort && _stresses.IsIncomplete(row)
                ? new FatigueTest { MaxStressMpa = _stresses.StaticStress(row), Cycles = _cycles.Read(row) }
                : null;
        }

        var count = _cycles.IsEmpty(row) ? 0 : _cycles.Read(row);
        return count <= 1
            ? new FatigueTest { MaxStressMpa = _stresses.StaticStress(row), Cycles = count == 0 ? StaticCycles : count }
            : throw _table.Refuse(row, $"the test is marked static, but lasted {count} cycles. Give its stress ratio.");
    }

    private FatigueTest CycledTest(Row row)
    {
        var ends = _stresses.Read(row);
        var life = _cycles.ReadLife(row, out var isLowerBound);
        var test = new FatigueTest { MaxStressMpa = ends.Max, Cycles = life, Runout = _runouts.Read(row, isLowerBound) };
        if (ends.Ratio is { } ratio)
        {
            test.StressRatio = ratio;
        }
        else if (ends.Min is { } min)
        {
            test.MinStressMpa = min;
        }

        if (_frequency is not null && row[_frequency.Column.Index].IsValue)
        {
            test.FrequencyHz = _frequency.Required(row);
        }

        return test;
    }
}
