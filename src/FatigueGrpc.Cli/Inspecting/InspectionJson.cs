using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace FatigueGrpc.Cli.Inspecting;

/// <summary>An inspection for programs. It follows proto3 JSON: names in camel case, and no field for what is absent.</summary>
internal static class InspectionJson
{
    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Encoder = JavaScriptEncoder.Create(System.Text.Unicode.UnicodeRanges.All),
    };

    public static void Write(Inspection found, IEnumerable<string> notes, IEnumerable<string> warnings, TextWriter writer)
    {
        var isSignal = found.Channels.Count > 0;
        var document = new
        {
            File = found.Source,
            Kind = Inspection.NameOf(found.Kind),
            found.Format,
            found.Separator,
            found.HeaderRow,
            found.UnitsRow,
            found.Columns,
            Count = isSignal ? (long?)null : found.Count,
            FirstRows = isSignal ? null : found.FirstRows.Select(each => each.Fields.Prepend(new Field("row", each.Row))
                .ToDictionary(field => CamelCase(field.Name), field => field.Value)),
            Extremes = isSignal ? null
                : found.Extremes.ToDictionary(each => CamelCase(each.Key), each => new { each.Value.Lowest, each.Value.Highest }),
            Channels = isSignal ? found.Channels.Select(Channel) : null,
            Notes = notes,
            Warnings = warnings,
            Error = found.Problem,
        };
        writer.WriteLine(JsonSerializer.Serialize(document, Style));
    }

    private static object Channel(InspectedChannel each) => new
    {
        each.Channel.Number,
        each.Channel.Name,
        each.Channel.FileUnit,
        each.Channel.Unit,
        Samples = each.Channel.SamplesRead,
        each.Channel.SampleRateHz,
        each.Channel.DurationSeconds,
        Lowest = each.Channel.SamplesRead > 0 ? each.Channel.Minimum : (double?)null,
        Highest = each.Channel.SamplesRead > 0 ? each.Channel.Maximum : (double?)null,
        each.FirstSamples,
        Error = each.Channel.Problem,
    };

    private static string CamelCase(string name) =>
        string.Concat(name.Split('_').Select((word, index) => index == 0 ? word : char.ToUpperInvariant(word[0]) + word[1..]));
}
