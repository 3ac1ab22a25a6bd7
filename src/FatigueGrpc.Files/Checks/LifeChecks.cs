using FatigueGrpc.Files.Columns;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Checks;

/// <summary>Checks that a table's lives make sense as cycles to failure.</summary>
internal static class LifeChecks
{
    private const double ShortestLimit = 1e5;

    // A rig stops a few cycles after its limit.
    private const double Overrun = 1.002;

    /// <summary>Tests that all ended at one round number of cycles were stopped there.</summary>
    public static void WarnOfUnmarkedRunouts(Table table, FileRows<FatigueTest> tests)
    {
        var lives = tests.Items.Where(test => !test.Runout).Select(test => test.Cycles).ToList();
        var limits = lives.Select(LimitOf).OfType<double>().CountBy(limit => limit).OrderByDescending(limit => limit.Key).ToList();
        if (limits is not [var (limit, count), ..])
        {
            return;
        }

        // One life at a round number is telling only if it is the longest, and the others are not rounded as much.
        var longer = lives.Count(life => life > limit * Overrun);
        var isAlone = count == 1 && longer == 0 && limit >= 1e6 && 4 * limits.Sum(each => each.Value) <= lives.Count + 3;
        if (lives.Count > 2 && ((count > 1 && longer < count) || isAlone))
        {
            List<long> rows = [.. tests.Rows.Where((_, i) => !tests.Items[i].Runout && LimitOf(tests.Items[i].Cycles) == limit)];
            table.Options.Note($"Warning: {table.Source}, {Wording.Rows(rows)}: {Wording.Count(count, "test")} ended at "
                + $"{Wording.Number(limit)} cycles, which looks like the limit of the test, but {(count == 1 ? "is" : "are")} read as "
                + $"{(count == 1 ? "a failure" : "failures")}. For run-outs give --runout-at {limit:0.#e0}.");
        }
    }

    /// <summary>Lives are whole numbers, unless they are written in thousands or as logarithms.</summary>
    public static void WarnOfFractions(Table table, CyclesColumn cycles, IReadOnlyList<FatigueTest> tests)
    {
        var lives = tests.Select(test => test.Cycles).Where(life => life != 0.5 && life != 1).ToList();
        var isPlain = cycles.Column.Role == Role.Cycles && cycles.Column.Heading.LeavesMultipleOpen;
        if (isPlain && lives.Count > 2 && 3 * lives.Count(life => life < 1e4 && !double.IsInteger(life)) > lives.Count && lives.Max() < 1e5
            && !cycles.Column.Heading.Terms.HasFlag(Terms.Reversals))
        {
            table.Warn($"{cycles.Column.Label} holds fractions, and is read as single cycles. "
                + (lives.Max() < 12 ? $"For logarithms give --column log-cycles={cycles.Column.Index + 1}. " : "")
                + "For thousands or millions, end its heading with (x1000) or (millions).");
        }
    }

    // The round number, such as 2e6 or 1.5e7, at which or just after which a life ended.
    private static double? LimitOf(double life)
    {
        if (!(life >= ShortestLimit) || double.IsInfinity(life))
        {
            return null;
        }

        var decade = Math.Pow(10, Math.Floor(Math.Log10(life)));
        var step = life < 3 * decade ? decade / 2 : decade;
        var limit = Math.Floor(life / step) * step;
        return life <= limit * Overrun ? limit : null;
    }
}
