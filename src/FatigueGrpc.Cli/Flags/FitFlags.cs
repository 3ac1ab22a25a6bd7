using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>How a table of tests becomes a material.</summary>
internal sealed class FitFlags
{
    private const string Hold = "--hold";

    private readonly TestFlags tests = new();
    private readonly Option<Model?> model = ModelFlag.ForFit();
    private readonly Option<FitMethod?> method = Flag.Choice<FitMethod>("--method", "The fitting method; the first is the default.");
    private readonly Option<int?> window = Flag.Whole(
        "--window-points", "N", "For damage-rate: points per rate, 2, 3, 5 or 7. Default: 3.");
    private readonly Option<bool> keepOrder = Flag.Switch("--keep-order", "For damage-rate: take the tests in the order of the file.");
    private readonly Option<double?> frequency = Flag.Number(
        "--frequency", "HZ", "For epaarachchi-clausen across ratios: the curves' frequency.");

    private readonly Option<KeyValuePair<string, double>[]> held = Flag.Pairs(
        Hold, "Parameters to hold fixed, such as beta=2.", (text, result) => Flag.ParseNumber(Hold, text, result));

    private readonly Option<FiniteLifeFailures?> finiteLife = Flag.Choice<FiniteLifeFailures>(
        "--finite-life", "For woehler: the failures that give the slope; the first is the default.");

    public Option<MinerVariant?> Miner { get; } = Flag.Choice<MinerVariant>(
        "--miner", "For a curve with a knee: below it, no damage, the same slope k, or the slope 2k - 1.");

    public Option<double?> Strength => tests.Strength;

    public Option<double?> CompressiveStrength => tests.CompressiveStrength;

    public Option<MaterialClass?> MaterialClass => tests.MaterialClass;

    public Option[] All => [model, .. tests.All, method, held, finiteLife, Miner, window, keepOrder, frequency];

    public FitCurvesRequest Request(Session session, TestFile table)
    {
        ToolCommand.Refuse(session, session.Get(model) == Model.Woehler ? [] : [finiteLife, Miner], "applies only with --model woehler.");
        var request = new FitCurvesRequest
        {
            Tests = { table.Items },
            Name = Path.GetFileNameWithoutExtension(table.Source),
            Model = session.Get(model) ?? default,
            Method = session.Get(method) ?? default,
            ScatterDistribution = session.Get(tests.Scatter) ?? default,
            StressMeasure = TestFlags.MeasureOf(table),
            LoadUnit = table.ForceUnit ?? "",
            MaterialClass = session.Get(MaterialClass) ?? default,
            Woehler = session.Has(finiteLife) || session.Has(Miner)
                ? new() { FiniteLifeFailures = session.Get(finiteLife) ?? default, MinerVariant = session.Get(Miner) ?? default }
                : null,
            HeldParameters = { session.All(held).ToDictionary() },
            DamageRate =
                session.Has(window) || session.Has(keepOrder) ? new DamageRateSettings { KeepOrder = session.Get(keepOrder) } : null,
        };
        session.IfGiven(tests.Strength, value => request.TensileStrengthMpa = value);
        session.IfGiven(tests.CompressiveStrength, value => request.CompressiveStrengthMpa = value);
        session.IfGiven(tests.StaticCycles, value => request.StaticCycles = value);
        session.IfGiven(window, value => request.DamageRate!.WindowPoints = value);
        session.IfGiven(frequency, value => request.FrequencyHz = value);
        session.Names.Add("tests", table);
        return request;
    }
}
