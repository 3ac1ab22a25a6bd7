using System.IO.Compression;
using System.Xml.Linq;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Writes a minimal xlsx file. A cell is a number, a formatted number, text, an error such as #DIV/0!, or null.</summary>
internal static class Workbook
{
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private static readonly XNamespace Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Write(params Sheet[] sheets)
    {
        var parts = new Dictionary<string, XElement>
        {
            ["_rels/.rels"] = new(Package + "Relationships", Relationship(0, "officeDocument", "xl/workbook.xml")),
            ["xl/_rels/workbook.xml.rels"] =
                new(Package + "Relationships", sheets.Select((_, i) => Relationship(i, "worksheet", $"worksheets/sheet{i}.xml"))),
            ["xl/workbook.xml"] = new(Main + "workbook", new XElement(Main + "sheets", sheets.Select(Listing))),
        };
        List<string> formats =
            [.. sheets.SelectMany(sheet => sheet.Rows).SelectMany(row => row).OfType<Formatted>().Select(cell => cell.Format)];
        if (formats.Count > 0)
        {
            parts["xl/_rels/workbook.xml.rels"].Add(Relationship(sheets.Length, "styles", "styles.xml"));
            parts["xl/styles.xml"] = Styles(formats);
        }

        foreach (var (index, sheet) in sheets.Index())
        {
            parts[$"xl/worksheets/sheet{index}.xml"] = Content(sheet, formats);
        }

        using var file = new MemoryStream();
        using (var zip = new ZipArchive(file, ZipArchiveMode.Create))
        {
            foreach (var (name, xml) in parts)
            {
                using var part = zip.CreateEntry(name).Open();
                xml.Save(part);
            }
        }

        return file.ToArray();
    }

    private static XElement Relationship(int id, string type, string target) => new(
        Package + "Relationship",
        new XAttribute("Id", $"rId{id}"), new XAttribute("Type", $"{Office}/{type}"), new XAttribute("Target", target));

    private static XElement Listing(Sheet sheet, int index) => new(
        Main + "sheet",
        new XAttribute("name", sheet.Name), new XAttribute("sheetId", index + 1), new XAttribute(Office + "id", $"rId{index}"));

    private static XElement Styles(List<string> formats) => new(
        Main + "styleSheet",
        new XElement(Main + "numFmts", formats.Select(
            (code, i) => new XElement(Main + "numFmt", new XAttribute("numFmtId", 164 + i), new XAttribute("formatCode", code)))),
        new XElement(Main + "cellXfs", formats.Select((_, i) => 164 + i).Prepend(0).Select(
            id => new XElement(Main + "xf", new XAttribute("numFmtId", id), new XAttribute("applyNumberFormat", 1)))));

    private static XElement Content(Sheet sheet, List<string> formats)
    {
        var rows = sheet.Rows.Select((cells, row) => new XElement(
            Main + "row",
            new XAttribute("r", row + 1),
            sheet.HiddenRow == row + 1 ? new XAttribute("hidden", 1) : null,
            cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}", formats)))).ToList();
        if (sheet.HasStrayCells)
        {
            rows[0].Add(Cell("x", "XFD1", formats));
            rows.Add(new XElement(Main + "row", new XAttribute("r", 1_048_576), Cell(1, "A1048576", formats)));
        }

        var merged = sheet.Merged is null
            ? null
            : new XElement(Main + "mergeCells", new XElement(Main + "mergeCell", new XAttribute("ref", sheet.Merged)));
        return new XElement(Main + "worksheet", new XElement(Main + "sheetData", rows), merged);
    }

    private static XElement? Cell(object? value, string place, List<string> formats) => value switch
    {
        null => null,
        string and ['#', ..] => new(Main + "c", new XAttribute("r", place), new XAttribute("t", "e"), new XElement(Main + "v", value)),
        string => new(Main + "c", new XAttribute("r", place), new XAttribute("t", "str"), new XElement(Main + "v", value)),
        Formatted cell => new(
            Main + "c", new XAttribute("r", place), new XAttribute("s", formats.IndexOf(cell.Format) + 1),
            new XElement(Main + "v", cell.Value)),
        _ => new(Main + "c", new XAttribute("r", place), new XElement(Main + "v", value)),
    };

    public sealed record Sheet(string Name, object?[][] Rows, string? Merged = null, int HiddenRow = 0, bool HasStrayCells = false);

    public sealed record Formatted(double Value, string Format);
}
