using FatigueGrpc.Cli.Output;
using OxyPlot;
using OxyPlot.Axes;

namespace FatigueGrpc.Cli.Figures;

/// <summary>The axes of the figures.</summary>
internal static class Scale
{
    public static Axis Linear(string title, double from = double.NaN) =>
        Styled(new LinearAxis { LabelFormatter = Format.Parameter, MaximumDataMargin = 10 }, title, from, double.NaN);

    /// <summary>An axis with one name at each of 0, 1, 2 and so on.</summary>
    public static Axis Names(string title, IReadOnlyList<string> names)
    {
        string NameAt(double at) => Math.Round(at) is var index && index >= 0 && index < names.Count ? Figure.Label(names[(int)index]) : "";
        return Styled(new LinearAxis { MajorStep = 1, MinorStep = 1, LabelFormatter = NameAt }, title, -0.5, names.Count - 0.5);
    }

    /// <summary>A linear or logarithmic axis that holds the given positive values with a small margin, labelled in plain numbers.</summary>
    public static Axis Fitted(string title, IEnumerable<double> values, bool logarithmic)
    {
        var shown = values.Where(value => value > 0 && double.IsFinite(value)).DefaultIfEmpty(1).ToList();
        var (low, high) = (shown.Min(), shown.Max());
        if (!logarithmic)
        {
            var margin = Math.Max(0.1 * (high - low), 0.03 * high);
            return Styled(new LinearAxis { LabelFormatter = Format.Parameter }, title, Math.Max(0, low - margin), high + margin);
        }

        var factor = Math.Max(Math.Pow(high / low, 0.08), 1.04);
        return Styled(new RoundNumberAxis { LabelFormatter = Format.Parameter }, title, low / factor, high * factor);
    }

    /// <summary>A logarithmic axis over the whole decades that hold the given values.</summary>
    public static Axis Decades(string title, IEnumerable<double> values)
    {
        var (from, to) = DecadesOf(values);
        return Styled(new DecadeAxis { LabelFormatter = AsPowerOfTen }, title, from, to);
    }

    /// <summary>A logarithmic axis from the least to the greatest of the values, widened where needed to show two powers of ten.</summary>
    public static Axis Span(string title, IEnumerable<double> values)
    {
        var shown = values.Where(value => value > 0).DefaultIfEmpty(1).ToList();
        var (from, to) = (shown.Min(), shown.Max());
        return Math.Floor(Math.Log10(to)) > Math.Ceiling(Math.Log10(from))
            ? Styled(new DecadeAxis { LabelFormatter = AsPowerOfTen }, title, from, to)
            : Decades(title, shown);
    }

    public static (double From, double To) DecadesOf(IEnumerable<double> values)
    {
        var exponents = values.Where(value => value > 0).DefaultIfEmpty(1).Select(Math.Log10).ToList();
        var to = Math.Ceiling(exponents.Max() + 0.01);
        return (Math.Pow(10, Math.Min(Math.Floor(exponents.Min() - 0.01), to - 2)), Math.Pow(10, to));
    }

    /// <summary>Lives at which to draw a curve: evenly spaced over the axis of the given ones, from one cycle on.</summary>
    public static IEnumerable<double> LogSteps(IEnumerable<double> lives)
    {
        const int Steps = 120;
        var (from, to) = DecadesOf(lives);
        (from, to) = (Math.Max(from, 1), Math.Min(to, 1e30));
        return Enumerable.Range(0, Steps + 1).Select(i => from * Math.Pow(to / from, i / (double)Steps));
    }

    // OxyPlot's own superscripts are placed by a guess at the reader's font, and run into the 10.
    private static string AsPowerOfTen(double value) => "10" + string.Concat(
        Format.Fixed(Math.Log10(value), 0).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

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

    /// <summary>A logarithmic axis that may span less than a decade, with ticks at round numbers.</summary>
    private sealed class RoundNumberAxis : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            var decades = Math.Log10(Maximum / Minimum);
            majorLabelValues = majorTickValues = decades switch
            {
                < 0.5 => EvenTicks(),
                < 1.3 => Multiples(1, 1.5, 2, 3, 4, 5, 6, 8),
                < 4 => Multiples(1, 2, 5),
                _ => Multiples(1),
            };
            minorTickValues = decades is >= 0.5 and < 4 ? Multiples(2, 3, 4, 5, 6, 7, 8, 9) : [];
        }

        private List<double> EvenTicks()
        {
            var rough = (Maximum - Minimum) / 9;
            var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            var step = power * Array.Find([1.0, 2, 5, 10], multiple => multiple * power >= rough);
            return [.. Enumerable.Range(0, 10).Select(i => (Math.Ceiling(Minimum / step) + i) * step).Where(tick => tick <= Maximum)];
        }

        private List<double> Multiples(params double[] multiples) =>
        [
            .. from exponent in Enumerable.Range((int)Math.Floor(Math.Log10(Minimum)), 2 + (int)Math.Log10(Maximum / Minimum))
               from multiple in multiples
               let tick = multiple * Math.Pow(10, exponent)
               where tick >= Minimum && tick <= Maximum
               select tick,
        ];
    }

    /// <summary>Labels whole powers of ten only. OxyPlot would put labels between them on a short axis.</summary>
    private sealed class DecadeAxis : LogarithmicAxis
    {
        private const int MaxLabels = 12;

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            var (first, last) = ((int)Math.Floor(Math.Log10(Minimum) + 1e-9), (int)Math.Ceiling(Math.Log10(Maximum) - 1e-9));
            var step = 1 + ((last - first) / MaxLabels);
            var decades = Enumerable.Range(first, last - first + 1).Where(exponent => exponent % step == 0).Select(PowerOfTen).ToList();
            var between = decades.SkipLast(1).SelectMany(decade => Enumerable.Range(2, 8).Select(i => i * decade));
            majorLabelValues = majorTickValues = decades.FindAll(IsShown);
            minorTickValues = step > 1 ? [] : [.. between.Where(IsShown)];
        }

        private static double PowerOfTen(int exponent) => Math.Pow(10, exponent);

        private bool IsShown(double value) => value >= Minimum * (1 - 1e-9) && value <= Maximum * (1 + 1e-9);
    }
}
