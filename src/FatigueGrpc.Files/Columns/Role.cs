namespace FatigueGrpc.Files.Columns;

/// <summary>What a column is taken for.</summary>
internal enum Role
{
    None,
    Max,
    Min,

    /// <summary>A stress or force with no more said of it. In a table that is the peak; in a signal, a channel.</summary>
    Peak,
    Amplitude,
    Range,
    Mean,
    Ratio,
    Cycles,
    LogCycles,
    Runout,
    Failed,

    /// <summary>Says whether a test broke, but not which of the two a 1 or a yes means.</summary>
    Outcome,
    Strength,
    Time,
    Frequency,
    Specimen,
    Index,

    /// <summary>The user has said to pass it over.</summary>
    Ignored,
}
