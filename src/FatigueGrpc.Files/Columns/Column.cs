namespace FatigueGrpc.Files.Columns;

/// <summary>A column or a channel, and what it is taken for.</summary>
/// <param name="Index">Counted from 0.</param>
/// <param name="Heading">Its heading, which may be empty.</param>
internal sealed record Column(int Index, Heading Heading)
{
    public Role Role { get; init; } = Heading.Role;

    public int Block { get; init; } = Heading.Block;

    /// <summary>The user gave its role.</summary>
    public bool IsAssigned { get; init; }

    /// <summary>Its cycles count from the start of the load, and not of the row.</summary>
    public bool IsRunningTotal { get; init; }

    public string Label => Heading.Text.Length > 0 ? Wording.Quote(Heading.Text) : $"column {Index + 1}";

    public bool IsLoad => Role is Role.Max or Role.Min or Role.Peak or Role.Amplitude or Role.Range or Role.Mean or Role.Strength;

    public bool IsBinEdge => Role is >= Role.From and <= Role.MeanTo;

    /// <summary>How to name it in an option: by its heading if that needs no quoting, and otherwise by its number.</summary>
    public string Reference => Heading.Text is [>= 'A', ..] text && text.All(char.IsAsciiLetterOrDigit) ? text : $"{Index + 1}";

    public static string List(IEnumerable<Column> columns) => Wording.List(columns.Select(column => column.Listed()));

    private string Listed()
    {
        var (name, unit) = (Heading.Text.Length > 0 ? Label : "(no heading)", Heading.Unit);
        return Heading.Text.Contains(unit, StringComparison.Ordinal) ? $"{Index + 1} {name}" : $"{Index + 1} {name} {Wording.Quote(unit)}";
    }
}

/// <summary>A column that a reader has taken.</summary>
/// <param name="Column">The column.</param>
/// <param name="Meaning">What it was taken for, in words.</param>
/// <param name="Conversion">How its numbers are converted; null for text.</param>
internal sealed record ColumnUse(Column Column, string Meaning, Conversion? Conversion = null);
