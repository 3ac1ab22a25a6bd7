using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>Equivalent loads, with the channels ranked at the first slope.</summary>
internal sealed class DelAnswer(LoadCasePlan plan, EquivalentLoadSettings settings, IReadOnlyList<ChannelLifetime> channels)
{
    private const int MaxCasesInTerminal = 30;
    private const int MaxFigures = 6;

    private readonly List<ChannelLifetime> ranked =
        [.. channels.OrderByDescending(channel => channel.Total?.EquivalentLoads[0].Range ?? -1)];

    private ChannelLifetime First => ranked[0];

    // Loads in different units cannot be compared, so people see one ranking for each unit.
    private IEnumerable<IGrouping<string, ChannelLifetime>> ByUnit =>
        ranked.Where(channel => channel.Total is not null).GroupBy(channel => channel.Unit);

    public Answer Build()
    {
        var source = plan.Records is [var only] ? only.Case.Name : Format.Count(plan.Records.Count, "record");
        Table[] cases = plan.Records.Count > 1 ? [LifetimeText.Cases(First), LifetimeText.WindBins(First.Total!)] : [];
        var showsCases = plan.Records.Count <= MaxCasesInTerminal;
        return new Answer($"Damage-equivalent loads of {source}", Headline(), writer => ChannelJson.Write(ranked.Select(Json), writer))
        {
            Details = [.. Details()],
            Tables = [Ranking(), Problems(), .. showsCases ? cases.Take(1) : []],
            ReportTables = [.. cases.Skip(showsCases ? 1 : 0)],
            CsvTable = Csv(),
            Figures = Figures().ToAsyncEnumerable(),
        };
    }

    private static ChannelJson Json(ChannelLifetime channel) => new(channel.Name, channel.Unit, channel.Total, channel.Problem)
    {
        List = channel.Total is null ? null : ("records", channel.Records),
    };

    private static string Slope(double slope) => $"m={Format.Exact(slope)}";

    private string Headline()
    {
        var load = First.Total!.EquivalentLoads[0];
        var life = plan.Life.HasDesignLifeYears ? $" over {Format.Count(plan.Life.DesignLifeYears, "year")}" : "";
        var value = $"{$"{Format.Parameter(load.Range)} {First.Unit}".TrimEnd()} at m = {Format.Exact(load.Slope)}";
        return ranked.Count == 1 ? $"The equivalent range of {First.Name}{life} is {value}."
            : ByUnit.Count() == 1 ? $"{First.Name} has the largest equivalent range{life}: {value}."
            : $"Equivalent ranges of {Format.Count(ByUnit.Sum(unit => unit.Count()), "channel")}{life}, largest first within each unit.";
    }

    private IEnumerable<string> Details()
    {
        var cycles = ByUnit.SelectMany(unit => unit).Select(channel => channel.Total!.EquivalentLoads[0].EquivalentCycles).ToList();
        var count =
            cycles.Min() == cycles.Max() ? Format.Cycles(cycles[0]) : $"{Format.Cycles(cycles.Min())} to {Format.Cycles(cycles.Max())}";
        var rate = settings.HasEquivalentCycles ? "" : $" ({Format.Number(settings.HasFrequencyHz ? settings.FrequencyHz : 1)} Hz)";
        var mean = settings.Goodman is { } goodman
            ? $"Ranges are converted to a mean of {Format.Parameter(goodman.FixedMean)} by Goodman's rule, with an ultimate load of "
                + $"{Format.Parameter(goodman.UltimateLoad)}."
            : "Means are ignored.";
        yield return $"The loads are ranges, not amplitudes, for {count} equivalent cycles{rate}. "
            + $"{ResidueFlag.Sentence(settings.Residue)} {mean}";
        if (plan.Records.Count > 1 && !plan.IsWeighted)
        {
            yield return "Each record is counted on its own and occurs once.";
        }

        foreach (var sentence in plan.IsWeighted ? LifetimeText.Weighting(plan.Life, First.Total!) : [])
        {
            yield return sentence;
        }
    }

    private Table<ChannelLifetime> Ranking()
    {
        var table = Table.Of("Equivalent ranges", ByUnit.SelectMany(unit => unit))
            .Text("channel", "Channel", channel => channel.Name)
            .Text("unit", "Unit", channel => channel.Unit);
        foreach (var (index, slope) in settings.Slopes.Index())
        {
            table.Number(Slope(slope), Slope(slope), "", channel => channel.Total!.EquivalentLoads[index].Range, Format.Parameter);
        }

        return table;
    }

    private Table<ChannelLifetime> Problems() => Table.Of("Channels without a result", ranked.Where(channel => channel.Total is null))
        .Text("channel", "Channel", channel => channel.Name)
        .Text("problem", "Problem", channel => channel.Problem!);

    private Table<(ChannelLifetime Channel, EquivalentLoad? Load)> Csv() => Table
        .Of("Equivalent ranges", ranked.SelectMany(
            channel => (channel.Total?.EquivalentLoads ?? []).DefaultIfEmpty(), (each, load) => (Channel: each, Load: load)))
        .Text("channel", null, row => row.Channel.Name)
        .Text("unit", null, row => row.Channel.Unit)
        .Number("slope", null, row => row.Load?.Slope)
        .Number("range", null, row => row.Load?.Range)
        .Number("equivalent_cycles", null, row => row.Load?.EquivalentCycles)
        .Text("residue", null, _ => EnumName.Of(settings.Residue))
        .Number("covered_share", null, row => row.Channel.Total is { HasCoveredShare: true } total ? total.CoveredShare : null)
        .Text("problem", null, row => row.Channel.Problem ?? "");

    private IEnumerable<Figure> Figures()
    {
        if (ranked.Count == 1 && plan.Records.Count > 1)
        {
            yield return LifetimeFigure.Shares(First);
        }

        foreach (var unit in ByUnit.Where((unit, index) => index == 0 || unit.Count() > 1).Take(MaxFigures))
        {
            yield return RankingFigure.Draw(
                "Damage-equivalent loads",
                $"Equivalent range{(unit.Key.Length > 0 ? $" ({unit.Key})" : "")}",
                [.. unit.Select(channel => channel.Name)],
                settings.Slopes.Select((slope, i) => (Slope(slope), unit.Select(channel => channel.Total!.EquivalentLoads[i].Range))));
        }

        if (ranked.Count > 1 && plan.Records.Count > 1)
        {
            yield return LifetimeFigure.Shares(First);
        }
    }
}
