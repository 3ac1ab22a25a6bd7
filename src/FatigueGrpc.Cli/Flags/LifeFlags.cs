using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The damage rules and their settings.</summary>
internal sealed class LifeFlags
{
    private readonly Option<Rule[]> rules = Flag.Choices<Rule>("--rule", "The damage rules to run and compare.");
    private readonly ReliabilityFlags reliability = new();

    private readonly Option<double?> residualExponent = Flag.Number(
        "--residual-strength-exponent", "NU", "The exponent of the residual-strength rule. Default: the calibrated one, or 1.");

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
