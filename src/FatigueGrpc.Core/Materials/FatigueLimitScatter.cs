namespace FatigueGrpc.Core.Materials;

/// <summary>A median curve's first line, with the knee or cut-off at each end of its 90 % range of stress.</summary>
/// <param name="Weak">The lines of a part with a low fatigue limit.</param>
/// <param name="Strong">The lines of a part with a high one.</param>
internal sealed record FatigueLimitScatter(PiecewiseLines Weak, PiecewiseLines Strong)
{
    /// <summary>The low fatigue limit, as a range.</summary>
    public double LowestRange => Weak.RangeAt(Weak.Corners[0]);

    /// <summary>The high fatigue limit, as a range.</summary>
    public double HighestRange => Strong.RangeAt(Strong.Corners[0]);

    /// <summary>How much more of Miner's sum one cycle adds in the weak part than in the strong one.</summary>
    public double DamageSpread(double range) => Math.Exp(-Weak.LogLife(range)) - Math.Exp(-Strong.LogLife(range));
}
