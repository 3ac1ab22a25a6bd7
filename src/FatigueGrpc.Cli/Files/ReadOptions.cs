using System.Text;
using FatigueGrpc.Cli.Files.Columns;

namespace FatigueGrpc.Cli.Files;

/// <summary>What the user has said about a file. Whatever is left out is taken from the file, or asked for.</summary>
internal sealed record ReadOptions
{
    /// <summary>Each is a channel's name or number, or <c>ROLE=NAME</c>.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    public string? Sheet { get; init; }

    /// <summary>The unit of the stresses or forces, where the file names none.</summary>
    public LoadUnit? Unit { get; init; }

    public double? AreaMm2 { get; init; }

    /// <summary>A point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>What stands between cells. A space means any run of blanks.</summary>
    public char? Separator { get; init; }

    public Encoding? Encoding { get; init; }

    public FileFormat? Format { get; init; }

    /// <summary>R for a table that gives only one number for each cycle.</summary>
    public double? StressRatio { get; init; }

    /// <summary>The same where no flag gives it, such as the ratio of the material's only curve. It may go unused.</summary>
    public double? DefaultStressRatio { get; init; }

    /// <summary>A signal that cannot be made a stress is passed on as it is, to be counted or scaled.</summary>
    public bool AnyUnit { get; init; }

    /// <summary>Receives a sentence for what each column was taken for, and for whatever was passed over.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>What the path <c>-</c> reads, in place of the process's own input.</summary>
    public Stream? StandardInput { get; init; }

    /// <summary>For a command's other file: a unit meant for the load must not convert the material's tests too.</summary>
    public ReadOptions WithoutFlags() => new() { Note = Note, StandardInput = StandardInput };
}
