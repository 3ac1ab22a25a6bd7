using FatigueGrpc.Files.Checks;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Reads a table of constant-amplitude tests.</summary>
internal sealed class TestTable
{
    private const double StaticCycles = 0.5;

    private readonly ColumnReader _columns;
    private readonly Table _table;
    private readonly StressColumns _stresses;
    private readonly CyclesColumn? _cycles;
    private readonly CyclesColumn? _runoutCycles;
    private readonly RunoutColumn _runouts;
    private readonly NumberColumn? _frequency;
    private readonly Column? _names;
    private readonly TestFile _tests;
    private readonly List<(Row Row, FatigueTest Test)> _firstTests = [];
    private readonly List<long> _leftOut = [];
    private BadInputException? _firstProblem;

    private TestTable(Table table)
    {
        (_table, _columns) = (table, new ColumnReader(table));
        _stresses = new StressColumns(_columns, isOfTests: true);
        _cycles = table.Options.CyclesOptional ? CyclesColumn.Find(_columns) : CyclesColumn.Require(_columns);
        _runoutCycles = _cycles?.FindOfRunouts(_columns);
        _frequency = _columns.Numbers(Role.Frequency);
        _runouts = new RunoutColumn(_columns, _cycles);
        if (_cycles is null && !_runouts.Exists)
        {
            throw _columns.Missing(Role.Failed, "the outcome of each test", Role.Runout);
        }

        _names = SpecimenColumn();
        var unit = LoadUnitOf(table);
        _tests = new TestFile(table.Source, new LoadSpan(table, unit))
        {
            Measure = _stresses.Measure,
            IsMeasureAlone = _stresses.IsTakenAsReversed,
            ForceUnit = unit == "MPa" ? null : unit,
        };
    }

