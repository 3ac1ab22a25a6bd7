using FatigueGrpc.Files.Checks;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>The measure of stress in which a table gave its cycles.</summary>
internal enum TableMeasure
{
    Peak,
    Amplitude,
    Range,
}

/// <summary>Constant-amplitude tests in the order of their file. Whatever the measure, each has its algebraic maximum.</summary>
internal sealed class TestFile(string source, LoadSpan span) : FileRows<FatigueTest>(source)
{
    public TableMeasure Measure { get; init; }

    /// <summary>The table gave only an amplitude or a range, and the cycles were taken as fully reversed.</summary>
    public bool IsMeasureAlone { get; init; }

    /// <summary>The unit of the loads if they were not converted to MPa.</summary>
    public string? ForceUnit { get; init; }

    /// <summary>One for each test, or none if the table does not name its specimens.</summary>
    public List<string> SpecimenIds { get; } = [];

    public LoadSpan Span => span;
}
