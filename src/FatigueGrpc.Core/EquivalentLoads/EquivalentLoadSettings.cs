using FatigueGrpc.Core.Counting;

namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>Which damage-equivalent loads to compute.</summary>
public sealed class EquivalentLoadSettings
{
    internal const int MaxSlopes = 32;

    /// <summary>Checks and holds the settings.</summary>
    /// <param name="slopes">The S-N slopes m.</param>
    /// <param name="cycles">The number of cycles of the equivalent load. Null: 1 Hz.</param>
    /// <param name="residue">How to count the residue.</param>
    /// <param name="ultimateLoad">With it, each range is corrected for its mean by Goodman's rule.</param>
    /// <param name="fixedMean">The mean load to which Goodman's rule converts each cycle.</param>
    /// <exception cref="InvalidInputException">A value is out of its range.</exception>
    public EquivalentLoadSettings(
        IReadOnlyList<double> slopes,
        EquivalentCycles? cycles = null,
        Residue residue = Residue.Half,
        double? ultimateLoad = null,
        double fixedMean = 0)
    {
        Slopes = slopes.Count is > 0 and <= MaxSlopes
            ? [.. slopes.Select((slope, i) => CheckedSlope(slope, $"slopes[{i}]"))]
            : throw new InvalidInputException(
                "slopes", $"There are {slopes.Count} slopes. Give from 1 to {MaxSlopes}, such as 4 for steel and 10 for glass fibre.");
        if (Slopes.GroupBy(slope => slope).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InvalidInputException("slopes", $"The slope {twice.Key} is given more than once. Give each slope once.");
        }

        Cycles = cycles ?? EquivalentCycles.OneHertz;
        Residue = ResidueTreatment.Checked(residue);
        UltimateLoad = ultimateLoad is { } ultimate ? Guard.Positive(ultimate, "goodman.ultimate_load") : null;
        FixedMean = Math.Abs(Guard.Finite(fixedMean, "goodman.fixed_mean")) >= UltimateLoad
            ? throw new InvalidInputException(
                "goodman.fixed_mean", $"The fixed mean {fixedMean} reaches the ultimate load {UltimateLoad}. Give a smaller mean.")
            : fixedMean;
    }

    /// <summary>The S-N slopes m.</summary>
    public IReadOnlyList<double> Slopes { get; }

    /// <summary>The number of cycles of the equivalent load.</summary>
    public EquivalentCycles Cycles { get; }

    /// <summary>How the residue is counted.</summary>
    public Residue Residue { get; }

    /// <summary>The ultimate load of Goodman's correction. Null: means are ignored.</summary>
    public double? UltimateLoad { get; }

    /// <summary>The mean load to which Goodman's correction converts each cycle.</summary>
    public double FixedMean { get; }

    internal static double CheckedSlope(double slope, string field) => Guard.InRange(slope, 0.5, 100, field);

    /// <summary>Writes every setting, for the hash that ties a checkpoint to its settings.</summary>
    internal void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Slopes.Count);
        foreach (var slope in Slopes)
        {
            writer.Write(slope);
        }

        writer.WriteOptional(Cycles.Count);
        writer.WriteOptional(Cycles.Frequency);
        writer.Write((byte)Residue);
        writer.WriteOptional(UltimateLoad);
        writer.WriteOptional(FixedMean);
    }
}
