using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>How the specimens of a group stand, with the one that has used most of its life first.</summary>
internal static class GroupAnswer
{
    public static Answer Of(string group, SpecimenSet specimens)
    {
        var ranked = specimens.Feeds.Select(pair => (Name: pair.Key, Feed: pair.Value))
            .OrderByDescending(each => each.Feed.Status.Summary?.LifeUsed).ToList();
        var unreadable = specimens.Unreadable.Where(pair => !specimens.Feeds.ContainsKey(pair.Key)).ToList();
        IEnumerable<ChannelJson> json =
        [
            .. ranked.Select(each => new ChannelJson(each.Name, "", each.Feed.Status, each.Feed.Problem)),
            .. unreadable.Select(pair => new ChannelJson(pair.Key, "", null, pair.Value)),
        ];
        var worst = ranked[0].Feed;
        return new Answer(
            group,
            $"Worst of {Format.Count(ranked.Count, "specimen")}: {worst.Id}. {LifeText.Headline(worst.Status)}",
            writer => ChannelJson.Write(json, writer))
        {
            Details =
            [
                .. ranked.SelectMany(each => Alarms(each.Feed)),
                .. ranked.Where(each => each.Feed.Problem is not null).Select(each => $"{each.Feed.Id} did not get all of its channel."),
                .. unreadable.Count > 0 ? [$"Not sent: {Wording.List(unreadable.Select(pair => pair.Key))}."] : Array.Empty<string>(),
            ],
            Tables = [Ranking([.. ranked.Select(each => each.Feed)])],
        };
    }

    public static IEnumerable<string> Alarms(SpecimenFeed feed) => feed.Alarms.Select(alarm => $"ALARM {feed.Id}: {alarm.Message}");

    /// <summary>Says each kind of warning once, in the words of the first specimen that has it.</summary>
    public static void Warn(Session session, SpecimenSet specimens)
    {
        var warnings =
            specimens.Feeds.Values.SelectMany(feed => LifeAnswer.Warnings(feed.Status.Warnings), (feed, warning) => (feed.Id, warning));
        foreach (var same in warnings.GroupBy(each => each.warning.Code))
        {
            session.Warn($"{Wording.List(same.Select(each => each.Id).Distinct())}: {session.Names.Explain(same.First().warning)}");
        }
    }

    private static Table<SpecimenFeed> Ranking(List<SpecimenFeed> feeds)
    {
        static LifeSummary Summary(SpecimenFeed feed) => feed.Status.Summary ?? new();
        static double? Used(SpecimenFeed feed) => Summary(feed).HasLifeUsed ? Summary(feed).LifeUsed : null;
        static double? Cycles(SpecimenFeed feed) => Summary(feed).HasRemainingCycles ? Summary(feed).RemainingCycles : null;
        static double? Seconds(SpecimenFeed feed) => Summary(feed).HasRemainingSeconds ? Summary(feed).RemainingSeconds : null;
        var table = Table.Of("Specimens, worst first", feeds)
            .Text("specimen", "Specimen", feed => feed.Id)
            .Number("samples", "Samples", "", feed => feed.Status.SamplesApplied, Format.Count)
            .Number("life_used", "Life used", "", Used, Format.LifeUsed)
            .Cycles("remaining_cycles", "Remaining", Cycles, feed => Summary(feed).Unlimited)
            .Number("remaining_seconds", "Remaining time", "", Seconds, Format.Duration)
            .Number("alarms", null, feed => feed.Alarms.Count)
            .Text("problem", null, feed => feed.Problem ?? "");
        foreach (var (index, slope) in feeds[0].Status.EquivalentLoads.Select(load => Format.Exact(load.Slope)).Index())
        {
            table.Stress(
                $"equivalent_range_m{slope}_mpa",
                $"DEL m={slope}",
                feed => feed.Status.EquivalentLoads.ElementAtOrDefault(index) is { HasRange: true } load ? load.Range : null);
        }

        return table;
    }
}