    public static TestFile Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        return Read(file, options);
    }

    public static TestFile Read(InputFile file, ReadOptions options)
    {
        using var table = new Table(
            file, options, header => StressColumns.AreAmong(header) && (CyclesColumn.IsAmong(header) || options.CyclesOptional));
        return Read(table);
    }

    public static TestFile Read(Table table)
    {
        var reader = new TestTable(table);
        reader.ReadRows();
        reader.Report();
        return reader._tests;
    }

    private static string LoadUnitOf(Table table)
    {
        var units = table.Uses.Where(use => use.Column.IsLoad).Select(use => use.Conversion!.Unit).Distinct().ToList();
        return units switch
        {
            ["MPa"] when table.Options.KeepForce =>
                throw new BadInputException($"{table.Source} gives stresses, or forces with --area. Leave out --keep-force."),
            [[_, ..] unit] => unit,
            [_] => throw new BadInputException($"{table.Source} names no unit for its forces. Give --unit N, kN or lbf."),
            _ => throw new BadInputException($"{table.Source} has loads in several units, which --keep-force cannot mix. Use one unit."),
        };
    }

    // Of "Test #" and "Coupon", the one that says that it names the specimen.
    private Column? SpecimenColumn()
    {
        var labels = _columns.Unused
            .Where(column => column.Role is Role.Specimen or Role.Index && !column.Heading.Terms.HasFlag(Terms.Block));
        var names = labels.OrderByDescending(column => column.IsAssigned).ThenBy(column => column.Role != Role.Specimen).FirstOrDefault();
        if (names is not null)
        {
            _columns.Take(names, "the specimen");
        }

        return names;
    }

    private void ReadRows()
    {
        var isDatabase = NoteRule.IsDatabaseSheet(_table);
        foreach (var row in _columns.Rows(isOfTests: true))
        {
            FatigueTest test;
            try
            {
                test = StaticTest(row) ?? CycledTest(row);
                RefuseResidualStrength(test, row);
            }
            catch (BadInputException problem) when (isDatabase && _leftOut.Count < ColumnReader.SampleRows)
            {
                _firstProblem ??= problem;
                _leftOut.Add(row.Number);
                continue;
            }

            Add(test, row);
        }

        // If nearly all rows fail, the table has been misunderstood.
        if (_firstProblem is not null && _leftOut.Count > 4 * _tests.Items.Count)
        {
            throw _firstProblem;
        }
    }

    private void Add(FatigueTest test, Row row)
    {
        _tests.Add(test, row.Number);
        double? min = test.HasMinStressMpa ? test.MinStressMpa : null, ratio = test.HasStressRatio ? test.StressRatio : null;
        _tests.Span.Add(row.Number, new CycleEnds(test.MaxStressMpa, min, ratio), test.HasCycles ? test.Cycles : null);
        if (_names is not null)
        {
            _tests.SpecimenIds.Add(row[_names.Index].Text);
        }

        if (_firstTests.Count < ColumnReader.SampleRows)
        {
            _firstTests.Add((row, test));
        }
    }

    private void Report()
    {
        var runouts = _tests.Items.Count(test => test.Runout);
        var statics = _tests.Items.Count(test => test is { HasCycles: true, Cycles: <= 1 });
        string?[] kinds = [runouts > 0 ? Wording.Count(runouts, "run-out") : null, statics > 0 ? $"{statics:N0} static" : null];
        var among = runouts + statics > 0 ? $" ({string.Join(", ", kinds.OfType<string>())})" : "";
        _tests.Span.Report(Wording.Count(_tests.Items.Count, "test") + among, isOneLoad: false);
        if (_firstProblem is not null)
        {
            _table.Warn($"left out {Wording.Rows(_leftOut)}, which cannot be read as tests. The first: {_firstProblem.Message}");
        }

        _stresses.End();
        _tests.Advice = _stresses.Advice;
        var unused = new UnusedColumns(_columns);
        if (_cycles is not null)
        {
            LifeChecks.WarnOfFractions(_table, _cycles, _tests.Items);
            LifeChecks.WarnOfStatistic(_table, _tests);
            unused.WarnOfLongerLives(_cycles);
            SkippedText.WarnOfRunoutFootnote(_table, _firstTests.Where(each => !each.Test.Runout).Select(each => each.Row));
            if (_table.Options.RunoutAt is null && !_runouts.Exists)
            {
                unused.WarnOfRunoutMarks(_cycles);
            }

            if (_table.Options.RunoutAt is null && runouts == 0)
            {
                unused.WarnOfTestsWithoutFailure(_cycles);
                LifeChecks.WarnOfRunoutComments(_table, _tests);
            }

            if (_table.Options.RunoutAt is null && (runouts == 0 || !_runouts.Exists))
            {
                LifeChecks.WarnOfUnmarkedRunouts(_table, _tests);
            }
        }

        unused.WarnOfMixedTests(_firstTests);
        StaticStrengths.WarnOfSeveralSeries(_table, _firstTests);
    }

    private bool HasRunoutCycles(Row row) => _runoutCycles?.IsEmpty(row) == false && _cycles!.IsEmpty(row);

    // Its stress would be averaged into the strength of a new part.
    private void RefuseResidualStrength(FatigueTest test, Row row)
    {
        if (test is { HasCycles: true, Cycles: <= 1 }
            && _table.Columns.FirstOrDefault(column => column.Role != Role.Ignored && StaticMark.IsAfterCycling(row[column.Index]))
                is { } remarks)
        {
            throw _table.Refuse(row, $"by {Wording.Quote(row[remarks.Index].Text)}, this is the strength of a specimen that was cycled "
                + $"before. Leave the row out with --where or --rows; if the specimen was new, give --column ignore={remarks.Index + 1}.");
        }
    }

    private FatigueTest? StaticTest(Row row)
    {
        if (_cycles is null || HasRunoutCycles(row))
        {
            return null;
        }

        if (!_stresses.IsStatic(row) && !_cycles.SaysStatic(row))
        {
            var isShort = _cycles.ReadLife(row, out var isLowerBound) is > 0 and <= 1 && !isLowerBound;
            return isShort && _stresses.IsIncomplete(row)
                ? new FatigueTest { MaxStressMpa = _stresses.StaticStress(row), Cycles = _cycles.Read(row) }
                : null;
        }

        var count = _cycles.SaysStatic(row) || _cycles.IsEmpty(row) ? 0 : _cycles.Read(row);
        return count <= 1
            ? new FatigueTest { MaxStressMpa = _stresses.StaticStress(row), Cycles = count == 0 ? StaticCycles : count }
            : throw _table.Refuse(row, $"the test is marked static, but lasted {count} cycles. Give its stress ratio.");
    }

    private FatigueTest CycledTest(Row row)
    {
        var ends = _stresses.Read(row);
        var test = new FatigueTest { MaxStressMpa = ends.Max };
        var isLowerBound = HasRunoutCycles(row);
        if (isLowerBound)
        {
            test.Cycles = _runoutCycles!.ReadLife(row, out _);
        }
        else if (_cycles is not null && !(_table.Options.CyclesOptional && _runouts.Exists && _cycles.IsEmpty(row)))
        {
            test.Cycles = _cycles.ReadLife(row, out isLowerBound);
        }

        test.Runout = _cycles?.ReachesLimit(test.Cycles) == true || _runouts.Read(row, isLowerBound);
        if (!test.Runout && !_runouts.Exists && _table.Options.RunoutAt is null)
        {
            _cycles?.RefuseFootnote(row);
        }

        if (ends.Ratio is { } ratio)
        {
            test.StressRatio = ratio;
        }
        else if (ends.Min is { } min)
        {
            test.MinStressMpa = min;
        }

        // The frequency is optional, and its column often holds a range or a rate of loading.
        if (_frequency is not null && row[_frequency.Column.Index] is { Approximate: > 0 } cell
            && (char.IsAsciiDigit(cell.Text[^1]) || cell.Text.EndsWith("Hz", StringComparison.OrdinalIgnoreCase)))
        {
            test.FrequencyHz = _frequency.Required(row);
        }

        return test;
    }
}
