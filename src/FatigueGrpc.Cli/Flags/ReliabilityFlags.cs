using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>Design lives in place of median ones.</summary>
internal sealed class ReliabilityFlags
{
    private readonly Option<double?> survival = Flag.Number(
        "--survival-probability", "P", "Give the life that this share of parts survives, such as 0.95. Default: the median life.");

    private readonly Option<double?> confidence = Flag.Number(
        "--confidence", "P", "The confidence in the survival probability, which allows for the number of tests, such as 0.95.");

    public ReliabilityFlags() => survival.Aliases.Add("--survival");

    public Option[] All => [survival, confidence];

    public Reliability? Read(Session session)
    {
        var reliability = new Reliability();
        session.IfGiven(survival, value => reliability.SurvivalProbability = value);
        session.IfGiven(confidence, value => reliability.Confidence = value);
        if (!All.Any(session.Has))
        {
            return null;
        }

        // The server refuses a survival probability on a design code's curve under this field.
        session.Names.FlagsOfPaths["material.piecewise.origin"] = survival.Name;
        return reliability;
    }
}
