namespace FatigueGrpc.Core.Fitting;

/// <summary>A fatigue test as a point of the S-N plane.</summary>
/// <param name="Index">Its place in the table.</param>
/// <param name="Stress">Its peak stress.</param>
/// <param name="LogCycles">ln of its cycles.</param>
/// <param name="Runout">Its life is longer than its cycles.</param>
internal readonly record struct TestPoint(int Index, double Stress, double LogCycles, bool Runout)
{
    /// <summary>Which curve it lies on, in a fit of several at once.</summary>
    public int Group { get; init; }
}
