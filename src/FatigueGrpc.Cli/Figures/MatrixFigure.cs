using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace FatigueGrpc.Cli.Figures;

internal static class MatrixFigure
{
    public static Figure Draw(RangeMeanMatrix matrix, string unit, string title = "Range-mean matrix")
    {
        var width = matrix.BinWidthMpa;
        unit = unit.Length > 0 ? unit : "units of the signal";
        var figure = new Figure(
            title,
            $"Rainflow cycles in bins of {Format.Number(width)} {unit}. White bins are empty.",
            Scale.Linear($"Mean ({unit})"),
            Scale.Linear($"Range ({unit})", from: 0));
        if (matrix.Cells.Count > 0)
        {
            figure.Cells(Counts(matrix.Cells.Max(cell => cell.Count)), matrix.Cells.Select(cell => new RectangleItem(
                cell.MeanFromMpa, cell.MeanFromMpa + width, cell.RangeFromMpa, cell.RangeFromMpa + width, Math.Log10(cell.Count))));
        }

        return figure;
    }

    // Logarithmic, because the few large cycles matter as much as the many small ones.
    private static LinearColorAxis Counts(double most) => new()
    {
        Title = "Cycles in the bin",
        TitleFontSize = 14,
        AxisTitleDistance = 10,
        AxisDistance = 10,
        Position = AxisPosition.Right,
        Palette = OxyPalettes.Viridis(32),
        Minimum = Math.Log10(0.5),
        Maximum = Math.Max(1, Math.Log10(most)),
        MajorStep = 1,
        MajorTickSize = 16,
        AxisTickToLabelDistance = 22,
        TickStyle = TickStyle.None,
        LabelFormatter = exponent => Format.Count(Math.Pow(10, Math.Round(exponent))),
    };
}
