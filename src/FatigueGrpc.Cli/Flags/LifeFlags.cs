using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The rules that carry damage through a load, and their settings.</summary>
internal sealed class LifeFlags
{
    private readonly Option<Rule[]> rules = Flag.Choices<Rule>("--rule", "The damage rules to run, side by side.");
    private readonly ReliabilityFlags reliability = new();

    private readonly Option<double?> residualExponent = Flag.Number(
        "--residual-strength-exponent", "NU", "The exponent of that rule. Default: the material's calibrated one, or 1.");

    private readonly Option<double?> initialDamage = Flag.Number(
        "--initial-damage", "D", "The damage that the continuum rule starts from.");

    public Option[] All => [rules, .. reliability.All, residualExponent, initialDamage];

    public LifeSettings Read(Session session, SignalSettings? signal)
    {
        var settings = new LifeSettings
        {
            Rules = { session.All(rules) },
            Signal = signal,
            Reliability = reliability.Read(session),
            InitialDamage = session.Get(initialDamage) ?? 0,
        };
        session.IfGiven(residualExponent, value => settings.ResidualStrengthExponent = value);
        return settings;
    }
}
