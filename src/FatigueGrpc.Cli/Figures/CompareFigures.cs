using FatigueGrpc.Cli.Answers;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Figures;

internal static class CompareFigures
{
    private const int MaxModels = 5;

    /// <summary>A figure for each ratio, the one with most failures first.</summary>
    public static IEnumerable<Figure> Draw(List<ModelScore> ranking, IList<UsedTest> allTests, StressAxis axis)
    {
        foreach (var best in ranking[0].Fits.OrderByDescending(fit => fit.Failures))
        {
            var tests = SnPlane.TestsOf(best, allTests).ToList();
            var figure = axis.ForTests(
                $"The best models{(best.HasStressRatio ? $" at {SnPlane.RatioName(best.StressRatio)}" : "")}",
                "The median curves of the models that rank highest. An open circle with an arrow is a run-out.",
                tests,
                best.Points);
            foreach (var (index, score) in ranking.Take(MaxModels).Index())
            {
                var points = score.Fits.Where(fit => fit.StressRatio == best.StressRatio).SelectMany(fit => fit.Points);
                figure.Line($"{index + 1}. {CompareAnswer.Name(score)}", Palette.At(index), axis.Line(points));
            }

            axis.AddTests(figure, "failures", "run-outs", Palette.Reference, tests);
            yield return figure;
        }
    }
}
