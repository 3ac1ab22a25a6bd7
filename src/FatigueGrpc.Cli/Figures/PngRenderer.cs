using OxyPlot;
using SkiaSharp;

namespace FatigueGrpc.Cli.Figures;

/// <summary>
/// Draws a plot into a PNG image with Skia and an embedded font. OxyPlot's own Skia renderer needs a second native library
/// and installed fonts, which servers and containers often lack.
/// </summary>
internal sealed class PngRenderer : ClippingRenderContext
{
    // A figure that is printed 16 cm wide then has about 400 dots per inch.
    private const float PixelsPerUnit = 3;

    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private const string PlainDigits = "0123456789−";

    private readonly SKCanvas canvas;
    private readonly SKTypeface typeface;

    private PngRenderer(SKCanvas canvas, SKTypeface typeface) => (this.canvas, this.typeface) = (canvas, typeface);

    public static byte[] Render(IPlotModel model, int width, int height)
    {
        try
        {
            return Draw(model, width, height);
        }
        catch (Exception error) when (error is DllNotFoundException or TypeInitializationException)
        {
            throw new ToolException("PNG needs Windows, macOS or Linux with glibc, on x64 or Arm64. Write the figure as SVG instead.");
        }
    }

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[]? dashArray,
        LineJoin lineJoin)
    {
        using var path = PathOf(points, close: false);
        Stroke(path, stroke, thickness, dashArray);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray, LineJoin lineJoin)
    {
        using var path = PathOf(points, close: true);
        if (fill.IsVisible())
        {
            using var paint = PaintOf(fill);
            canvas.DrawPath(path, paint);
        }

        Stroke(path, stroke, thickness, dashArray);
    }

    public override void DrawText(
        ScreenPoint p, string text, OxyColor fill, string? fontFamily, double fontSize, double fontWeight, double rotation,
        HorizontalAlignment horizontalAlignment, VerticalAlignment verticalAlignment, OxySize? maxSize)
    {
        var size = MeasureText(text, fontFamily, fontSize, fontWeight);
        var x = (float)(-size.Width * ((int)horizontalAlignment + 1) / 2);
        var baseline = (float)((0.9 * fontSize) - (size.Height * ((int)verticalAlignment + 1) / 2));
        using var paint = PaintOf(fill);
        canvas.Save();
        canvas.Translate((float)p.X, (float)p.Y);
        canvas.RotateDegrees((float)rotation);
        foreach (var (run, raised) in Runs(text))
        {
            using var font = FontFor(run, fontSize, fontWeight, raised);
            canvas.DrawText(run, x, baseline - (raised ? 0.4f * (float)fontSize : 0), font, paint);
            x += font.MeasureText(run);
        }

        canvas.Restore();
    }

    public override OxySize MeasureText(string? text, string? fontFamily, double fontSize, double fontWeight) => new(
        Runs(text ?? "").Sum(each =>
        {
            using var font = FontFor(each.Text, fontSize, fontWeight, each.Raised);
            return font.MeasureText(each.Text);
        }),
        1.15 * fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        var area = clippingRectangle;
        canvas.Save();
        canvas.ClipRect(new SKRect((float)area.Left, (float)area.Top, (float)area.Right, (float)area.Bottom));
    }

    protected override void ResetClip() => canvas.Restore();

    private static byte[] Draw(IPlotModel model, int width, int height)
    {
        using var fontFile = SKData.Create(typeof(PngRenderer).Assembly.GetManifestResourceStream("figure-font.ttf")!);
        using var typeface = SKTypeface.FromData(fontFile);
        using var bitmap = new SKBitmap((int)(width * PixelsPerUnit), (int)(height * PixelsPerUnit), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(PixelsPerUnit);
        model.Update(updateData: true);
        model.Render(new PngRenderer(canvas, typeface) { RendersToScreen = false }, new OxyRect(0, 0, width, height));
        using var png = bitmap.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    // The font lacks some superscripts, so all of them are drawn as small raised digits.
    private static IEnumerable<(string Text, bool Raised)> Runs(string text)
    {
        for (var start = 0; start < text.Length;)
        {
            var raised = Superscripts.Contains(text[start]);
            var run = string.Concat(text.Skip(start).TakeWhile(letter => Superscripts.Contains(letter) == raised));
            yield return (raised ? string.Concat(run.Select(letter => PlainDigits[Superscripts.IndexOf(letter)])) : run, raised);
            start += run.Length;
        }
    }

    private static SKPath PathOf(IList<ScreenPoint> points, bool close)
    {
        var path = new SKPath();
        path.AddPoly([.. points.Select(point => new SKPoint((float)point.X, (float)point.Y))], close);
        return path;
    }

    private static SKPaint PaintOf(OxyColor color) => new() { Color = new SKColor(color.R, color.G, color.B, color.A), IsAntialias = true };

    // A script that the embedded font lacks, such as Chinese, is drawn with an installed font where the system offers one.
    private SKFont FontFor(string text, double size, double weight, bool raised)
    {
        var missing = text.EnumerateRunes().FirstOrDefault(letter => !typeface.ContainsGlyph(letter.Value)).Value;
        var face = missing == 0 ? typeface : SKFontManager.Default.MatchCharacter(missing) ?? typeface;
        return new SKFont(face, (float)(raised ? 0.72 * size : size))
        {
            Embolden = weight >= FontWeights.Bold,
            Subpixel = true,
            LinearMetrics = true,
            Hinting = SKFontHinting.None,
        };
    }

    private void Stroke(SKPath path, OxyColor color, double thickness, double[]? dashes)
    {
        if (color.IsVisible() && thickness > 0)
        {
            using var paint = PaintOf(color);
            using var dashing = dashes is { Length: > 1 } ? SKPathEffect.CreateDash([.. dashes.Select(length => (float)length)], 0) : null;
            (paint.IsStroke, paint.StrokeWidth, paint.StrokeJoin, paint.PathEffect) = (true, (float)thickness, SKStrokeJoin.Round, dashing);
            canvas.DrawPath(path, paint);
        }
    }
}
