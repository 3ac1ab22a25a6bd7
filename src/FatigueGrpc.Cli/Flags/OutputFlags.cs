using System.CommandLine;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Reports;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The forms in which an answer is wanted.</summary>
internal sealed class OutputFlags
{
    private readonly Option<string> csv = Flag.Text("--csv", "FILE", "Write the main table, with every digit.");
    private readonly Option<string> plot = Flag.Text("--plot", "FILE", "Write the main figure as SVG.");
    private readonly Option<string> report = Flag.Text("--report", "FILE", "Write one HTML page with the figures, tables and warnings.");

    public Option<bool> Json { get; } = Flag.Switch("--json", "Print the response as JSON, and nothing else.");

    public Option[] ForTables => [Json, csv];

    public Option[] All => [Json, csv, plot, report];

    public bool WantsFigures(Session session) => session.Has(plot) || session.Has(report);

    /// <summary>Refuses files that cannot be written, these and the command's own, before the work begins.</summary>
    public void Check(Session session, string?[] inputs, params string?[] otherOutputs)
    {
        if (session.Get(plot) is { } path && Path.GetExtension(path).ToUpperInvariant() is ".PNG" or ".PDF" or ".JPG" or ".JPEG")
        {
            throw new BadInputException($"--plot writes SVG. Name the file {Path.ChangeExtension(path, "svg")}.");
        }

        if (session.Get(report) is { } page
            && Path.GetExtension(page).ToUpperInvariant() is ".PDF" or ".PNG" or ".JPG" or ".JPEG" or ".SVG" or ".DOCX" or ".XLSX")
        {
            throw new BadInputException(
                $"--report writes HTML. Name the file {Path.ChangeExtension(page, "html")}; a browser prints it to PDF.");
        }

        OutputFile.Check(new[] { csv, plot, report }.Select(session.Get).Concat(otherOutputs).OfType<string>(), inputs.OfType<string>());
    }

    /// <summary>Writes the files first, so that they are there even if nobody reads standard output to its end.</summary>
    public async Task DeliverAsync(Session session, Answer answer)
    {
        var wanted = session.Has(report) ? int.MaxValue : session.Has(plot) ? 1 : 0;
        List<Figure> figures = wanted == 0 ? [] : await answer.Figures.Take(wanted).ToListAsync(session.Cancellation);
        Write(session, csv, file => CsvTable.Write(answer.CsvTable ?? answer.Tables[0], file));
        Write(session, report, file => new HtmlReport(answer, figures, session.Provenance).Write(file));
        Write(session, plot, file => file.WriteLine(figures[0].ToSvg("figure")));
        if (session.Get(Json))
        {
            answer.WriteJson(session.Terminal.Output);
        }
        else
        {
            answer.Show(session.Terminal);
        }
    }

    public static void Write(Session session, Option<string> flag, Action<TextWriter> write)
    {
        if (session.Get(flag) is { } path)
        {
            OutputFile.Write(path, write);
            session.Terminal.Note($"Wrote {path}");
        }
    }
}
