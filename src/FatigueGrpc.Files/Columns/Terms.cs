namespace FatigueGrpc.Files.Columns;

/// <summary>What the words of a heading say.</summary>
[Flags]
internal enum Terms : long
{
    None = 0,
    Stress = 1L << 0,
    Force = 1L << 1,
    Max = 1L << 2,
    Min = 1L << 3,
    Peak = 1L << 4,
    Amplitude = 1L << 5,
    Range = 1L << 6,
    Mean = 1L << 7,
    Ratio = 1L << 8,
    Cycles = 1L << 9,
    Log = 1L << 10,
    Reversals = 1L << 11,
    Failure = 1L << 12,
    Runout = 1L << 13,
    Outcome = 1L << 14,
    Strength = 1L << 15,
    Time = 1L << 16,
    Specimen = 1L << 17,
    Index = 1L << 18,
    Block = 1L << 19,
    OtherQuantity = 1L << 20,
    Frequency = 1L << 21,
    Flag = 1L << 22,
    Unknown = 1L << 23,
    Strain = 1L << 24,

    /// <summary>"Total", which may mean a row's own total or a running one.</summary>
    Total = 1L << 25,
    Cumulative = 1L << 26,
    Double = 1L << 27,
    Half = 1L << 28,
    From = 1L << 29,
    To = 1L << 30,
    Bin = 1L << 31,

    /// <summary>The cycles were counted, as in a histogram.</summary>
    Counted = 1L << 32,
    Material = 1L << 33,
    Density = 1L << 34,
    NaturalLog = 1L << 35,
}
