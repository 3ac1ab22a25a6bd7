using FatigueGrpc.Core.Counting;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Core.Materials;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests.Damage;

/// <summary>Shorthand for putting a part through a load.</summary>
internal static class Part
{
    public static CurveMaterial Alclad { get; } = PlainMaterial.Alclad.ToCore();

    public static CurveMaterial Dd16 { get; } = PlainMaterial.Dd16.ToCore();

    public static CurveMaterial Petg { get; } = PlainMaterial.Petg.ToCore();

    /// <summary>Every rule for S-N curves, with iso-damage first and Miner second.</summary>
    public static LifeSettings FourRules { get; } =
        new() { Rules = [Rule.IsoDamage, Rule.Miner, Rule.ResidualStrength, Rule.MansonHalford] };

    public static Stage Stage(double max, double min, double cycles) => new(new Cycle(max, min), cycles);

    public static LifeTracker After(Material material, params Stage[] stages) => new LifeTracker(material, FourRules).Then(stages);

    public static LifeTracker After(Material material, double[] signal) => new LifeTracker(material, FourRules).Then(signal);

    public static LifeTracker Then(this LifeTracker tracker, params Stage[] stages)
    {
        tracker.Apply(stages);
        return tracker;
    }

    public static LifeTracker Then(this LifeTracker tracker, double[] signal)
    {
        tracker.Apply(new Samples(signal));
        return tracker;
    }

    /// <summary>Applies the signal again and again, with no skipping, until every rule has failed the part.</summary>
    public static double[] LivesUnder(this LifeTracker tracker, Func<double[]> signal)
    {
        while (tracker.FailedRules < tracker.Rules.Count)
        {
            tracker.Then(signal());
        }

        return [.. tracker.Status().Outcomes.Select(outcome => outcome.Failure!.Cycle)];
    }

    public static void AssertSameDamage(LifeTracker expected, LifeTracker actual, double share) =>
        Assert.All(expected.Damages().Zip(actual.Damages()), pair => Close.To(pair.First, pair.Second, share));

    public static IEnumerable<string> WarningCodes(this LifeTracker tracker) => tracker.Status().Warnings.Select(warning => warning.Code);
}
