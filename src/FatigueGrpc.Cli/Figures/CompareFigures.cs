using FatigueGrpc.Cli.Answers;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Figures;

internal static class CompareFigures
{
    private const int MaxModels = 5;

    /// <summary>A figure for each ratio, the one with most failures first.</summary>
    public static IEnumerable<Figure> Draw(List<ModelScore> ranking, IList<UsedTest> allTests)
    {
        foreach (var best in ranking[0].Fits.OrderByDescending(fit => fit.Failures))
        {
            var tests = SnPlane.TestsOf(best, allTests).ToList();
            var figure = SnPlane.New(
                $"The best models{(best.HasStressRatio ? $" at {SnPlane.RatioName(best.StressRatio)}" : "")}",
                "The median curves of the models that rank highest. An arrow is a run-out.",
                tests.Select(test => test.Cycles));
            foreach (var (index, score) in ranking.Take(MaxModels).Index())
            {
                var points = score.Fits.Where(fit => fit.StressRatio == best.StressRatio).SelectMany(fit => fit.Points);
                figure.Line($"{index + 1}. {CompareAnswer.Name(score)}", Palette.At(index), SnPlane.Curve(points));
            }

            figure.Tests("failures", "run-outs", Palette.Reference, tests);
            yield return figure;
        }
    }
}
