using FatigueGrpc.Cli.Output;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>A dot plot of named items, the first at the top.</summary>
internal static class RankingFigure
{
    private const int MaxItems = 20;
    private const int MaxNameLength = 32;

    public static Figure Draw(
        string title, string quantity, IReadOnlyList<string> names, IEnumerable<(string Name, IEnumerable<double> Values)> series)
    {
        var shown = Math.Min(names.Count, MaxItems);
        var items = Scale.Linear("");
        (items.Minimum, items.Maximum, items.MajorStep, items.MinorStep, items.MaximumDataMargin) = (0.4, shown + 0.6, 1, 1, 0);
        items.LabelFormatter = row => shown - (int)Math.Round(row) is >= 0 and var index && index < shown ? Label(names[index]) : "";
        var caption = shown < names.Count ? $"The largest {shown} of {Format.Count(names.Count)}." : "Largest first.";
        var figure = new Figure(title, $"{quantity}. {caption}", Scale.Linear(quantity, from: 0), items);
        foreach (var (index, (name, values)) in series.Index())
        {
            figure.Points(name, Palette.At(index), values.Take(shown).Select((value, i) => new DataPoint(value, shown - i)), size: 5);
        }

        return figure;
    }

    // The end of a path tells records apart. OxyPlot reads braces as markup.
    private static string Label(string name) => PlainText.Inert(name.Length > MaxNameLength ? $"...{name[^MaxNameLength..]}" : name)
        .Replace('{', '(').Replace('}', ')');
}
