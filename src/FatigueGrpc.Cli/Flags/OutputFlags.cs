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
    private readonly Option<string> plot = Flag.Text("--plot", "FILE", "Write the main figure, as SVG or, for a .png name, as PNG.");
    private readonly Option<string> figureFolder = Flag.Text("--figures", "FOLDER", "Write every figure there, both as SVG and as PNG.");
    private readonly Option<string> title = Flag.Text("--title", "TEXT", "The title of the main figure and of the report.");
    private readonly Option<string> report = Flag.Text("--report", "FILE", "Write one HTML page with the figures, tables and warnings.");

    public Option<bool> Json { get; } = Flag.Switch("--json", "Print the response as JSON, and nothing else.");

    public Option[] ForTables => [Json, csv];

    public Option[] All => [Json, csv, plot, report, figureFolder, title];

    public bool WantsFigures(Session session) => session.Has(plot) || session.Has(report) || session.Has(figureFolder);

    /// <summary>Refuses files that cannot be written, these and the command's own, before the work begins.</summary>
    public void Check(Session session, string?[] inputs, params string?[] otherOutputs)
    {
        if (session.Get(plot) is { } path && Path.GetExtension(path).ToUpperInvariant() is ".PDF" or ".JPG" or ".JPEG" or ".EPS" or ".TIF")
        {
            throw new BadInputException($"--plot writes SVG or PNG. Name the file {Path.ChangeExtension(path, "svg")}, or end it in .png.");
        }

        if (session.Has(title) && !WantsFigures(session))
        {
            throw new BadInputException("--title names a figure or a report. Give --plot, --figures or --report too.");
        }

        if (session.Get(figureFolder) is { } folder && (folder is "" or "-" || File.Exists(folder)))
        {
            throw new BadInputException($"--figures needs the name of a folder, and \"{folder}\" is not one.");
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
        var wanted = session.Has(report) || session.Has(figureFolder) ? int.MaxValue : session.Has(plot) ? 1 : 0;
        List<Figure> figures = wanted == 0 ? [] : await answer.Figures.Take(wanted).ToListAsync(session.Cancellation);
        if (session.Get(title) is { } text)
        {
            answer = answer with { Title = text.Length > 0 ? text : answer.Title };
            figures.Take(1).ToList().ForEach(main => main.Title = text);
        }

        Write(session, csv, file => CsvTable.Write(answer.CsvTable ?? answer.Tables[0], file));
        Write(session, report, file => new HtmlReport(answer, figures, session.Provenance).Write(file));
        WriteFigures(session, figures);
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

    private static void WriteFigure(Session session, Figure figure, string path)
    {
        if (Path.GetExtension(path).Equals(".png", StringComparison.OrdinalIgnoreCase))
        {
            OutputFile.WriteBytes(path, figure.ToPng());
        }
        else
        {
            OutputFile.Write(path, file => file.WriteLine(figure.ToSvg("figure")));
        }

        session.Terminal.Note($"Wrote {path}");
    }

    private void WriteFigures(Session session, List<Figure> figures)
    {
        if (figures.Count == 0 && (session.Has(plot) || session.Has(figureFolder)))
        {
            session.Warn("This answer has no figure, so none was written.");
            return;
        }

        if (session.Get(plot) is { } path)
        {
            WriteFigure(session, figures[0], path);
        }

        if (session.Get(figureFolder) is { } folder)
        {
            Directory.CreateDirectory(folder);
            foreach (var (index, figure) in figures.Index())
            {
                var stem = Path.Combine(folder, $"{session.Arguments.CommandResult.Command.Name}-{index + 1}");
                WriteFigure(session, figure, $"{stem}.svg");
                WriteFigure(session, figure, $"{stem}.png");
            }
        }
    }
}
