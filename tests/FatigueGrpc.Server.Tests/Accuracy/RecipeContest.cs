using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Accuracy;

/// <summary>Judges recipes for the best estimate on tests that their constants, a and b, have not seen.</summary>
internal sealed class RecipeContest
{
    private static readonly (double A, double B)[] Constants =
        [.. from a in Enumerable.Range(0, 51) from b in Enumerable.Range(0, 11) select (a / 50.0, b / 10.0)];

    private readonly List<Test> _tests = [];

    /// <summary>The recipe in use: under a repeated load, Miner's sum reaches a at about a times Miner's life.</summary>
    public static Recipe InUse { get; } = new("Iso-damage, held within Miner sums", (t, a, _) => Math.Clamp(t.Iso, a * t.Miner, t.Miner));

    public static Recipe[] Rivals { get; } =
    [
        new("Geometric mean of iso-damage and Miner", (t, _, _) => Blend(t.Miner, t.Iso, 0.5)),
        new("The same with a fitted weight", (t, a, _) => Blend(t.Miner, t.Iso, a)),
        new("Arithmetic mean with a fitted weight", (t, a, _) => double.Lerp(t.Miner, t.Iso, a)),
        new("A weight by changes of level", (t, a, b) => Blend(t.Miner, t.Iso, double.Lerp(a, b, t.Changes / (t.Changes + 10)))),
        new("Iso-damage, Miner and residual strength", (t, a, b) => Blend(Blend(t.Miner, t.ResidualStrength, b), t.Iso, a)),
        new("Iso-damage and Manson-Halford", (t, a, _) => Blend(t.MansonHalford, t.Iso, a)),
        new("Miner, times a factor if repeated", (t, a, _) => t.Miner * (t.Changes > 2 ? a : 1)),
    ];

    public IReadOnlyList<Test> Tests => _tests;

    public void Add(string set, BacktestRequest request, BacktestResponse response) =>
        _tests.AddRange(request.Specimens.Zip(response.Specimens, (specimen, result) =>
        {
            var (miner, blocks) = (result.Of(Rule.Miner).Cycles, specimen.RepeatedStages?.Stages);
            return new Test(
                set,
                blocks is null ? set : $"R = {blocks[0].MinStressMpa / blocks[0].MaxStressMpa:F1}",
                blocks is null ? specimen.Stages?.Stages.Count - 1 ?? miner : 2 * miner / blocks.Sum(block => block.Cycles),
                result.ObservedCycles,
                miner,
                result.Of(Rule.IsoDamage).Cycles,
                result.Of(Rule.ResidualStrength).Cycles,
                result.Of(Rule.MansonHalford).Cycles,
                result.BestEstimate.Cycles);
        }));

    /// <summary>The RMS log error with each group left out in turn, and with each data set; and its row of docs/explanation/accuracy.md.</summary>
    public (double ByGroup, double BySet, string Row) Judge(Recipe recipe)
    {
        var groups = _tests.GroupBy(test => test.Group).Select(tests => new Group(tests.Key, tests.First().Set, tests.Count(), [
            .. Constants.Select(each => tests.Average(test => Math.Pow(Math.Log10(recipe.Life(test, each.A, each.B) / test.Observed), 2))),
        ])).ToList();
        var (byGroup, bySet) = (LeavingOut(groups, group => group.Name), LeavingOut(groups, group => group.Set));
        var pooled = byGroup.GroupBy(each => each.Key.Set is "Alclad" or "PETG" ? "published" : each.Key.Set)
            .Select(set => Math.Sqrt(set.Sum(each => each.Key.Count * each.Value) / set.Sum(each => each.Key.Count)));
        double[] figures = [.. pooled, Math.Sqrt(byGroup.Values.Average()), Math.Sqrt(bySet.Values.Average())];
        return (figures[^2], figures[^1], $"| {recipe.Name} | {string.Join(" | ", figures.Select(figure => $"{figure:F3}"))} |");
    }

    private static double Blend(double from, double to, double weight) => from * Math.Pow(to / from, weight);

    // Every group weighs alike, so that the 187 block tests at R = 0.1 do not decide alone.
    private static Dictionary<Group, double> LeavingOut(List<Group> groups, Func<Group, string> part) => groups.ToDictionary(
        unseen => unseen,
        unseen => unseen.MeanSquares[Enumerable.Range(0, Constants.Length).MinBy(
            index => groups.Where(group => part(group) != part(unseen)).Sum(group => group.MeanSquares[index]))]);

    internal sealed record Recipe(string Name, Func<Test, double, double, double> Life);

    internal sealed record Test(
        string Set,
        string Group,
        double Changes,
        double Observed,
        double Miner,
        double Iso,
        double ResidualStrength,
        double MansonHalford,
        double BestEstimate);

    /// <summary>A data set, or the repeated blocks of one stress ratio, with its mean squared error under each pair of constants.</summary>
    private sealed record Group(string Name, string Set, int Count, double[] MeanSquares);
}
