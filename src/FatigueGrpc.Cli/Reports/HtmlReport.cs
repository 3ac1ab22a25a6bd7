using System.Net;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli.Reports;

/// <summary>One page that needs nothing else: no scripts, no links, the figures inline.</summary>
internal sealed class HtmlReport(Answer answer, IReadOnlyList<Figure> figures, Provenance provenance)
{
    private const int MaxRows = 2_000;

    public void Write(TextWriter page)
    {
        WriteHead(page);
        page.WriteLine($"<h1>{Text(answer.Title)}</h1>");
        page.WriteLine($"<p class=\"headline\">{Text(answer.Headline)}</p>");
        page.WriteLine(string.Concat(answer.Details.Select(detail => $"<p>{Text(detail)}</p>")));
        WriteList(page, "Warnings", "warnings", provenance.Warnings);
        for (var i = 0; i < figures.Count; i++)
        {
            page.WriteLine($"<figure>{figures[i].ToSvg($"figure{i}")}<figcaption>{Text(figures[i].Caption)}</figcaption></figure>");
        }

        foreach (var table in answer.Tables.Concat(answer.ReportTables).Where(table => table.IsShown))
        {
            WriteTable(page, table);
        }

        WriteList(page, "Inputs", "inputs", provenance.Inputs);
        page.WriteLine(
            $"<footer>Made by fatigue {Text(Provenance.Version)} on {DateTime.UtcNow:yyyy-MM-dd} at {DateTime.UtcNow:HH:mm} UTC.");
        page.WriteLine("A prediction does not replace a qualification test.</footer>\n</body>\n</html>");
    }

    private void WriteHead(TextWriter page)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        page.WriteLine($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{Text(answer.Title)}</title>
            <style>
            {style.ReadToEnd()}</style>
            </head>
            <body>
            """);
    }

    private static void WriteList(TextWriter page, string heading, string style, List<string> items)
    {
        if (items.Count > 0)
        {
            var list = string.Concat(items.Select(item => $"<li>{Text(item)}</li>\n"));
            page.WriteLine($"<section class=\"{style}\"><h2>{heading}</h2><ul>\n{list}</ul></section>");
        }
    }

    private static void WriteTable(TextWriter page, Table table)
    {
        var widths = table.ShownWidths(MaxRows);
        var shown = Enumerable.Range(0, widths.Length).Where(i => widths[i] > 0).ToArray();
        page.WriteLine($"<h2>{Text(table.Title)}</h2>\n<div class=\"table\"><table>");
        page.WriteLine($"<thead><tr>{string.Concat(shown.Select(i => Heading(table.Columns[i])))}</tr></thead>\n<tbody>");
        foreach (var row in table.Rows.Take(MaxRows))
        {
            page.WriteLine($"<tr>{string.Concat(shown.Select(i => $"<td{Class(table.Columns[i])}>{Text(row[i].Shown)}</td>"))}</tr>");
        }

        page.WriteLine("</tbody></table></div>");
        if (table.Rows.Skip(MaxRows).Any())
        {
            page.WriteLine($"<p>Only the first {Format.Count(MaxRows, "row")} are shown.</p>");
        }
    }

    private static string Heading(Column column) =>
        $"<th scope=\"col\"{Class(column)}>{Text(column.Heading!)}<small>{Text(column.Unit)}</small></th>";

    private static string Class(Column column) => column.IsNumber ? " class=\"number\"" : "";

    private static string Text(string text) => WebUtility.HtmlEncode(PlainText.Inert(text));
}
