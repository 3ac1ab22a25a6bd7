using FatigueGrpc.Files.Rows;

namespace FatigueGrpc.Files.Columns;

/// <summary>A column that holds only two different marks, one of which may be an empty cell.</summary>
/// <param name="One">A mark, as <see cref="OutcomeWords.Word"/> gives it.</param>
/// <param name="Other">The other.</param>
/// <param name="OfLongestLives">The mark of the tests that lasted longest; null if the marks do not line up with the lives.</param>
internal sealed record TwoMarks(string One, string Other, string? OfLongestLives)
{
    // The share of pairs of tests, one with each mark, in which the same mark has the longer life.
    private const double Agreement = 0.9;

    public static TwoMarks? Of(Column column, List<Row> sample, Func<Row, double?> life) =>
        Of(row => OutcomeWords.Word(row[column.Index]), sample, life);

    public static TwoMarks? Of(Func<Row, string> mark, List<Row> sample, Func<Row, double?> life)
    {
        if (sample.Select(mark).Distinct().Take(3).ToList() is not [var one, var other])
        {
            return null;
        }

        var tests = sample.Select(row => (IsOne: mark(row) == one, Life: life(row)))
            .Where(test => test.Life > 1).OrderBy(test => test.Life).ToList();
        double ones = 0, others = 0, longer = 0;
        foreach (var equal in tests.GroupBy(test => test.Life))
        {
            var (newOnes, newOthers) = (equal.Count(test => test.IsOne), equal.Count(test => !test.IsOne));
            longer += newOnes * (others + (newOthers / 2.0));
            (ones, others) = (ones + newOnes, others + newOthers);
        }

        var share = longer / (ones * others);
        return new TwoMarks(one, other, share >= Agreement ? one : share <= 1 - Agreement ? other : null);
    }
}
