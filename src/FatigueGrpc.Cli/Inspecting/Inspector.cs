using FatigueGrpc.Files;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Signals;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Inspecting;

/// <summary>Reads a whole file with the reader that a command would use for it, and keeps what that reader made of it.</summary>
internal sealed class Inspector(string path, ReadOptions options)
{
    private Stream? _spool;

    public Inspection Inspect(TableKind? wanted)
    {
        using var spool = _spool = path == "-" ? Spool(options.StandardInput!) : null;
        var kind = wanted ?? Guess();
        var hasChannel = new ColumnChoices(options).Channel is not null;
        var chosen = kind != TableKind.Signal ? options with { CyclesOptional = kind == TableKind.Tests }
            : options with { Columns = hasChannel ? options.Columns : [.. options.Columns, "*"], AnyUnit = true };
        using var file = Open(chosen);
        if (kind == TableKind.Signal && SignalFile.OpenBinary(file, chosen) is { } recording)
        {
            using (recording)
            {
                return Try(new Inspection(recording.Source, kind, recording.FormatName), found => ReadSignal(recording, found));
            }
        }

        using var table = new Table(
            file, chosen, HeaderOf(kind, chosen), needsNumbers: kind is not (TableKind.LoadCases or TableKind.Channels));
        var inspection = new Inspection(table.Source, kind, table.Separator is null ? "Excel workbook" : "text")
        {
            Separator = table.Columns.Count > 1 ? NameOf(table.Separator) : null,
            HeaderRow = table.Header.Names?.Number,
            UnitsRow = table.Header.UnitsRow?.Number,
        };
        Try(inspection, found => Read(table, found));
        inspection.Columns.AddRange(table.Columns.Select(column => Describe(column, table, inspection)).OfType<InspectedColumn>());
        return inspection;
    }

    // The file is opened twice: once to tell its kind, and once to read it as that.
    private static FileStream Spool(Stream input)
    {
        var copy = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        input.CopyTo(copy);
        return copy;
    }

    private static Inspection Try(Inspection inspection, Action<Inspection> read)
    {
        try
        {
            read(inspection);
        }
        catch (BadInputException error)
        {
            inspection.Problem = error.Message;
        }

        return inspection;
    }

    private static Func<IReadOnlyList<Column>, bool> HeaderOf(TableKind kind, ReadOptions options) => kind switch
    {
        TableKind.Tests or TableKind.Backtest => StageFile.MayBe,
        TableKind.Signal => header => TableSignal.MayBe(header, options),
        TableKind.Psd => PsdTable.MayBe,
        TableKind.TensileTests => TensileTable.MayBe,
        TableKind.LoadCases => LoadCaseTable.MayBe,
        TableKind.Channels => ChannelTable.MayBe,
        _ => header => LoadFile.IsHeader(header, options),
    };

    private static string? NameOf(char? separator) => separator switch
    {
        null => null,
        ',' => "comma",
        ';' => "semicolon",
        '\t' => "tab",
        ' ' => "space",
        _ => "pipe",
    };

    private static InspectedColumn? Describe(Column column, Table table, Inspection inspection)
    {
        if (table.Uses.Find(each => each.Column.Index == column.Index) is not { } use)
        {
            // A refusal may come before the reader has taken the column.
            var intended = inspection.Problem is null || column.Role is Role.None or Role.Ignored
                ? null
                : $"not reached; seems to be {column.Role.Meaning()}";
            return column.Heading.Text.Length > 0 || table.Header.Names is null
                ? new(column.Index + 1, column.Heading.Text, column.Heading.Unit, null, intended, null)
                : null;
        }

        var isChannel = inspection.Channels.Exists(each => each.Channel.Number == column.Index + 1);
        var role = isChannel ? "channel" : use.Column.Role is Role.None or Role.Number ? "other" : use.Column.Role.Word();
        return new(column.Index + 1, column.Heading.Text, use.Column.Heading.Unit, role, use.Meaning, use.Conversion?.Apply(1));
    }

