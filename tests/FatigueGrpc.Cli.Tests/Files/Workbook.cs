using System.IO.Compression;
using System.Xml.Linq;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Writes the least that is an xlsx file. A cell is a number, text, an error such as #DIV/0!, or null.</summary>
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
        foreach (var (index, sheet) in sheets.Index())
        {
            parts[$"xl/worksheets/sheet{index}.xml"] = Content(sheet);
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

    private static XElement Content(Sheet sheet)
    {
        var rows = sheet.Rows.Select((cells, row) => new XElement(
            Main + "row", new XAttribute("r", row + 1), cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}"))));
        var merged = sheet.Merged is null
            ? null
            : new XElement(Main + "mergeCells", new XElement(Main + "mergeCell", new XAttribute("ref", sheet.Merged)));
        return new XElement(Main + "worksheet", new XElement(Main + "sheetData", rows), merged);
    }

    private static XElement? Cell(object? value, string place) => value switch
    {
        null => null,
        string and ['#', ..] => new(Main + "c", new XAttribute("r", place), new XAttribute("t", "e"), new XElement(Main + "v", value)),
        string => new(Main + "c", new XAttribute("r", place), new XAttribute("t", "str"), new XElement(Main + "v", value)),
        _ => new(Main + "c", new XAttribute("r", place), new XElement(Main + "v", value)),
    };

    public sealed record Sheet(string Name, object?[][] Rows, string? Merged = null);
}
