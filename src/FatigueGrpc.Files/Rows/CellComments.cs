using System.IO.Compression;
using System.Xml;
using System.Xml.Linq;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Rows;

/// <summary>The comments on the cells of an xlsx file, which the workbook library does not read.</summary>
internal static class CellComments
{
    private const int MostBytes = 10_000_000;

    /// <summary>The cells, on any sheet, whose comment may say that a test did not break.</summary>
    public static List<(string Cell, long Row)> AboutRunouts(ZipArchive workbook) =>
    [
        .. from entry in workbook.Entries
           where entry.FullName.StartsWith("xl/comments", StringComparison.OrdinalIgnoreCase)
               && entry.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase) && entry.Length <= MostBytes
           from comment in Read(entry)
           where OutcomeWords.MayMeanRunout(new Cell(comment.Value))
           let cell = comment.Attribute("ref")?.Value ?? ""
           select (cell, long.TryParse(string.Concat(cell.Where(char.IsAsciiDigit)), out var row) ? row : 0),
    ];

    private static IEnumerable<XElement> Read(ZipArchiveEntry entry)
    {
        using var part = entry.Open();
        using var xml = XmlReader.Create(part, new() { DtdProcessing = DtdProcessing.Prohibit, MaxCharactersInDocument = MostBytes });
        return XDocument.Load(xml).Root!.Elements().Elements().Where(element => element.Name.LocalName == "comment");
    }
}
