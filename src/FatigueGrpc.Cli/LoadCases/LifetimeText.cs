using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.LoadCases;

/// <summary>The sentences and tables that explain how load cases were weighted.</summary>
internal static class LifetimeText
{
    public static IEnumerable<string> Weighting(CombineLoadCasesRequest life, CombineLoadCasesResponse total)
    {
        if (life.Wind is { } wind)
        {
            var size = wind.HasMeanMPerS ? $"mean {Format.Number(wind.MeanMPerS)}" : $"scale {Format.Number(wind.ScaleMPerS)}";
            yield return $"Wind speeds follow a Weibull distribution with {size} m/s and shape "
                + $"{Format.Number(wind.HasShape ? wind.Shape : 2)}. "
                + $"The bins span {Format.Number(total.WindBins[0].FromMPerS)} to {Format.Number(total.WindBins[^1].ToMPerS)} m/s, and "
                + $"the availability is {Format.Probability(wind.HasAvailability ? wind.Availability : 1)}.";
        }

        if (total.HasCoveredShare)
        {
            yield return $"The records cover {Format.Fixed(100 * total.CoveredShare, 1)} % of the design life."
                + (total.CoveredShare < 0.9995 ? " The remaining time is assumed to do no damage." : "");
        }
        else if (total.HasCoveredHours)
        {
            yield return $"The records stand for {Format.Duration(total.CoveredHours * 3600)}.";
        }
    }

    /// <summary>Each case of one channel, with its weight and its share of the damage.</summary>
    public static Table Cases(ChannelLifetime channel)
    {
        var table = Table.Of($"Load cases, with their shares of the damage in {channel.Name}", channel.Records.Zip(channel.Total!.Cases))
            .Text("file", "Record", row => row.First.Name)
            .Number(
                "wind_speed_m_per_s", "Wind speed", "m/s", row => row.First.HasWindSpeedMPerS ? row.First.WindSpeedMPerS : null, Format.Short)
            .Number("repeats", "Repeats", "", row => row.Second.Repeats, Format.Cycles)
            .Number("hours", "Time", "h", row => row.Second.HasHours ? row.Second.Hours : null, Format.Cycles)
            .Share("damage_share", "Share", row => row.Second.HasDamageShare ? row.Second.DamageShare : null);
        foreach (var (index, load) in channel.Total.EquivalentLoads.Index())
        {
            table.Share(
                $"share_m{Format.Exact(load.Slope)}", $"m={Format.Exact(load.Slope)}", row => row.Second.EquivalentLoadShares[index]);
        }

        return table;
    }

    public static Table WindBins(CombineLoadCasesResponse total) => Table.Of("Wind bins", total.WindBins)
        .Number("from_m_per_s", "From", "m/s", bin => bin.FromMPerS, Format.Number)
        .Number("to_m_per_s", "To", "m/s", bin => bin.ToMPerS, Format.Number)
        .Number("probability", "Probability", bin => bin.Probability)
        .Number("records", "Records", "", bin => bin.Records, Format.Count);
}
