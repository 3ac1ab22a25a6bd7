using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>How one series looks. Marker and dashes change with the colour, so that it also reads in grey.</summary>
internal readonly record struct Look(OxyColor Color, MarkerType Marker, LineStyle Line)
{
    /// <summary>In pixels. OxyPlot's own patterns do not grow with the line in SVG, and their gaps are too short to see.</summary>
    public double[]? Dashes(double thickness) => DashesInWidths?.Select(length => length * thickness).ToArray();

    private double[]? DashesInWidths => Line switch
    {
        LineStyle.Dash => [4, 2.5],
        LineStyle.DashDot => [6, 2, 1, 2],
        LineStyle.LongDash => [10, 3],
        LineStyle.Dot => [1, 1.5],
        _ => null,
    };
}

internal static class Palette
{
    // Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white. Then four of Paul Tol's.
    private static readonly OxyColor[] Colors =
    [
        .. new[] { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#882255", "#999933", "#332288", "#888888" }
            .Select(OxyColor.Parse),
    ];

    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private static readonly LineStyle[] Lines = [LineStyle.Solid, LineStyle.Dash, LineStyle.DashDot, LineStyle.LongDash];

    /// <summary>For lines that are there to compare with.</summary>
    public static Look Reference { get; } = new(OxyColor.Parse("#555C66"), MarkerType.Circle, LineStyle.Solid);

    public static Look At(int index) => new(Colors[index % Colors.Length], Markers[index % Markers.Length], Lines[index % Lines.Length]);
}
