using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>Which damage-equivalent loads are wanted.</summary>
internal sealed class EquivalentLoadFlags
{
    private readonly Option<double[]> slopes = Flag.Numbers(
        "--slope", "M", "The S-N slopes of equivalent loads, such as 4 for steel and 10 for glass fibre.");
    private readonly Option<double?> cycles = Flag.Number("--equivalent-cycles", "N", "The cycles of the equivalent load, such as 1e7.");
    private readonly Option<double?> frequency = Flag.Number("--frequency", "HZ", "Or its cycles for each second of load. Default: 1.");
    private readonly ResidueFlag residue = new();
    private readonly Option<double?> ultimate = Flag.Number(
        "--ultimate-load", "LOAD", "Correct each range of an equivalent load for its mean by Goodman's rule, with this ultimate load.");
    private readonly Option<double?> fixedMean = Flag.Number(
        "--fixed-mean", "LOAD", "The mean to which Goodman's rule converts each cycle. Default: 0.");

    public EquivalentLoadFlags() => slopes.Validators.Add(result =>
    {
        if (result.Tokens.Skip(1).FirstOrDefault(token => !double.TryParse(token.Value, out _) && Path.Exists(token.Value)) is { } file)
        {
            result.AddError($"--slope takes every value after it, and so took {file.Value}. Name the files first.");
        }
    });

    public Option[] All => [slopes, cycles, frequency, residue.Option, ultimate, fixedMean];

    /// <summary>Null without <c>--slope</c>.</summary>
    public EquivalentLoadSettings? Read(Session session)
    {
        if (!session.Has(slopes))
        {
            ToolCommand.Refuse(session, All, "belongs to equivalent loads. Give their S-N slopes with --slope.");
            return null;
        }

        ToolCommand.Refuse(
            session, session.Has(cycles) ? [frequency] : [], "and --equivalent-cycles exclude each other. Give one of them.");
        ToolCommand.Refuse(session, session.Has(ultimate) ? [] : [fixedMean], "belongs to Goodman's rule. Give --ultimate-load as well.");
        var settings = new EquivalentLoadSettings { Slopes = { session.All(slopes) }, Residue = residue.Read(session) };
        session.IfGiven(cycles, count => settings.EquivalentCycles = count);
        session.IfGiven(frequency, hertz => settings.FrequencyHz = hertz);
        session.IfGiven(ultimate, load => settings.Goodman = new() { UltimateLoad = load, FixedMean = session.Get(fixedMean) ?? 0 });
        return settings;
    }
}
