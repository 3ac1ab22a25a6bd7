using System.Text;
using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files;

/// <summary>What the user knows about a file. Anything left out is taken from the file; if the file does not say, reading fails.</summary>
public sealed record ReadOptions
{
    /// <summary>The name that messages give the stream. The default is the name of a <see cref="FileStream"/>.</summary>
    public string? FileName { get; init; }

    /// <summary>Each entry is a signal's channel, by name or number, or a column's role, as in <c>max=Oberlast</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// Reads only the rows that meet these conditions, each <c>COLUMN=VALUE</c> or <c>COLUMN!=VALUE</c>.
    /// Of several values for one column, any may match.
    /// </summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Reads only these rows, counted from 1 at the top of the file: <c>5-40</c>, <c>5-</c> or <c>5-20,31-40</c>.</summary>
    public string? Rows { get; init; }

    /// <summary>The unit of the loads where the file names none, such as <c>ksi</c>, <c>kN</c> or <c>microstrain</c>.</summary>
    public string? Unit { get; init; }

    /// <summary>The cross-section that converts a force to a stress.</summary>
    public double? AreaMm2 { get; init; }

    /// <summary>Young's modulus, which converts a strain to a stress. The strain is taken as elastic.</summary>
    public double? ModulusMpa { get; init; }

    /// <summary>Tests that lasted this many cycles or more are run-outs.</summary>
    public double? RunoutAt { get; init; }

    /// <summary>Represents each bin of a histogram by its upper edge, and not by its centre.</summary>
    public bool UpperEdges { get; init; }

    /// <summary>The rows and columns of a rainflow matrix that does not name them: <c>range-mean</c>, <c>from-to</c>.</summary>
    public string? Grid { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>The character between cells. A space means any run of blanks.</summary>
    public char? Separator { get; init; }

    /// <summary>The encoding of a text file that is neither Unicode nor Windows-1252.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>The kind of file, where its content does not show it.</summary>
    public FileFormat? Format { get; init; }

    /// <summary>R = min/max, for a table that gives only one stress for each cycle.</summary>
    public double? StressRatio { get; init; }

    /// <summary>Passes on a signal that cannot be converted to a stress in its own unit, to be counted or scaled.</summary>
    public bool AnyUnit { get; init; }

    /// <summary>Receives notes on how the file was read. A note that needs the user's attention starts with <c>Warning: </c>.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>The ratio to use where neither the table nor the user gives one, such as that of the material's only curve.</summary>
    internal double? DefaultStressRatio { get; init; }

    /// <summary>Leaves the forces of a table of tests in their own unit, for a load-life curve.</summary>
    internal bool KeepForce { get; init; }

    /// <summary>A table of tests may have no cycles, as that of a staircase.</summary>
    internal bool CyclesOptional { get; init; }

    /// <summary>What the path <c>-</c> reads.</summary>
    internal Stream? StandardInput { get; init; }

    internal LoadUnit? LoadUnit => Unit is null ? null : LoadUnit.FindAny(Unit)
        ?? throw new BadInputException($"--unit cannot be {Wording.Quote(Unit)}. Use one of {LoadUnit.Names}, {LoadUnit.StrainNames}.");

    internal void Validate()
    {
        (string Name, double? Value)[] positive =
            [(nameof(AreaMm2), AreaMm2), (nameof(ModulusMpa), ModulusMpa), (nameof(RunoutAt), RunoutAt)];
        var problem = Array.Find(positive, option => option.Value is { } value && !(value > 0 && double.IsFinite(value))).Name is { } name
            ? $"{name} must be a finite number above 0"
            : !double.IsFinite(StressRatio ?? 0) ? $"{nameof(StressRatio)} must be a finite number"
            : DecimalMark is not (null or '.' or ',') ? $"{nameof(DecimalMark)} must be a point or a comma"
            : Separator is not (null or ',' or ';' or '\t' or ' ' or '|')
                ? $"{nameof(Separator)} must be a comma, semicolon, tab, space or |"
            : null;
        if (problem is not null)
        {
            throw new BadInputException($"{nameof(ReadOptions)}.{problem}.");
        }
    }

    /// <summary>For a command's other file: a unit meant for the load must not convert the material's tests too.</summary>
    internal ReadOptions WithoutFlags() => new() { Note = Note, RunoutAt = RunoutAt, StandardInput = StandardInput };
}
