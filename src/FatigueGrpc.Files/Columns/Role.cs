namespace FatigueGrpc.Files.Columns;

/// <summary>What a column is taken for.</summary>
internal enum Role
{
    None,
    Max,
    Min,

    /// <summary>A stress or force that is not described further. In a table that is the peak; in a signal, a channel.</summary>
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
    Material,

    /// <summary>The two turning points of a counted cycle, in either order.</summary>
    From,
    To,

    /// <summary>The edges of a histogram's bins.</summary>
    RangeFrom,
    RangeTo,
    AmplitudeFrom,
    AmplitudeTo,
    MeanFrom,
    MeanTo,
    Psd,

    /// <summary>A number that is passed on as it is.</summary>
    Number,

    /// <summary>The user has said not to read it.</summary>
    Ignored,
}
