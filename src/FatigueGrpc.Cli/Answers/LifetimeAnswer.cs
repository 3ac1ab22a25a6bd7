using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Predictions;

namespace FatigueGrpc.Cli.Answers;

/// <summary>The damage sums of a life made of load cases, with the channels ranked worst first.</summary>
internal sealed class LifetimeAnswer(
    LoadCasePlan plan, IReadOnlyList<ChannelLifetime> channels, IReadOnlyDictionary<string, PredictedLife> examples)
{
    private const int MaxCasesInTerminal = 30;

    private readonly List<ChannelLifetime> ranked =
    [
        .. channels.OrderByDescending(channel => channel.Total?.DesignCheck switch
        {
            null => -1,
            { Overloaded: true } => double.PositiveInfinity,
            var check => check.DamageSum / check.AllowedSum,
        }),
    ];

    private ChannelLifetime Worst => ranked[0];

    private IEnumerable<ChannelLifetime> Totals => ranked.Where(channel => channel.Total is not null);

    public Answer Build()
    {
        var showsCases = plan.Records.Count <= MaxCasesInTerminal;
        var material = examples[Worst.Name].Request.Material;
        return new Answer($"Lifetime damage from {Format.Count(plan.Records.Count, "record")}", Headline(), WriteJson)
        {
            Details = [.. Details().OfType<string>().Where(detail => detail.Length > 0).Distinct()],
            Tables =
            [
                .. ranked.Count > 1 ? [Channels()] : Array.Empty<Table>(),
                EquivalentLoadTable.Of(ranked.Count > 1 ? [] : Worst.Total!.EquivalentLoads),
                .. showsCases ? [LifetimeText.Cases(Worst)] : Array.Empty<Table>(),
            ],
            ReportTables =
            [
                .. showsCases ? [] : new[] { LifetimeText.Cases(Worst) },
                LifetimeText.WindBins(Worst.Total!),
                MaterialText.Constants(material),
            ],
            CsvTable = Channels(),
            Figures = Figures().ToAsyncEnumerable(),
        };
    }

    private void WriteJson(TextWriter writer)
    {
        if (ranked.Count == 1)
        {
            Json.Write(Worst.Total!, writer);
        }
        else
        {
            ChannelJson.Write(ranked.Select(channel => new ChannelJson(channel.Name, "", channel.Total, channel.Problem)), writer);
        }
    }

    private string Headline()
    {
        var check = Worst.Total!.DesignCheck;
        var channel = ranked.Count > 1 ? $"Worst of {Format.Count(Totals.Count(), "channel")}: {Worst.Name}. " : "";
        var life = check.HasLifeSeconds ? $" Fatigue life: {Format.Duration(check.LifeSeconds)}." : "";
        return $"{channel}{(plan.IsWeighted ? "Lifetime" : "Total")} damage sum: {Format.Short(check.DamageSum)}.{life}";
    }

    private IEnumerable<string?> Details()
    {
        var example = examples[Worst.Name];
        return
        [
            DesignText.Verdict(Worst.Total!.DesignCheck),
            LifeText.MedianLimit(Worst.Total.Warnings),
            .. plan.IsWeighted ? LifetimeText.Weighting(plan.Life, Worst.Total) : ["Each record occurs once."],
            example.Request.Settings.Reliability is { } reliability ? MaterialText.Reliability(reliability) : null,
            DesignText.Factors(example.Request.Settings.DesignFactors, example.Status.DesignCheck),
            DesignText.FatigueLimit(Worst.Total.DesignCheck),
            example.Request.Loads.Count > 0 ? "The load repeats throughout the design life."
                : LifetimePredictor.RepeatsOneRecord(plan, example.Status) ? "The record repeats throughout, which closes its open cycles."
                : "Each record is counted on its own, with its residue as half cycles.",
            $"The damage follows Miner's rule. {DesignText.MeanStress(example.Request.Material)}".TrimEnd(),
            LifeAnswer.CurveNotes(Totals.Select(channel => examples[channel.Name].Status)),
        ];
    }

    private Table<ChannelLifetime> Channels()
    {
        PredictedLife? Example(ChannelLifetime channel) => examples.GetValueOrDefault(channel.Name);
        var hasMaterials = Totals.DistinctBy(channel => Example(channel)!.Request.Material).Count() > 1;
        var table = Table.Of("Channels, worst first", ranked)
            .Text("channel", "Channel", channel => channel.Name)
            .Text("material", hasMaterials ? "Material" : null, channel => Example(channel)?.Request.Material.Name ?? "")
            .Number("damage_sum", "Damage sum", "", channel => channel.Total?.DesignCheck.DamageSum, Format.Short, _ => "no result")
            .Number("allowed_sum", "Allowed", "", channel => channel.Total?.DesignCheck.AllowedSum, Format.Short)
            .Flag("passed", "Passed", channel => channel.Total?.DesignCheck.Passed)
            .Number(
                "life_seconds", "Fatigue life", "",
                channel => channel.Total?.DesignCheck is { HasLifeSeconds: true } check ? check.LifeSeconds : null, Format.Duration)
            .Number("covered_share", null, channel => channel.Total is { HasCoveredShare: true } total ? total.CoveredShare : null)
            .Text("curve_note", null, channel => Example(channel) is { } life ? LifeAnswer.CurveNote(life.Status) : "")
            .Text("problem", null, channel => channel.Problem ?? "");
        foreach (var (index, slope) in Worst.Total!.EquivalentLoads.Select(load => Format.Exact(load.Slope)).Index())
        {
            table.Stress(
                $"equivalent_range_m{slope}_mpa", $"Equivalent range, m={slope}",
                channel => channel.Total?.EquivalentLoads[index] is { HasRange: true } load ? load.Range : null);
        }

        return table;
    }

    private IEnumerable<Figure> Figures()
    {
        if (ranked.Count > 1)
        {
            var curves = SpectrumFigures.CurveName(Totals.Select(channel => examples[channel.Name].Request.Material));
            yield return RankingFigure.Draw(
                "Lifetime damage by channel",
                "Damage sum (% of the allowed sum)",
                [.. Totals.Select(channel => channel.Name)],
                [(curves, Totals.Select(channel => 100 * channel.Total!.DesignCheck.DamageSum / channel.Total.DesignCheck.AllowedSum))]);
        }

        yield return LifetimeFigure.Shares(Worst);
    }
}
