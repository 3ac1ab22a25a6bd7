using System.Collections.Concurrent;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Predictions;

/// <summary>Miner's sum of each channel in each record, added up over a design life.</summary>
internal sealed class LifetimePredictor(Session session, LoadCasePlan plan)
{
    private readonly Predictor predictor = new(session, wantsFigures: false);

    // One record's result for each channel, for its material and factors.
    private readonly ConcurrentDictionary<string, PredictedLife> examples = new(StringComparer.OrdinalIgnoreCase);

    // For each channel, the design check of the record with the largest range.
    private readonly ConcurrentDictionary<string, DesignCheck> harshest = new(StringComparer.OrdinalIgnoreCase);

    public async Task<Answer> RunAsync(ChannelSetup setup)
    {
        var channels = new List<ChannelLifetime>();
        foreach (var channel in await plan.RunAsync((each, chunks) => EvaluateAsync(setup, each, chunks)))
        {
            channels.Add(
                channel.Total is null ? channel : channel with { Total = await CheckedAsync(channel, examples[channel.Name].Status) });
        }

        setup.CheckEveryRowWasUsed([]);
        return new LifetimeAnswer(plan, channels, examples).Build();
    }

    /// <summary>The request's own load, which has a duration, repeated throughout the design life.</summary>
    public async Task<Answer> RunAsync(PredictLifeRequest request)
    {
        const string Name = "the load";
        UseMiner(request.Settings);
        var life = examples[Name] = await predictor.WholeAsync(request);
        var result = ResultOf(life, life.Status.DesignCheck?.DamageSum, request.Loads[0].DurationSeconds);
        var channel = await plan.TotalAsync(Name, result);
        return new LifetimeAnswer(plan, [channel with { Total = await CheckedAsync(channel, life.Status) }], examples).Build();
    }

    /// <summary>One record that fills the design life follows itself, and so must give the life that it gives without one.</summary>
    public static bool RepeatsOneRecord(LoadCasePlan plan, LifeStatus status) =>
        plan is { Records: [{ Case.WeightCase: LoadCase.WeightOneofCase.None }], Life.HasDesignLifeYears: true }
        && status.DesignCheck is { HasDamagePerPass: true };

    private static RecordResult ResultOf(PredictedLife life, double? checkedSum, double? seconds)
    {
        var status = life.Status;
        var result = new LoadCase
        {
            DamageSum = checkedSum ?? status.Outcomes[0].Damage,
            Overloaded = status.DesignCheck?.Overloaded ?? status.Outcomes[0].Failure is { Cause: FailureCause.Overload },
            EquivalentLoads = { status.EquivalentLoads },
        };
        if (seconds > 0)
        {
            result.DurationSeconds = seconds.Value;
        }

        // Without a design check, Miner's sum stops at the failure.
        Warning[] stopped = status is { DesignCheck: null, Outcomes: [{ Failure: { } failure }] }
            ? [new() { Code = "record_fails", Message = $"{failure.Message} The rest of the record is not in the damage sum." }]
            : [];

        // A lifetime uses no forecast, and the plan itself reports constant channels.
        var warnings = LifeAnswer.Warnings(status.Warnings)
            .Where(warning => !LifeAnswer.IsAboutForecast(warning) && warning.Code != SignalFeed.ConstantCode);
        return new RecordResult(result, MaterialText.Unit(life.Request.Material), [.. warnings, .. stopped]);
    }

    private static void AddFromRecord(DesignCheck lifetime, DesignCheck record)
    {
        (lifetime.StressFactor, lifetime.DesignFatigueFactor) = (record.StressFactor, record.DesignFatigueFactor);
        if (record.HasLargestRangeMpa)
        {
            lifetime.LargestRangeMpa = record.LargestRangeMpa;
        }

        if (record.HasBelowConstantAmplitudeLimit)
        {
            lifetime.BelowConstantAmplitudeLimit = record.BelowConstantAmplitudeLimit && !lifetime.Overloaded;
        }
    }

    private async Task<RecordResult> EvaluateAsync(
        ChannelSetup setup, SignalChannel channel, IAsyncEnumerable<ReadOnlyMemory<double>> chunks)
    {
        var (material, settings) = setup.Of(channel);
        UseMiner(settings);
        var request = new PredictLifeRequest { Material = material, Settings = settings };
        var life = await predictor.SignalAsync(request, channel, chunks, channel.Name, tracesLife: false);
        if (examples.TryAdd(channel.Name, life))
        {
            ScaleNotes.NoteStresses(session, channel, settings.Signal);
        }

        if (life.Status.DesignCheck is { } check)
        {
            harshest.AddOrUpdate(channel.Name, check, (_, other) => check.LargestRangeMpa > other.LargestRangeMpa ? check : other);
        }

        var sum = RepeatsOneRecord(plan, life.Status) ? life.Status.DesignCheck.DamagePerPass : life.Status.DesignCheck?.DamageSum;
        var isOwnRate = !settings.Signal.HasSampleRateHz || settings.Signal.SampleRateHz == channel.SampleRateHz;
        return ResultOf(life, sum, isOwnRate ? channel.DurationSeconds : (channel.SamplesRead - 1) / settings.Signal.SampleRateHz);
    }

    private void UseMiner(LifeSettings settings)
    {
        if (settings.Rules is not ([] or [Rule.Miner]) || settings.DesignFactors is { FkmAllowedSum: true })
        {
            throw new BadInputException(settings.DesignFactors is { FkmAllowedSum: true }
                ? "--allowed-sum fkm cannot go with load cases or --design-life. Give a number."
                : "Only Miner's rule can add up load cases or a design life, which have no order. Leave out --rule.");
        }

        settings.Rules.Clear();
        settings.Rules.Add(Rule.Miner);
        if (settings.EquivalentLoads is { } asked)
        {
            plan.UseEquivalentCyclesOf(asked);
        }
    }

    // The plan adds up against a sum of 1, but each channel may have its own allowed sum.
    private async Task<CombineLoadCasesResponse> CheckedAsync(ChannelLifetime channel, LifeStatus example)
    {
        var request =
            new CombineLoadCasesRequest(plan.Life) { Cases = { channel.Records }, AllowedSum = example.DesignCheck?.AllowedSum ?? 1 };
        var total = await (await session.ClientAsync()).CombineLoadCasesAsync(request, session.Cancellation);
        if ((harshest.GetValueOrDefault(channel.Name) ?? example.DesignCheck) is { } record)
        {
            AddFromRecord(total.DesignCheck, record);
        }

        total.Warnings.Clear();
        total.Warnings.AddRange(channel.Total!.Warnings.Concat(example.Warnings.Except(LifeAnswer.Warnings(example.Warnings))));
        return total;
    }
}