    private static void Read(Table table, Inspection found)
    {
        switch (found.Kind)
        {
            case TableKind.Tests:
                found.Add(TestTable.Read(table), FieldsOf);
                break;
            case TableKind.Stages:
                found.Add(new StageFile(table).Stages, FieldsOf);
                break;
            case TableKind.Histogram:
                found.Add(new HistogramFile(table).Bins, FieldsOf);
                break;
            case TableKind.Psd:
                found.Add(
                    PsdTable.Read(table), point => [new("frequency_hz", point.FrequencyHz), new("psd_mpa2_per_hz", point.PsdMpa2PerHz)]);
                break;
            case TableKind.TensileTests:
                found.Add(TensileTable.Read(table), FieldsOf);
                break;
            case TableKind.LoadCases:
                found.Add(LoadCaseTable.Read(table), each => FieldsOf(each).Where(field => field.Value is not false));
                break;
            case TableKind.Channels:
                found.Add(ChannelTable.Read(table), FieldsOf);
                break;
            case TableKind.Backtest:
                ReadBacktest(BacktestTable.Read(table, spectrumPath: null).Tests, found);
                break;
            default:
                MatrixGrid.RefuseUnnamed(table);
                ReadSignal(new TableSignal(table), found);
                break;
        }
    }

    private static void ReadBacktest(FileRows<BacktestSpecimen> tests, Inspection found)
    {
        foreach (var (test, row) in tests.Items.Zip(tests.Rows))
        {
            Field[] own = [.. FieldsOf(test).Select(field => field.Name == "cycles" ? field with { Name = "life_cycles" } : field)];
            foreach (var stage in (test.Stages ?? test.RepeatedStages).Stages)
            {
                found.Add(row, [.. own, .. FieldsOf(stage)]);
            }
        }
    }

    private static void ReadSignal(SignalFile signal, Inspection found)
    {
        var firstSamples = signal.Channels.Select(_ => new List<double>()).ToList();
        found.Channels.AddRange(signal.Channels.Zip(firstSamples, (channel, first) => new InspectedChannel(channel, first)));
        while (signal.ReadBlock())
        {
            foreach (var (channel, first) in signal.Channels.Zip(firstSamples))
            {
                first.AddRange(channel.Samples.Span[..Math.Min(channel.Samples.Length, Inspection.RowsShown - first.Count)]);
            }
        }

        found.Problem = signal.Channels.All(channel => channel.Problem is not null) ? signal.Channels[0].Problem : null;
    }

    private static IEnumerable<Field> FieldsOf(IMessage message) => message.Descriptor.Fields.InDeclarationOrder()
        .Where(field => !field.IsRepeated && (!field.HasPresence || field.Accessor.HasValue(message)))
        .Select(field => new Field(field.Name, field.Accessor.GetValue(message)))
        .Where(field => field.Value is double or bool or string { Length: > 0 });

    private static IEnumerable<Field> FieldsOf(ChannelSettings settings) => new (string Name, object? Value)[]
    {
        ("channel", settings.Channel), ("material", settings.Material), ("scale_mpa", settings.ScaleMpa),
        ("offset_mpa", settings.OffsetMpa),
        ("scf", settings.Scf), ("thickness_mm", settings.ThicknessMm), ("safety_factor", settings.SafetyFactor), ("dff", settings.Dff),
    }.Where(field => field.Value is not null).Select(field => new Field(field.Name, field.Value!));

    private InputFile Open(ReadOptions chosen)
    {
        _spool?.Position = 0;
        return _spool is null ? InputFile.Open(path, chosen) : InputFile.Of(_spool, chosen with { FileName = "standard input" });
    }

    private TableKind Guess()
    {
        var quiet = options with { Note = _ => { } };
        using var file = Open(quiet);
        if (JsonFile.Is(file))
        {
            throw new BadInputException($"{file.Name} is JSON, and not a table or a signal. To see a material, run: fatigue curve {path}");
        }

        if (file.Format(quiet) is not (FileFormat.Text or FileFormat.Xlsx))
        {
            return TableKind.Signal;
        }

        using var table = new Table(file, quiet, header => TableKinds.IsHeader(header, quiet));
        return TableKinds.Guess(table);
    }
}
