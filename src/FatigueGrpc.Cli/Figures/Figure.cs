using System.Xml.Linq;
using FatigueGrpc.Cli.Output;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace FatigueGrpc.Cli.Figures;

/// <summary>A plot in the style that all figures share. A series with a name gets an entry in the legend.</summary>
internal sealed class Figure
{
    private const int Width = 880;
    private const int Height = 500;
    private const int MaxTitleLength = 90;
    private const int MaxExactPoints = 200;

    // A run-out is an open circle with an arrow that points to longer lives. The outline runs around the circle and along the arrow.
    private static readonly ScreenPoint[] Arrow =
    [
        .. Enumerable.Range(0, 17).Select(i => double.SinCosPi(i / 8.0)).Select(at => new ScreenPoint(0.65 * at.CosPi, 0.65 * at.SinPi)),
        new(2.9, 0), new(2.1, -0.45), new(2.9, 0), new(2.1, 0.45), new(2.9, 0),
    ];

    private readonly PlotModel model;

    public Figure(string title, string caption, Axis x, Axis y)
    {
        Caption = PlainText.Inert(caption);
        model = new PlotModel
        {
            Title = Label(title),
            TitleFontSize = 16,
            TitlePadding = 12,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            PlotAreaBorderColor = Palette.Reference.Color,
            Padding = new OxyThickness(12, 12, 20, 12),
        };
        x.Title = Label(x.Title);
        y.Title = Label(y.Title);
        x.Position = AxisPosition.Bottom;
        y.Position = AxisPosition.Left;
        model.Axes.Add(x);
        model.Axes.Add(y);
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.RightTop,
            LegendFontSize = 13,
            LegendSymbolLength = 34,
            LegendLineSpacing = 5,
        });
    }

    public string Caption { get; }

    public string Title
    {
        get => model.Title;
        set => model.Title = Label(value);
    }

    /// <summary>One figure that is drawn only if it is wanted.</summary>
    public static IAsyncEnumerable<Figure> Later(Func<Figure> draw) => AsyncEnumerable.Repeat(draw, 1).Select(each => each());

    /// <summary>A line, broken wherever a point is undefined. Its legend can show the marker of the points that go with it.</summary>
    public void Line(string? name, Look look, IEnumerable<DataPoint> points, double thickness = 2, bool withMarker = false)
    {
        LineSeries NewLine() => new() { Color = look.Color, Dashes = look.Dashes(thickness), StrokeThickness = thickness };
        var (line, legend) = (NewLine(), NewLine());
        line.Points.AddRange(points);

        // OxyPlot drops a point that lies near the one before it, and that point may be a knee.
        line.MinimumSegmentLength = line.Points.Count <= MaxExactPoints ? 0 : line.MinimumSegmentLength;
        legend.Title = name;
        legend.MarkerType = withMarker ? look.Marker : MarkerType.None;
        legend.MarkerFill = look.Color;
        model.Series.Add(line);
        model.Series.Add(legend);
    }

    public void Band(string? name, Look look, IEnumerable<DataPoint> lower, IEnumerable<DataPoint> upper, byte opacity)
    {
        var fill = OxyColor.FromAColor(opacity, look.Color);

        // An area series drops the points beyond the axis and cuts the corner, so it serves only the legend.
        var band = new PolygonAnnotation { Fill = fill, StrokeThickness = 0, Layer = AnnotationLayer.BelowSeries };
        band.Points.AddRange(lower.Concat(upper.Reverse()));
        if (band.Points.Count > 2)
        {
            model.Annotations.Add(band);
            model.Series.Add(new AreaSeries { Title = name, Fill = fill, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent });
        }
    }

    public void Points(string? name, Look look, IEnumerable<DataPoint> points, double size = 3.5) =>
        Scatter(points, new ScatterSeries
        {
            Title = name,
            MarkerType = look.Marker,
            MarkerSize = size,
            MarkerFill = OxyColor.FromAColor(190, look.Color),
            MarkerStroke = look.Color,
        });

    public void Failures(string? name, Look look, IEnumerable<DataPoint> points) =>
        Scatter(points, new ScatterSeries
        {
            Title = name,
            MarkerType = MarkerType.Cross,
            MarkerSize = 8,
            MarkerStroke = look.Color,
            MarkerStrokeThickness = 2.5,
        });

    public void Runouts(string? name, Look look, IEnumerable<DataPoint> points) => Scatter(points, RunoutSeries(name, look));

    /// <summary>One entry in the legend for the run-outs of every colour.</summary>
    public void RunoutLegend() => model.Series.Add(RunoutSeries("run-outs", Palette.Reference));

    /// <summary>A short text to the right of a point.</summary>
    public void Note(string text, DataPoint at, double offset, bool raised = false) => model.Annotations.Add(new TextAnnotation
    {
        Text = Label(text),
        TextPosition = at,
        Offset = new ScreenVector(offset, raised ? -11 : 0),
        TextHorizontalAlignment = HorizontalAlignment.Left,
        TextVerticalAlignment = VerticalAlignment.Middle,
        FontSize = 12,
        StrokeThickness = 0,
        Padding = default,
    });

    public void Bars(string? name, Look look, IEnumerable<(double From, double To, double Height)> bars)
    {
        var series = new RectangleBarSeries
        {
            Title = name,
            FillColor = OxyColor.FromAColor(170, look.Color),
            StrokeColor = look.Color,
            StrokeThickness = 1,
        };
        var floor = model.Axes[1] is LogarithmicAxis logarithmic ? logarithmic.Minimum : 0;
        foreach (var (from, to, height) in bars)
        {
            series.Items.Add(new RectangleBarItem(from, floor, to, height));
        }

        model.Series.Add(series);
    }

    /// <summary>Rectangles coloured by their values on the given scale.</summary>
    public void Cells(LinearColorAxis colors, IEnumerable<RectangleItem> cells)
    {
        var series = new RectangleSeries();
        series.Items.AddRange(cells);
        model.Axes.Add(colors);
        model.Series.Add(series);
    }

    /// <summary>The figure as an SVG element that scales. Figures on one page need different <paramref name="id"/>s.</summary>
    public string ToSvg(string id)
    {
        var exporter = new SvgExporter { Width = Width, Height = Height, IsDocument = false, TextMeasurer = new RoomyText() };
        var svg = XElement.Parse(exporter.ExportToString(model));
        svg.SetAttributeValue("viewBox", $"0 0 {Width} {Height}");
        svg.SetAttributeValue("role", "img");
        svg.AddFirst(new XElement(svg.Name.Namespace + "title", model.Title), new XElement(svg.Name.Namespace + "desc", Caption));
        foreach (var reference in svg.Descendants().Attributes().Where(each => each.Name.LocalName is "id" or "clip-path"))
        {
            reference.Value = reference.Value.Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        return svg.ToString();
    }

    public byte[] ToPng() => PngRenderer.Render(model, Width, Height);

    // OxyPlot reads ^{ and _{ as markup, and a name may hold them.
    public static string Label(string text)
    {
        var label = PlainText.Inert(text).Replace('{', '(').Replace('}', ')');
        return label.Length <= MaxTitleLength ? label : $"{PlainText.Inert(label[..MaxTitleLength])}...";
    }

    private static ScatterSeries RunoutSeries(string? name, Look look) => new()
    {
        Title = name,
        MarkerType = MarkerType.Custom,
        MarkerOutline = Arrow,
        MarkerSize = 6,
        MarkerFill = OxyColors.White,
        MarkerStroke = look.Color,
        MarkerStrokeThickness = 1.4,
    };

    private void Scatter(IEnumerable<DataPoint> points, ScatterSeries series)
    {
        series.Points.AddRange(points.Select(point => new ScatterPoint(point.X, point.Y)));
        if (series.Points.Count > 0)
        {
            model.Series.Add(series);
        }
    }

    /// <summary>Measures every letter as wide as a digit. OxyPlot's own measure is too narrow for browsers, and cuts legends off.</summary>
    private sealed class RoomyText() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.6 * fontSize * (text?.Length ?? 0), 1.15 * fontSize);
    }
}
