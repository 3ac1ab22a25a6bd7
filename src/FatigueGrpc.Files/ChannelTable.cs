using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files;

/// <summary>One channel's own settings. Null means that the setting of the whole run applies.</summary>
/// <param name="Channel">A channel's name or number, or a pattern.</param>
internal sealed record ChannelSettings(string Channel)
{
    /// <summary>As written: a file, a stored material or a built-in curve.</summary>
    public string? Material { get; init; }

    public double? ScaleMpa { get; init; }

    public double? OffsetMpa { get; init; }

    public double? Scf { get; init; }

    public double? ThicknessMm { get; init; }

    public double? SafetyFactor { get; init; }

    public double? Dff { get; init; }
}

/// <summary>Reads a table that gives channels their own material, scale and factors.</summary>
internal static partial class ChannelTable
{
    private const string Names = "channel, material, scale, offset, scf, thickness, safety_factor and dff";

    public static bool MayBe(IReadOnlyList<Column> header) => header.Any(column => Channel().IsMatch(NamedColumns.KeyOf(column)));

    public static bool HasSettings(IReadOnlyList<Column> header) => MayBe(header)
        && header.Select(NamedColumns.KeyOf)
            .Any(key => new[] { Material(), Scale(), Scf(), SafetyFactor(), Dff() }.Any(name => name.IsMatch(key)));

    public static FileRows<ChannelSettings> Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        using var table = new Table(file, options, MayBe, needsNumbers: false);
        return Read(table);
    }

    public static FileRows<ChannelSettings> Read(Table table)
    {
        static double? Megapascals(string unit) => unit is "mpa" or "n/mm2" || unit.StartsWith("mpa/", StringComparison.Ordinal) ? 1 : null;
        var columns = new NamedColumns(table);
        var channel = columns.Text(Channel(), "the channel") ?? throw new BadInputException(
            $"{table.Source} has no column \"channel\". A table of channels may have the columns {Names}.");
        var material = columns.Text(Material(), "the material");
        var scale = columns.Numbers(Scale(), "the scale", Megapascals);
        var offset = columns.Numbers(Offset(), "the offset", Megapascals);
        var scf = columns.Numbers(Scf(), "the stress concentration factor", _ => null);
        var thickness = columns.Numbers(
            Thickness(), "the thickness", unit => unit switch { "mm" => 1, "cm" => 10, "m" => 1000, "in" or "inch" => 25.4, _ => null });
        var safety = columns.Numbers(SafetyFactor(), "the safety factor", _ => null);
        var dff = columns.Numbers(Dff(), "the design fatigue factor", _ => null);
        var channels = new FileRows<ChannelSettings>(table.Source);
        var seen = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var row in columns.Rows(Names, allowsOthers: false))
        {
            var name = row[channel.Index].Text;
            if (name.Length == 0 || !seen.Add(name))
            {
                throw table.Refuse(
                    row, name.Length == 0 ? "the channel has no name. Fill it in." : $"{Wording.Quote(name)} is listed twice. Keep one.");
            }

            var settings = new ChannelSettings(name)
            {
                Material = material is null || NumberColumn.IsBlank(row[material.Index]) ? null : row[material.Index].Text,
                ScaleMpa = scale?.Optional(row),
                OffsetMpa = offset?.Optional(row),
                Scf = scf?.Optional(row),
                ThicknessMm = thickness?.Optional(row),
                SafetyFactor = safety?.Optional(row),
                Dff = dff?.Optional(row),
            };
            channels.Add(settings, row.Number);
        }

        return channels;
    }

    [GeneratedRegex("^((channel|column|gauge|gage|sensor)(name)?|name|kanal)$")]
    private static partial Regex Channel();

    [GeneratedRegex("^(material|curve|sncurve|werkstoff)$")]
    private static partial Regex Material();

    [GeneratedRegex("^scale(factor)?(?<unit>mpa)?$")]
    private static partial Regex Scale();

    [GeneratedRegex("^offset(?<unit>mpa)?$")]
    private static partial Regex Offset();

    [GeneratedRegex("^(scf|kt|stressconcentration(factor)?)$")]
    private static partial Regex Scf();

    [GeneratedRegex("^(thickness|t|dicke)(?<unit>mm|cm|m|in)?$")]
    private static partial Regex Thickness();

    [GeneratedRegex("^((partial)?safetyfactor|gamma(mf)?|γ(mf)?)$")]
    private static partial Regex SafetyFactor();

    [GeneratedRegex("^(dff|designfatiguefactor)$")]
    private static partial Regex Dff();
}
