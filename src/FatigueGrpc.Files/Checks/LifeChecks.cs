using FatigueGrpc.Files.Columns;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Checks;

/// <summary>Checks that a table's lives make sense as cycles to failure.</summary>
internal static class LifeChecks
{
    private const double ShortestLimit = 1e5;

    // Among fewer or shorter lives, one may be the mean of the others by chance.
    private const int FewestSummarised = 3;
    private const double ShortestSummarised = 1000;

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
        var isAlone = count == 1 && longer == 0 && limit >= 1e6 && 4 * lives.Count(IsRound) <= lives.Count + 3;
        if (lives.Count > 2 && ((count > 1 && longer < count) || isAlone))
        {
            List<long> rows = [.. tests.Rows.Where((_, i) => !tests.Items[i].Runout && LimitOf(tests.Items[i].Cycles) == limit)];
            table.Options.Note($"Warning: {table.Source}, {Wording.Rows(rows)}: {Wording.Count(count, "test")} ended at "
                + $"{Wording.Number(limit)} cycles, which looks like the limit of the test, but {(count == 1 ? "is" : "are")} read as "
                + $"{(count == 1 ? "a failure" : "failures")}. For run-outs give --runout-at {limit:0.#e0}.");
        }
    }

    public static void WarnOfRunoutComments(Table table, FileRows<FatigueTest> tests)
    {
        var cells = table.RunoutComments.IntersectBy(tests.Rows, comment => comment.Row);
        if (table.RunoutComments.Count > 0 && Wording.List(cells.Select(comment => Wording.Quote(comment.Cell))) is [_, ..] listed)
        {
            table.Warn($"the workbook's comments on the cells {listed} may mark run-outs, but all tests "
                + "are read as failures. For a run-out write > before the life, or give --runout-at.");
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

    /// <summary>A last row whose life is the mean or the sum of those above is a statistic, in whatever language it is labelled.</summary>
    public static void WarnOfStatistic(Table table, FileRows<FatigueTest> tests)
    {
        if (tests.Items.Count <= FewestSummarised)
        {
            return;
        }

        var (last, above) = (tests.Items[^1].Cycles, tests.Items.SkipLast(1).Select(test => test.Cycles).ToList());
        var name = Math.Abs(last - above.Average()) <= 1 ? "mean" : last == above.Sum() ? "sum" : null;
        if (name is not null && last > ShortestSummarised && !above.Contains(last))
        {
            table.Options.Note($"Warning: {Wording.Place(table.Source, tests.Rows[^1])}: the life is the {name} of those above it, but the "
                + $"row is read as a test. To leave it out, give --rows {tests.Rows[0]}-{tests.Rows[^2]}.");
        }
    }

    private static bool IsRound(double life) => LimitOf(life) is not null || life % Math.Pow(10, Math.Floor(Math.Log10(life))) == 0;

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
