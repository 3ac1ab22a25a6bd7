namespace FatigueGrpc.Files.Columns;

/// <summary>A cycle as the contract takes it: the maximum, and the minimum or the ratio where the table has them.</summary>
internal readonly record struct CycleEnds(double Max, double? Min = null, double? Ratio = null);

/// <summary>What a row gives of a cycle. Any two of these determine it.</summary>
internal readonly record struct GivenCycle(double? Max, double? Min, double? Amplitude, double? Mean, double? Ratio)
{
    /// <summary>Measured stresses are trusted before the ratio, which is often nominal.</summary>
    public (double Max, double Min)? Ends()
    {
        (double? Max, double? Min) ends = this switch
        {
            { Max: { } top, Min: { } bottom } => (top, bottom),
            { Amplitude: { } half, Mean: { } middle, Max: null, Min: null } => (middle + half, middle - half),
            { Max: { } top, Ratio: { } r } when double.IsFinite(r) => (top, top * r),
            { Max: { } top, Amplitude: { } half } => (top, top - (2 * half)),
            { Max: { } top, Mean: { } middle } => (top, (2 * middle) - top),
            { Min: { } bottom, Amplitude: { } half } => (bottom + (2 * half), bottom),
            { Min: { } bottom, Mean: { } middle } => ((2 * middle) - bottom, bottom),
            { Min: { } bottom, Ratio: { } r } => (bottom / r, bottom),
            { Amplitude: { } half, Ratio: { } r } => (2 * half / (1 - r), (2 * half / (1 - r)) - (2 * half)),
            _ => (null, null),
        };
        return ends is ({ } max, { } min) && double.IsFinite(max) && double.IsFinite(min) ? (max, min) : null;
    }
}
