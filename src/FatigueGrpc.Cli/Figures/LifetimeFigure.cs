using FatigueGrpc.Cli.LoadCases;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>Where the damage of one channel comes from: by wind speed where all cases have one, and otherwise by case.</summary>
internal static class LifetimeFigure
{
    public static Figure Shares(ChannelLifetime channel)
    {
        var total = channel.Total!;
        List<(string Name, Func<LoadCaseShare, double> Share)> series =
        [
            .. total.HasDamageSum ? [("Miner sum", share => share.DamageShare)] : Array.Empty<(string, Func<LoadCaseShare, double>)>(),
            .. total.EquivalentLoads.Select((load, i) =>
                ($"m={Format.Exact(load.Slope)}", (Func<LoadCaseShare, double>)(share => share.EquivalentLoadShares[i]))),
        ];
        if (total.Cases.All(share => share.HasWindBin))
        {
            return ByWindSpeed(channel, series);
        }

        var ranked = total.Cases.OrderByDescending(series[0].Share).ToList();
        return RankingFigure.Draw(
            $"Damage in {channel.Name} by load case",
            "Share of the damage (%)",
            ranked.ConvertAll(share => share.Name),
            series.Select(each => (each.Name, ranked.Select(share => 100 * each.Share(share)))));
    }

    private static Figure ByWindSpeed(ChannelLifetime channel, List<(string Name, Func<LoadCaseShare, double> Share)> series)
    {
        var total = channel.Total!;
        var cases = total.Cases.ToLookup(share => share.WindBin);
        IEnumerable<DataPoint> Steps(Func<int, double> share) => total.WindBins.SelectMany(
            (bin, i) => new DataPoint[] { new(bin.FromMPerS, 100 * share(i)), new(bin.ToMPerS, 100 * share(i)) });

        var figure = new Figure(
            $"Damage in {channel.Name} by wind speed",
            "The share of the lifetime damage from each wind bin, and the share of all time in which the wind is in that bin.",
            Scale.Linear("Mean wind speed (m/s)"),
            Scale.Linear("Share in the bin (%)", from: 0));
        figure.Band("time", Palette.Reference, Steps(_ => 0), Steps(bin => total.WindBins[bin].Probability), opacity: 40);
        figure.Line(null, Palette.Reference, Steps(bin => total.WindBins[bin].Probability), thickness: 0.5);
        foreach (var (index, (name, share)) in series.Index())
        {
            figure.Line($"damage, {name}", Palette.At(index), Steps(bin => cases[bin].Sum(share)));
        }

        return figure;
    }
}
