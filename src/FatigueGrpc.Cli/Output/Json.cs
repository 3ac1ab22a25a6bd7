using Google.Protobuf;

namespace FatigueGrpc.Cli.Output;

internal static class Json
{
    private static readonly JsonFormatter Indented = new(JsonFormatter.Settings.Default.WithIndentation());

    public static void Write(IMessage message, TextWriter writer) => writer.WriteLine(Indented.Format(message));

    public static void WriteOnOneLine(IMessage message, TextWriter writer) => writer.WriteLine(JsonFormatter.Default.Format(message));

    /// <summary>Writes a message that is not empty, with a list field that may be too long to hold in memory.</summary>
    public static void Write(IMessage message, string listName, IEnumerable<IMessage> items, TextWriter writer)
    {
        writer.Write($"{{\n  \"{listName}\": [");
        var separator = "\n    ";
        foreach (var item in items)
        {
            writer.Write(separator);
            JsonFormatter.Default.Format(item, writer);
            separator = ",\n    ";
        }

        writer.Write("\n  ],");
        writer.WriteLine(Indented.Format(message)[1..]);
    }
}
