using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class DelCommand : ToolCommand
{
    private readonly Argument<string[]> paths = new("SIGNAL")
    {
        Description = "Files of samples, folders of such files, or - for standard input.",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly EquivalentLoadFlags loads = new();
    private readonly LoadCaseFlags cases = new();
    private readonly ChannelScaleFlags signal = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public DelCommand()
        : base("del", "Give the damage-equivalent loads of one record, or of a design life made of many.",
            "del examples/wind/wind-12.out --column RootMyb1 --slope 10",
            "del runs --all-columns --slope 4 10 --design-life 20 --wind-mean 8.5 --equivalent-cycles 1e7")
    {
        paths.Validators.Add(result =>
        {
            if (result.Tokens.FirstOrDefault(token => token.Value.StartsWith("--", StringComparison.Ordinal)) is { } flag)
            {
                result.AddError($"There is no flag {flag.Value}.");
            }
        });
        Accept("Equivalent load", [paths, .. loads.All]);
        Accept("Design life", cases.All);
        Accept("Signal", signal.All);
        Accept("Output", output.All);
        Accept("Server", server.Remote);
        Accept("Reading the file", []);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        var settings = loads.Read(session)
            ?? throw new BadInputException("Give the S-N slopes with --slope, such as --slope 4 for steel or --slope 10 for glass fibre.");
        server.Connect(session, StoreUse.None);
        var scales = await signal.ReadAsync(session, reading.Read(session.Arguments, session.Note));
        var plan = await cases.ReadAsync(session, session.Arguments.GetValue(paths) ?? [], scales.Reading);
        output.Check(session, [scales.Path, .. plan.Inputs]);
        plan.UseEquivalentCyclesOf(settings);
        var channels = await plan.RunAsync((channel, chunks) => EvaluateAsync(session, settings, scales, channel, chunks));
        scales.WarnOfUnusedRows();
        await output.DeliverAsync(session, new DelAnswer(plan, settings, channels).Build());
    }

    private static async Task<RecordResult> EvaluateAsync(
        Session session,
        EquivalentLoadSettings asked,
        ChannelScales scales,
        SignalChannel channel,
        IAsyncEnumerable<ReadOnlyMemory<double>> chunks)
    {
        var (scaling, isScaled) = scales.Of(channel, channel.SampleRateHz);
        var settings = new CountSettings { Signal = scaling, EquivalentLoads = asked.Clone() };

        // The readers convert stresses to MPa, but an equivalent load stays in the file's unit unless a conversion was asked for.
        var keepsUnit = !isScaled && scales.Reading is { AreaMm2: null, ModulusMpa: null };
        if (keepsUnit)
        {
            settings.Signal.ScaleMpa = 1 / channel.Factor;
        }

        // With uneven time steps the duration is known only after reading, and is applied when the records are combined.
        var lacksRate = !asked.HasEquivalentCycles && !settings.Signal.HasSampleRateHz;
        if (lacksRate)
        {
            settings.EquivalentLoads.EquivalentCycles = 1;
        }

        var client = await session.ClientAsync();
        var count = await client.CountCyclesAsync(settings, chunks, session.Cancellation).LastAsync(session.Cancellation);
        if (count.EquivalentLoads.Any(load => !load.HasSingleCycleRange))
        {
            throw new BadInputException($"{channel.Name}: {string.Join(" ", count.Warnings.Select(warning => warning.Message))}");
        }

        var result = new LoadCase { EquivalentLoads = { count.EquivalentLoads } };
        if (DurationOf(count, settings, channel) is { } seconds)
        {
            result.DurationSeconds = seconds;
        }
        else if (lacksRate)
        {
            throw new BadInputException(
                $"{channel.Name} has no times, so its duration is unknown. Give --sample-rate, or --equivalent-cycles in place of a frequency.");
        }

        foreach (var load in result.EquivalentLoads.Where(_ => lacksRate))
        {
            load.ClearRange();
            load.ClearEquivalentCycles();
        }

        // A heading such as stress_mpa cannot spell its unit properly.
        var unit = isScaled ? "MPa"
            : !keepsUnit || (channel.FileUnit == "mpa" && channel.Unit == "MPa") ? channel.Unit
            : channel.FileUnit.Length > 0 ? channel.FileUnit
            : scales.Reading.Unit ?? "";
        return new RecordResult(result, unit, count.Warnings);
    }

    // The file's own first and last time are more exact than a rate estimated from them, but --sample-rate overrides both.
    private static double? DurationOf(CountCyclesResponse count, CountSettings settings, SignalChannel channel) =>
        !count.HasDurationSeconds ? channel.DurationSeconds
        : settings.Signal.SampleRateHz == channel.SampleRateHz ? channel.DurationSeconds ?? count.DurationSeconds
        : count.DurationSeconds;
}
