using FatigueGrpc.Cli.Figures;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Output;

/// <summary>What a command found, in one form from which the terminal, JSON, CSV, the plot and the report are all made.</summary>
/// <param name="Title">What was asked, to head the report.</param>
/// <param name="Headline">The answer in a sentence.</param>
/// <param name="WriteJson">Writes what <c>--json</c> prints.</param>
internal sealed record Answer(string Title, string Headline, Action<TextWriter> WriteJson)
{
    public Answer(string title, string headline, IMessage response)
        : this(title, headline, writer => Json.Write(response, writer))
    {
    }

    /// <summary>Sentences under the headline.</summary>
    public IReadOnlyList<string> Details { get; init; } = [];

    /// <summary>The tables. The first is the main one, which <c>--csv</c> writes.</summary>
    public IReadOnlyList<Table> Tables { get; init; } = [];

    /// <summary>Tables too long for a terminal, and those that repeat the input.</summary>
    public IReadOnlyList<Table> ReportTables { get; init; } = [];

    /// <summary>The main table, where it is not the first that people see.</summary>
    public Table? CsvTable { get; init; }

    /// <summary>The figures, main one first. They cost further calls, so they are made only as they are read.</summary>
    public IAsyncEnumerable<Figure> Figures { get; init; } = AsyncEnumerable.Empty<Figure>();

    public void Show(Terminal terminal)
    {
        terminal.Headline(Headline);
        foreach (var detail in Details)
        {
            terminal.Paragraph(detail);
        }

        foreach (var table in Tables)
        {
            terminal.Show(table);
        }
    }
}
