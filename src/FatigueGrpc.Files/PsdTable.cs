using System.Text.RegularExpressions;
using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>A point of a one-sided power spectral density.</summary>
internal readonly record struct PsdPoint(double FrequencyHz, double PsdMpa2PerHz);

/// <summary>Reads a power spectral density of stress: a frequency and a density in each row.</summary>
internal static partial class PsdTable
{
    public static bool MayBe(IReadOnlyList<Column> header) => header.Any(IsDensity) && header.Any(column => column.Role == Role.Frequency);

    public static StressPsd ToMessage(this FileRows<PsdPoint> points) => new()
    {
        FrequencyHz = { points.Items.Select(point => point.FrequencyHz) },
        PsdMpa2PerHz = { points.Items.Select(point => point.PsdMpa2PerHz) },
    };

    public static FileRows<PsdPoint> Read(string path, ReadOptions options)
    {
        using var file = InputFile.Open(path, options);
        using var table = new Table(file, options, MayBe);
        return Read(table);
    }

    public static FileRows<PsdPoint> Read(Table table)
    {
        var columns = new ColumnReader(table);
        var (frequencyColumn, densityColumn) = FindColumns(columns);
        var frequency = columns.Numbers(frequencyColumn with { Role = Role.Frequency }, "the frequency");
        var density = columns.Numbers(
            densityColumn with { Role = Role.Psd }, Role.Psd.Meaning(), ConversionOf(densityColumn, frequency, table));
        var points = new FileRows<PsdPoint>(table.Source);
        foreach (var row in columns.Rows())
        {
            var point = new PsdPoint(frequency.Required(row), density.Required(row));
            Check(table, row, point, points.Items);
            points.Add(point, row.Number);
        }

        if (points.Items is not [var first, .., var last])
        {
            throw new BadInputException($"{table.Source} has only one point, and a spectrum needs at least two.");
        }

        table.Options.Note($"{table.Source}: {Wording.Count(points.Items.Count, "point")} of a one-sided spectrum: "
            + $"{Wording.Span(first.FrequencyHz, last.FrequencyHz)} Hz; "
            + $"highest density {Wording.Number(points.Items.Max(point => point.PsdMpa2PerHz))} MPa²/Hz.");
        return points;
    }

    private static bool IsDensity(Column column) => column.Role == Role.Psd
        || (!column.IsAssigned
            && (column.Heading.Terms.HasFlag(Terms.Density) || SquaredUnit().IsMatch(NumberText.Fold(column.Heading.Text))));

    private static (Column Frequency, Column Density) FindColumns(ColumnReader columns)
    {
        var all = columns.Table.Columns;
        var densities = all.Where(IsDensity).ToList();
        var frequency = all.Where(column => column.Role == Role.Frequency && !IsDensity(column)).MaxBy(column => column.IsAssigned)
            ?? (all is [{ Heading.Name: "" or "f" or "F" } first, _] ? first : throw columns.Missing(Role.Frequency, "the frequency"));
        var density = densities.Find(column => column.IsAssigned) ?? (densities is [var only] ? only : null)
            ?? (all is [_, _] && all[1 - frequency.Index] is { Heading.Name: "" or "G" or "S" } other ? other : null)
            ?? throw columns.Missing(Role.Psd, "the spectral density, or has several");
        return (frequency, density);
    }

    // The unit is the square of a load's unit, per hertz or per rad/s.
    private static Conversion ConversionOf(Column column, NumberColumn frequency, Table table)
    {
        var written = SquaredUnit().Match(NumberText.Fold($"{column.Heading.Text} {column.Heading.Unit}")).Groups;
        var isAngular = written["per"].Value.Contains("rad", StringComparison.OrdinalIgnoreCase);
        if (!written["unit"].Success && (column.Heading.Unit is not ("" or "-") || frequency.Conversion.Times != 1))
        {
            throw new BadInputException($"{table.Source}: the unit of {column.Label} is not clear. "
                + "It must be the square of a stress per hertz: end its heading with (MPa^2/Hz), and convert it if need be.");
        }

        var name = written["unit"].Value.Trim('(', ')');
        if (name.Length > 0 && LoadUnit.FindAny(name) is null)
        {
            throw new BadInputException($"{table.Source}: {column.Label} is a spectrum of {Wording.Quote(name)}, and not of a stress. "
                + "Multiply it by the squared transfer function, to give MPa²/Hz.");
        }

        var root = new Column(column.Index, new Heading(column.Heading.Text, "", name, column.Heading.Terms & Terms.Strain, 0));
        var load = Conversion.OfLoad(root, table.Source, table.Options with { AnyUnit = false });
        var times = load.Times * load.Times * (isAngular ? 2 * Math.PI : 1);
        return new Conversion(
            $"{load.Words}, squared, per {(isAngular ? "rad/s" : "Hz")}", times, load.Over * load.Over)
        { Unit = "MPa²/Hz" };
    }

    private static void Check(Table table, Row row, PsdPoint point, IReadOnlyList<PsdPoint> before)
    {
        if (point.FrequencyHz < 0)
        {
            throw table.Refuse(
                row, "the frequency is negative. Give a one-sided spectrum: the positive frequencies, with the density doubled.");
        }

        if (point.PsdMpa2PerHz < 0)
        {
            throw table.Refuse(row, $"the density is {point.PsdMpa2PerHz:G6}, and cannot be negative. Convert decibels to MPa²/Hz.");
        }

        if (before is [.., var last] && point.FrequencyHz < last.FrequencyHz)
        {
            throw table.Refuse(
                row, $"the frequency falls from {last.FrequencyHz:G6} to {point.FrequencyHz:G6} Hz. Sort the rows by frequency.");
        }
    }

    [GeneratedRegex(@"(?<unit>\([^()]+\)|[^\s_\[(,]+?)(\^|\*\*)?2[ _]?(/|per)[ _]?\(?(?<per>hz|rad[/_](per_)?s)", RegexOptions.IgnoreCase)]
    private static partial Regex SquaredUnit();
}
