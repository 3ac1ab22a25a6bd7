using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Checks;

/// <summary>
/// Watches the column that names each row's channel in a long-format log. Read as one signal, such a log jumps between its channels.
/// The second channel may begin anywhere, so every row is checked until one does.
/// </summary>
internal sealed partial class LongFormat(Table table, Column column, string first)
{
    private const int MostChannels = 64;

    public int ColumnIndex => column.Index;

    public static LongFormat? Find(ColumnReader columns)
    {
        var found = columns.Unused.FirstOrDefault(
            column => !columns.Table.Filter.ChoosesBy(column) && NamesChannels(column, columns.Sample))
            ?? columns.UnitColumns.FirstOrDefault()?.Column;
        return found is null ? null : new LongFormat(columns.Table, found, columns.Sample[0][found.Index].Text);
    }

    /// <summary>Warns, and returns true, if a row's cell names another channel than the first row's.</summary>
    public bool WarnsOf(ReadOnlySpan<char> name)
    {
        if (name.IsEmpty || name.SequenceEqual(first))
        {
            return false;
        }

        table.Warn($"{column.Label} seems to name each row's channel ({Wording.Quote(first)}, {Wording.Quote(name.ToString())}), "
            + $"but all rows are read as one signal. To read one channel give --where {Wording.Argument($"{column.Reference}={first}")}.");
        return true;
    }

    private static bool NamesChannels(Column column, List<Row> sample)
    {
        var cells = sample.ConvertAll(row => row[column.Index]);
        var distinct = cells.Distinct().ToList();
        if (distinct.Count > Math.Min(MostChannels, (cells.Count + 1) / 2) || distinct.Exists(cell => cell.IsEmpty))
        {
            return false;
        }

        if (ChannelHeading().IsMatch(column.Heading.Text))
        {
            return distinct.TrueForAll(cell => cell.IsWord || cell.Text.All(char.IsAsciiDigit));
        }

        // Under any other heading: names that take turns, unless they only label peaks and valleys, or numbers that do so at equal times.
        var turns = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second);
        var equalTimes = sample.Zip(sample.Skip(1)).Count(pair => pair.First[0] == pair.Second[0]);
        return 2 * turns > cells.Count && (distinct.TrueForAll(cell => cell.IsWord && !TurningPoint().IsMatch(cell.Text))
            || (column.Index > 0 && distinct.TrueForAll(cell => cell.Text.All(char.IsAsciiDigit))
                && (equalTimes == cells.Count - (cells.Count / distinct.Count) || AreScanned(cells, distinct))));
    }

    // A scanner reads its channels, such as 101 to 103, one after the other. Two low numbers may only tell peaks from valleys.
    private static bool AreScanned(List<Cell> cells, List<Cell> distinct) =>
        cells.Skip(distinct.Count).SequenceEqual(cells.SkipLast(distinct.Count)) && distinct[^1].Approximate > 2
        && distinct.Zip(distinct.Skip(1)).All(pair => pair.Second.Approximate - pair.First.Approximate == 1);

    [GeneratedRegex(
        @"^(channel|chan|ch|sensor|gauge|gage|tag|signal|variable|series|_?field|_?measurement|kanal|messstelle|canal|capteur)"
        + @"([ _-]?(id|name|no|nr|number)\.?)?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex ChannelHeading();

    [GeneratedRegex("^(peak|valley|trough|max(imum)?|min(imum)?|p|v|high|low|up|down)$", RegexOptions.IgnoreCase)]
    private static partial Regex TurningPoint();
}
