using FatigueGrpc.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The axes of the figures.</summary>
internal static class Scale
{
    public static Axis Linear(string title, double from = double.NaN) =>
        Styled(new LinearAxis { LabelFormatter = Format.Parameter, MaximumDataMargin = 10 }, title, from, double.NaN);

    /// <summary>A logarithmic axis over the whole decades that hold the given values.</summary>
    public static Axis Decades(string title, IEnumerable<double> values)
    {
        var (from, to) = DecadesOf(values);
        var axis = new LogarithmicAxis { LabelFormatter = value => $"10^{{{Math.Round(Math.Log10(value)):0}}}" };
        return Styled(axis, title, from, to);
    }

    public static (double From, double To) DecadesOf(IEnumerable<double> values)
    {
        var exponents = values.Where(value => value > 0).DefaultIfEmpty(1).Select(Math.Log10).ToList();
        var from = Math.Floor(exponents.Min() - 0.02);
        return (Math.Pow(10, from), Math.Pow(10, Math.Max(Math.Ceiling(exponents.Max() + 0.02), from + 2)));
    }

    /// <summary>Lives at which to draw a curve: evenly spaced over the axis of the given ones, from one cycle on.</summary>
    public static IEnumerable<double> LogSteps(IEnumerable<double> lives)
    {
        const int Steps = 120;
        var (from, to) = DecadesOf(lives);
        (from, to) = (Math.Max(from, 1), Math.Min(to, 1e30));
        return Enumerable.Range(0, Steps + 1).Select(i => from * Math.Pow(to / from, i / (double)Steps));
    }

    private static Axis Styled(Axis axis, string title, double from, double to)
    {
        axis.Title = title;
        axis.Minimum = from;
        axis.Maximum = to;
        axis.MinimumPadding = axis.MaximumPadding = 0.04;
        axis.AxisTitleDistance = 10;
        axis.TitleFontSize = 14;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E6E9ED");
        axis.TicklineColor = Palette.Reference.Color;
        return axis;
    }
}
