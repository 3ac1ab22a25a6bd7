using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Variable-amplitude tests, each at its first row, and the spectrum that they saw, if any.</summary>
internal sealed record BacktestFile(FileRows<BacktestSpecimen> Tests, double[] Spectrum);

/// <summary>Reads variable-amplitude tests: a row for each stage, or for each specimen with its blocks or its peak.</summary>
internal sealed class BacktestTable
{
    private const int LongestSpectrum = 10_000_000;

    private readonly ColumnReader _columns;
    private readonly FileRows<BacktestSpecimen> _tests;
    private readonly Column? _names;

    private BacktestTable(Table table)
    {
        _columns = new ColumnReader(table);
        _tests = new FileRows<BacktestSpecimen>(table.Source);
        _names = _columns.Find(Role.Specimen) ?? table.Columns.FirstOrDefault(NamesTests);
        if (_names is not null)
        {
            _columns.Take(_names, "the specimen");
        }
    }

    public static BacktestFile Read(string path, string? spectrumPath, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        if (JsonFile.Is(file))
        {
            return spectrumPath is null ? ReadExport(file, options) : throw new BadInputException(
                $"{file.Name} holds exported tests, each with its own load. Leave out --spectrum.");
        }

        using var table = new Table(file, options, StageFile.MayBe);
        return Read(table, spectrumPath);
    }

    public static BacktestFile Read(Table table, string? spectrumPath)
    {
        var reader = new BacktestTable(table);
        if (spectrumPath is not null)
        {
            reader.ReadSpectrumLives();
            return new BacktestFile(reader._tests, ReadSpectrum(spectrumPath, table.Options));
        }

        if (Blocks(table) is [_, ..] blocks)
        {
            reader.ReadRowPerSpecimen(blocks);
        }
        else
        {
            reader.ReadRowPerStage();
        }

        return new BacktestFile(reader._tests, []);
    }

    private static BacktestFile ReadExport(InputFile file, ReadOptions options)
    {
        var export = JsonFile.Read<ExportTestsResponse>(file, options);
        var tests = new FileRows<BacktestSpecimen>(file.Name);
        foreach (var test in export.Tests)
        {
            tests.Add(test, tests.Items.Count + 1);
        }

        foreach (var warning in export.Warnings)
        {
            options.Note($"Warning: {file.Name}: {warning.Message}");
        }

        return tests.Items.Count > 0 ? new BacktestFile(tests, []) : throw new BadInputException($"{file.Name} holds no tests.");
    }

    // "Step" and "Block" number the stages, not the specimens.
    private static bool NamesTests(Column column) =>
        column.Role == Role.Index && !column.Heading.Terms.HasFlag(Terms.Block) && !column.Heading.IsCalled("step");

    private static int[] Blocks(Table table)
    {
        var blocks = table.Columns.Where(column => column.IsLoad && column.Block > 0).Select(column => column.Block).Distinct();
        return [.. blocks.OrderBy(block => Math.Min(block, Vocabulary.FirstUnorderedBlock))];
    }

    // Each specimen scales the spectrum to its own peak, so the spectrum's unit does not matter.
    private static double[] ReadSpectrum(string path, ReadOptions options)
    {
        using var signal = SignalFile.Open(path, options.WithoutFlags() with { AnyUnit = true });
        List<double> samples = [];
        var chunk = new double[1 << 13];
        while (signal.Read(chunk) is > 0 and var count)
        {
            samples.AddRange(chunk.AsSpan(0, count));
            if (samples.Count > LongestSpectrum)
            {
                throw new BadInputException($"{signal.Source} has more than {LongestSpectrum:N0} samples. Keep only its turning points.");
            }
        }

        return [.. samples];
    }

    private void ReadSpectrumLives()
    {
        var peak = _columns.Numbers(Role.Max) ?? _columns.Numbers(Role.Peak)
            ?? throw _columns.Missing(Role.Max, "the spectrum's highest stress");
        var life = CyclesColumn.Require(_columns);
        var runouts = new RunoutColumn(_columns, life);
        foreach (var row in _columns.Rows(isOfTests: true))
        {
            var test = Begin(row);
            test.SpectrumMaxStressMpa = peak.Required(row);
            test.Cycles = life.ReadLife(row, out var isLowerBound);
            test.Runout = life.ReachesLimit(test.Cycles) || runouts.Read(row, isLowerBound);
        }
    }

