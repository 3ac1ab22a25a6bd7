using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Inspecting;

/// <summary>An inspection for people.</summary>
internal static class InspectionText
{
    public static void Show(Inspection found, bool isGuessed, Terminal terminal)
    {
        terminal.Headline(found.Problem is null
            ? $"{found.Source} is read as {Contents(found)}."
            : $"{found.Source} is refused (read as: {Inspection.NameOf(found.Kind)}).");
        terminal.Paragraph(Layout(found));
        if (isGuessed && found.Kind is TableKind.Tests or TableKind.Stages)
        {
            terminal.Paragraph(found.Kind == TableKind.Tests
                ? "To see it as a load, give --as stages."
                : "To see it as tests, give --as tests.");
        }

        terminal.Show(Table.Of("Columns", found.Columns)
            .Number("number", "No.", column => column.Number)
            .Text("heading", "Heading", column => Short(column.Heading))
            .Text("unit", "Unit", column => Short(column.Unit))
            .Text("meaning", "Read as", column => column.Meaning ?? "not used"));
        terminal.Show(FirstRows(found));
        terminal.Show(Table.Of("Extremes", found.Extremes)
            .Text("field", "Field", field => field.Key)
            .Number("lowest", "Lowest", "", field => field.Value.Lowest, Wording.Number)
            .Number("highest", "Highest", "", field => field.Value.Highest, Wording.Number));
        terminal.Show(Channels(found));
        terminal.Show(Table.Of("First samples", found.Channels.Where(each => each.FirstSamples.Count > 0))
            .Text("channel", "Channel", each => Short(each.Channel.Name))
            .Text("samples", "Samples", each => string.Join("  ", each.FirstSamples.Select(Format.Parameter))));
        foreach (var problem in found.Channels.Select(each => each.Channel.Problem).OfType<string>().Where(text => text != found.Problem))
        {
            terminal.Paragraph(problem);
        }
    }

    private static string Short(string text) => text.Length > 40 ? $"{text[..37]}..." : text;

    private static string Contents(Inspection found) => found.Kind switch
    {
        TableKind.Signal => $"a signal of {Format.Count(found.Channels.Count, "channel")}",
        TableKind.Tests => Format.Count(found.Count, "constant-amplitude test"),
        TableKind.Stages => $"a load of {Format.Count(found.Count, "stage")}",
        TableKind.Histogram => $"a histogram of {Format.Count(found.Count, "bin")}",
        TableKind.Psd => $"a power spectral density of {Format.Count(found.Count, "point")}",
        TableKind.Backtest => $"variable-amplitude tests with {Format.Count(found.Count, "stage")} in all",
        TableKind.TensileTests => Format.Count(found.Count, "tensile test"),
        TableKind.LoadCases => Format.Count(found.Count, "load case"),
        _ => $"the settings of {Format.Count(found.Count, "channel")}",
    };

    private static string Layout(Inspection found)
    {
        var format = found.Separator is null ? found.Format : $"{found.Separator}-separated {found.Format}";
        var header = found.HeaderRow is { } row ? $", with the header in row {row}" : found.Columns.Count > 0 ? ", without a header" : "";
        return $"Format: {format}{header}{(found.UnitsRow is { } units ? $" and the units in row {units}" : "")}.";
    }

    private static Table<(long Row, Field[] Fields)> FirstRows(Inspection found)
    {
        var table = Table.Of("First rows, as the service gets them", found.FirstRows)
            .Number("row", "Row", "", each => each.Row, Format.Count);
        foreach (var field in found.FirstRows.SelectMany(each => each.Fields).DistinctBy(field => field.Name))
        {
            object? ValueIn((long, Field[] Fields) row) => Array.Find(row.Fields, other => other.Name == field.Name).Value;
            _ = field.Value switch
            {
                double => table.Number(field.Name, field.Name, "", row => ValueIn(row) as double?, Wording.Number),
                bool => table.Flag(field.Name, field.Name, row => ValueIn(row) as bool?),
                _ => table.Text(field.Name, field.Name, row => Short(ValueIn(row) as string ?? "")),
            };
        }

        return table;
    }

    private static Table<SignalChannel> Channels(Inspection found) => Table
        .Of("Channels", found.Channels.Select(each => each.Channel))
        .Number("number", "No.", channel => channel.Number)
        .Text("name", "Name", channel => Short(channel.Name))
        .Text("file_unit", "Unit", channel => Short(channel.FileUnit))
        .Text("unit", "Read as", channel => channel.Unit == channel.FileUnit ? "" : Short(channel.Unit))
        .Number("samples", "Samples", "", channel => channel.SamplesRead, Format.Count)
        .Number("sample_rate_hz", "Rate", "Hz", channel => channel.SampleRateHz, Format.Parameter)
        .Number("lowest", "Lowest", "", channel => channel.SamplesRead > 0 ? channel.Minimum : null, Format.Parameter)
        .Number("highest", "Highest", "", channel => channel.SamplesRead > 0 ? channel.Maximum : null, Format.Parameter);
}
