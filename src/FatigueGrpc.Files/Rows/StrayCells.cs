using System.IO.Compression;
using System.Xml;

namespace FatigueGrpc.Files.Rows;

/// <summary>
/// Copies an xlsx file without the cells that lie far outside its tables. The workbook library visits every cell up to the last row
/// and column, so one forgotten cell at XFD1 and one at A1048576 would make 17 billion.
/// </summary>
internal static class StrayCells
{
    private const int RowGap = 1000;
    private const int ColumnGap = 100;
    private const int MostStrayCells = 20;

    /// <summary>The copy, and the places, counted from 1, of the cells with a value that it lacks.</summary>
    public static (MemoryStream Workbook, List<(int Row, int Column)> Strays) Remove(Stream workbook)
    {
        var copy = new MemoryStream();
        List<(int Row, int Column)> strays = [];
        using var source = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var entry in source.Entries)
            {
                using var to = target.CreateEntry(entry.FullName, CompressionLevel.Fastest).Open();
                if (entry.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
                    && entry.FullName.EndsWith(".xml", StringComparison.OrdinalIgnoreCase))
                {
                    CopySheet(entry, to, strays);
                }
                else
                {
                    using var from = entry.Open();
                    from.CopyTo(to);
                }
            }
        }

        return (copy, strays);
    }

    /// <summary>A cell's name as a spreadsheet shows it.</summary>
    public static string NameOf((int Row, int Column) cell)
    {
        static string Letters(int column) => column == 0 ? "" : Letters((column - 1) / 26) + (char)('A' + ((column - 1) % 26));
        return $"{Letters(cell.Column)}{cell.Row}";
    }

    private static void CopySheet(ZipArchiveEntry entry, Stream to, List<(int Row, int Column)> strays)
    {
        SortedDictionary<int, int> rows = [], columns = [];
        foreach (var (_, row, column) in Nodes(entry).Where(node => IsValue(node.Xml)))
        {
            rows[row] = rows.GetValueOrDefault(row) + 1;
            columns[column] = columns.GetValueOrDefault(column) + 1;
        }

        var (lastRow, lastColumn) = (LastBeforeStrays(rows, RowGap), LastBeforeStrays(columns, ColumnGap));
        using var writer = XmlWriter.Create(to);
        int? skippedDepth = null;
        foreach (var (xml, row, column) in Nodes(entry))
        {
            var isOutside = xml is { NodeType: XmlNodeType.Element, LocalName: var name }
                && (name == "dimension" || (name == "row" && row > lastRow) || (name == "c" && column > lastColumn));
            skippedDepth ??= isOutside ? xml.Depth : null;
            if (skippedDepth is null)
            {
                CopyNode(xml, writer);
                continue;
            }

            if (IsValue(xml))
            {
                strays.Add((row, column));
            }

            skippedDepth = xml.Depth == skippedDepth && (xml.IsEmptyElement || xml.NodeType == XmlNodeType.EndElement)
                ? null
                : skippedDepth;
        }
    }

    private static bool IsValue(XmlReader xml) => xml is { NodeType: XmlNodeType.Element, LocalName: "v" or "is", IsEmptyElement: false };

    private static int LastBeforeStrays(SortedDictionary<int, int> cellsAt, int gap)
    {
        var (last, remaining) = (0, cellsAt.Values.Sum());
        foreach (var (place, cells) in cellsAt)
        {
            if (last > 0 && place - last > gap && remaining <= MostStrayCells)
            {
                break;
            }

            (last, remaining) = (place, remaining - cells);
        }

        return last;
    }

    // Each node with the row and column that it lies in. Rows and cells without a reference follow the one before.
    private static IEnumerable<(XmlReader Xml, int Row, int Column)> Nodes(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        using var xml = XmlReader.Create(stream);
        int row = 0, column = 0;
        while (xml.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                (row, column) = (int.TryParse(xml.GetAttribute("r"), out var number) ? number : row + 1, 0);
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r")?.TakeWhile(char.IsAsciiLetterUpper).Take(3)
                    .Aggregate(0, (sum, letter) => (26 * sum) + letter - '@')
                    ?? column + 1;
            }

            yield return (xml, row, column);
        }
    }

    private static void CopyNode(XmlReader xml, XmlWriter writer)
    {
        if (xml.NodeType == XmlNodeType.Element)
        {
            writer.WriteStartElement(xml.Prefix, xml.LocalName, xml.NamespaceURI);
            writer.WriteAttributes(xml, defattr: false);
        }

        if (xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement)
        {
            writer.WriteEndElement();
        }
        else if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.SignificantWhitespace)
        {
            writer.WriteString(xml.Value);
        }
    }
}
