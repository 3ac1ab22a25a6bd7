using System.Text.Json;
using FatigueGrpc.Files;
using FatigueGrpc.Files.Checks;

namespace FatigueGrpc.Cli.Inspecting;

/// <summary>A column of a table. Its role is null if it is not read.</summary>
internal sealed record InspectedColumn(int Number, string Heading, string Unit, string? Role, string? Meaning, double? Factor);

/// <summary>A field of a message, by its name in the contract. The value is a number, a flag or text.</summary>
internal readonly record struct Field(string Name, object Value);

internal sealed record InspectedChannel(SignalChannel Channel, IReadOnlyList<double> FirstSamples);

/// <summary>How a file is read, and what the service would get of it.</summary>
internal sealed class Inspection(string source, TableKind kind, string format)
{
    public const int RowsShown = 5;

    public static string KindNames => string.Join(", ", Enum.GetValues<TableKind>().Select(NameOf));

    public string Source => source;

    public TableKind Kind => kind;

    public string Format => format;

    public string? Separator { get; init; }

    public long? HeaderRow { get; init; }

    public long? UnitsRow { get; init; }

    public List<InspectedColumn> Columns { get; } = [];

    public long Count { get; private set; }

    public List<(long Row, Field[] Fields)> FirstRows { get; } = [];

    public OrderedDictionary<string, Extremes> Extremes { get; } = [];

    public List<InspectedChannel> Channels { get; } = [];

    /// <summary>Why the file is refused, if it is.</summary>
    public string? Problem { get; set; }

    public static string NameOf(TableKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static TableKind KindOf(string name) =>
        Enum.GetValues<TableKind>().Cast<TableKind?>()
            .FirstOrDefault(kind => NameOf(kind!.Value).Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new BadInputException($"--as cannot be {Wording.Quote(name)}. Choose from: {KindNames}.");

    public void Add<T>(FileRows<T> rows, Func<T, IEnumerable<Field>> fieldsOf)
    {
        foreach (var (item, row) in rows.Items.Zip(rows.Rows))
        {
            Add(row, [.. fieldsOf(item)]);
        }
    }

    public void Add(long row, Field[] fields)
    {
        if (Count++ < RowsShown)
        {
            FirstRows.Add((row, fields));
        }

        foreach (var field in fields)
        {
            if (field.Value is double number)
            {
                (Extremes.TryGetValue(field.Name, out var extremes) ? extremes : Extremes[field.Name] = new()).Add(number);
            }
        }
    }
}