    // With a life of its own beside the blocks' cycles, the blocks were repeated; without, the last one ran to the end.
    private void ReadRowPerSpecimen(int[] blocks)
    {
        var stages = Array.ConvertAll(blocks, block => new StageColumns(_columns, block));
        var life = CyclesColumn.Find(_columns);
        RefuseLifeThatMayBeASum(stages, life);
        var runouts = new RunoutColumn(_columns);
        foreach (var row in _columns.Rows())
        {
            var test = Begin(row);
            var last = (life ?? stages[^1].Cycles).ReadLife(row, out var isLowerBound);
            test.Runout = (life ?? stages[^1].Cycles).ReachesLimit(last) || runouts.Read(row, isLowerBound);
            if (life is null)
            {
                test.Stages = new StageList { Stages = { stages[..^1].Select(stage => stage.Read(row)), stages[^1].Read(row, last) } };
            }
            else
            {
                (test.RepeatedStages, test.Cycles) = (new StageList { Stages = { stages.Select(stage => stage.Read(row)) } }, last);
            }
        }

        Array.ForEach(stages, stage => stage.Stresses.End());
    }

    private void RefuseLifeThatMayBeASum(StageColumns[] stages, CyclesColumn? life)
    {
        bool IsSum(Row row) => Math.Abs((stages.Sum(stage => stage.Cycles.ReadLife(row, out _)) / life.ReadLife(row, out _)) - 1) < 0.01;
        if (life is not null && _columns.Sample.Count > 0 && !life.Column.IsAssigned && _columns.Sample.TrueForAll(IsSum))
        {
            throw new BadInputException(
                $"{_tests.Source}: {life.Column.Label} is the sum of the stages' cycles, so they were not repeated. "
                + $"Give --column ignore={life.Column.Index + 1}.");
        }
    }

    private void ReadRowPerStage()
    {
        if (_names is null)
        {
            throw _columns.Missing(Role.Specimen, "the specimen that each stage belongs to");
        }

        var stage = new StageColumns(_columns);
        var runouts = new RunoutColumn(_columns);
        if (stage.Cycles.Column is { IsAssigned: false } total && (total.Heading.Terms & (Terms.Total | Terms.Cumulative)) != 0)
        {
            throw new BadInputException($"{_tests.Source}: {total.Label} may be a running total, and a backtest needs each stage's own "
                + $"cycles. If it holds those, give --column cycles={total.Index + 1}.");
        }

        var seen = new HashSet<string>();
        BacktestSpecimen? test = null;
        Row? lastRow = null;
        foreach (var row in _columns.Rows())
        {
            // A name may be written only on a specimen's first row.
            if (test is null || (row[_names.Index].Text is [_, ..] name && name != test.Name))
            {
                test = Begin(row);
                test.Stages = new StageList();
                if (!seen.Add(test.Name))
                {
                    throw _columns.Table.Refuse(
                        row, $"specimen {Wording.Quote(test.Name)} came before. Keep its stages together, in order.");
                }
            }
            else if (runouts.Said(lastRow!) == false && runouts.MarksFailures)
            {
                throw _columns.Table.Refuse(row, $"specimen {Wording.Quote(test.Name)} has failed in row {lastRow!.Number} already.");
            }

            test.Stages.Stages.Add(stage.Read(row, stage.Cycles.ReadLife(row, out var isLowerBound)));
            test.Runout = isLowerBound || stage.Cycles.ReachesLimit(test.Stages.Stages[^1].Cycles)
                || (runouts.Said(row) ?? runouts.MarksFailures);
            if (!test.Runout && runouts.Said(row) is null)
            {
                runouts.RefuseUnderRunoutTitle(row);
            }

            lastRow = row;
        }

        stage.Stresses.End();
        if (_tests.Items.All(item => item.Stages.Stages.Count == 1))
        {
            _columns.Table.Options.Note(
                $"Warning: {_tests.Source} has one stage for each specimen. For lives under a spectrum give --spectrum.");
        }
    }

    private BacktestSpecimen Begin(Row row)
    {
        var name = _names is null ? "" : row[_names.Index].Text;
        var test = new BacktestSpecimen { Name = name.Length > 0 ? name : $"row {row.Number}" };
        _tests.Add(test, row.Number);
        return test;
    }
}
