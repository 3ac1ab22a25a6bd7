namespace FatigueGrpc.Core.Curves;

/// <summary>What a curve takes from its material and its stress ratio, besides its own parameters.</summary>
public readonly record struct CurveBasis
{
    /// <summary>The basis of a curve at one ratio. A curve without a ratio is governed by tension.</summary>
    public CurveBasis(Strengths? strengths, double? stressRatio = null, double? staticCycles = null)
    {
        StressRatio = stressRatio;
        StaticCycles = staticCycles is { } cycles ? Guard.Positive(cycles, "static_cycles") : null;
        Strength = strengths?.Tensile;
        if (strengths is { } known && stressRatio is { } ratio)
        {
            var cycle = known.CycleAt(ratio, 1);
            Strength = known.StrengthFor(cycle);
            RangeOverPeak = cycle.Range;
        }
    }

    /// <summary>σu, the strength on the side that governs, in MPa.</summary>
    public double? Strength { get; }

    /// <summary>R = min/max.</summary>
    public double? StressRatio { get; }

    /// <summary>N0, where the material states it.</summary>
    public double? StaticCycles { get; }

    internal double? RangeOverPeak { get; }
}
