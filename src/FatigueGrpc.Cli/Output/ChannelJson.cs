using System.Text.Json;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Output;

/// <summary>One entry of <c>channels</c>: a name, and either the fields of a response or a problem.</summary>
internal sealed record ChannelJson(string Name, string Unit, IMessage? Response, string? Problem)
{
    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    /// <summary>One more list field, which may be too long to hold in memory.</summary>
    public (string Name, IEnumerable<IMessage> Items)? List { get; init; }

    public static void Write(IEnumerable<ChannelJson> channels, TextWriter writer)
    {
        writer.Write("{\n  \"channels\": [");
        foreach (var (index, channel) in channels.Index())
        {
            writer.Write(index == 0 ? "\n    {" : ",\n    {");
            channel.WriteFields(writer);
            writer.Write("\n    }");
        }

        writer.WriteLine("\n  ]\n}");
    }

    private void WriteFields(TextWriter writer)
    {
        writer.Write($"\n      \"name\": \"{JsonEncodedText.Encode(Name)}\"");
        writer.Write(Unit.Length > 0 ? $",\n      \"unit\": \"{JsonEncodedText.Encode(Unit)}\"" : "");
        writer.Write(Problem is null ? "" : $",\n      \"problem\": \"{JsonEncodedText.Encode(Problem)}\"");
        if (Response is not null && Indented.Format(Response)[1..^1].TrimEnd() is { Length: > 0 } fields)
        {
            writer.Write($",{fields.Replace("\n", "\n    ")}");
        }

        if (List is var (name, items))
        {
            writer.Write($",\n      \"{name}\": [");
            foreach (var (index, item) in items.Index())
            {
                writer.Write(index == 0 ? "\n        " : ",\n        ");
                JsonFormatter.Default.Format(item, writer);
            }

            writer.Write("\n      ]");
        }
    }
}
