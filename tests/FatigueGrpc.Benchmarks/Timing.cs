using System.Diagnostics;

namespace FatigueGrpc.Benchmarks;

internal static class Timing
{
    /// <summary>The best time of each contender, in seconds. They take turns, so that a busy spell hits them alike.</summary>
    public static double[] BestSeconds(int rounds, params Action[] contenders)
    {
        var best = contenders.Select(_ => double.PositiveInfinity).ToArray();
        for (var round = 0; round < rounds; round++)
        {
            for (var i = 0; i < contenders.Length; i++)
            {
                var start = Stopwatch.GetTimestamp();
                contenders[i]();
                best[i] = Math.Min(best[i], Stopwatch.GetElapsedTime(start).TotalSeconds);
            }
        }

        return best;
    }

    public static double Percentile(IEnumerable<double> values, double share)
    {
        var sorted = values.Order().ToArray();
        return sorted[(int)Math.Round(share * (sorted.Length - 1))];
    }
}
