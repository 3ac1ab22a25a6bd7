namespace FatigueGrpc.Core.Curves;

/// <summary>Life against peak stress at one stress ratio. Lives are natural logarithms, since they span hundreds of decades.</summary>
public abstract class SnCurve
{
    /// <summary>N0 where the curve starts at the static strength, which the iso-damage rule needs; otherwise null.</summary>
    public abstract double? StaticCycles { get; }

    /// <summary>
    /// ln Nf at a peak stress above 0, in MPa. It never rises with the stress, and is never NaN:
    /// +∞ at or below a fatigue limit, −∞ above the stresses at which the curve has a life.
    /// </summary>
    public abstract double LogLife(double peakStress);

    /// <summary>
    /// The peak stress in MPa at which ln Nf is <paramref name="logLife"/>; 0 beyond the longest life that the curve has.
    /// </summary>
    public abstract double PeakStress(double logLife);

    /// <summary>Every number that defines the curve, so that a checkpoint can tell whether it is the same one.</summary>
    public abstract IReadOnlyList<double> Constants { get; }

    /// <summary>d(peak stress)/d(ln N), which is 0 or negative.</summary>
    public virtual double Slope(double logLife)
    {
        const double Step = 1e-5;
        return (PeakStress(logLife + Step) - PeakStress(logLife)) / Step;
    }

    /// <summary>Both at once, for a curve that finds one on the way to the other.</summary>
    internal virtual (double PeakStress, double Slope) Tangent(double logLife) => (PeakStress(logLife), Slope(logLife));
}
