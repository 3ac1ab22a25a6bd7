using System.CommandLine;
using System.Globalization;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The factors of a design check.</summary>
internal sealed class DesignFlags
{
    private readonly Option<double?> concentration = Flag.Number(
        "--scf", "K", "The stress concentration factor. It multiplies every stress, including the mean.");

    private readonly Option<double?> thickness = Flag.Number(
        "--thickness", "MM", "The plate thickness t. Ranges are multiplied by (t / reference)^k where t exceeds the reference.");

    private readonly Option<double?> thicknessExponent = Flag.Number("--thickness-exponent", "K", "The exponent k. Default: the curve's.");

    private readonly Option<double?> referenceThickness = Flag.Number(
        "--reference-thickness", "MM", "The reference thickness. Default: the curve's, or 25.");

    private readonly Option<double?> safety = Flag.Number(
        "--safety-factor", "G", "The product of the partial safety factors on load and strength. It multiplies the ranges.");

    private readonly Option<double?> designFatigueFactor = Flag.Number(
        "--dff", "F", "The design fatigue factor. It divides the allowed damage sum, and so the life.");

    private readonly Option<string> allowedSum = Flag.Text(
        "--allowed-sum", "D|fkm", "The allowed damage sum, or fkm for the effective sum of the FKM guideline. Default: 1.");

    public Option[] All => [concentration, thickness, thicknessExponent, referenceThickness, safety, designFatigueFactor, allowedSum];

    /// <summary>Null if none is given, so that the settings equal those of a checkpoint or a specimen that has no factors.</summary>
    public DesignFactors? Read(Session session)
    {
        var factors = new DesignFactors();
        session.IfGiven(concentration, value => factors.StressConcentrationFactor = value);
        session.IfGiven(thickness, value => factors.ThicknessMm = value);
        session.IfGiven(thicknessExponent, value => factors.ThicknessExponent = value);
        session.IfGiven(referenceThickness, value => factors.ReferenceThicknessMm = value);
        session.IfGiven(safety, value => factors.SafetyFactor = value);
        session.IfGiven(designFatigueFactor, value => factors.DesignFatigueFactor = value);
        switch (session.Get(allowedSum))
        {
            case "fkm" or "FKM":
                factors.FkmAllowedSum = true;
                break;
            case { } text:
                factors.AllowedSum = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var sum)
                    ? sum
                    : throw new BadInputException($"{allowedSum.Name} takes a number such as 0.5, or fkm, not \"{text}\".");
                break;
        }

        return All.Any(session.Has) ? factors : null;
    }
}
