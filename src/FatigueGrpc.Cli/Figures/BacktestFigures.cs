using FatigueGrpc.Cli.Answers;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class BacktestFigures
{
    private const int MaxSpecimensTogether = 50;

    /// <summary>All rules in one figure, and with many specimens also one figure for each rule.</summary>
    public static IEnumerable<Figure> Draw(BacktestResponse response)
    {
        var rules = response.Specimens.SelectMany(Prediction.Of).GroupBy(prediction => prediction.Name).Index().ToList();
        var lives =
            rules.SelectMany(rule => rule.Item).SelectMany(each => new[] { each.Specimen.ObservedCycles, each.Cycles ?? 0 }).ToList();
        yield return Draw("Predicted against observed life", rules, lives);
        foreach (var rule in rules.Count > 1 && response.Specimens.Count > MaxSpecimensTogether ? rules : [])
        {
            yield return Draw($"Predicted against observed life: {rule.Item.Key}", [rule], lives);
        }
    }

    private static Figure Draw(string title, List<(int Index, IGrouping<string, Prediction> Item)> rules, List<double> lives)
    {
        var figure = new Figure(
            title,
            "A point above the diagonal is unsafe: the specimen failed earlier than predicted. Unlimited and zero lives are not drawn.",
            Scale.Decades("Observed life (cycles)", lives),
            Scale.Decades("Predicted life (cycles)", lives));
        var (from, to) = Scale.DecadesOf(lives);
        DataPoint[] Diagonal(double factor) => [new(from, from * factor), new(to, to * factor)];
        figure.Line("predicted = observed", Palette.Reference, Diagonal(1), thickness: 1.5);
        figure.Line(
            "factor of two", Palette.Reference with { Line = LineStyle.Dash }, [.. Diagonal(2), DataPoint.Undefined, .. Diagonal(0.5)], 1);
        foreach (var (index, rule) in rules)
        {
            var points = rule.Where(each => each.Cycles > 0)
                .ToLookup(each => each.Specimen.Runout, each => new DataPoint(each.Specimen.ObservedCycles, each.Cycles!.Value));
            figure.Points(rule.Key, Palette.At(index), points[false], size: rule.Count() > MaxSpecimensTogether ? 2.5 : 4);
            figure.Runouts(index == rules[^1].Index ? "run-out" : null, Palette.At(index), points[true]);
        }

        return figure;
    }
}
