using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Checks;

/// <summary>Judges whether a label explains the scatter of lives, by an analysis of covariance of log life on log stress.</summary>
internal static class GroupEffect
{
    // Far above the usual critical values: this only decides whether to interrupt the user.
    private const double LeastF = 15;
    private const double MostScatterLeft = 0.5;

    public static bool IsClear(IEnumerable<(string Group, FatigueTest Test)> failures)
    {
        List<Point> points = [.. failures.Select(each => PointOf(each.Group, each.Test)).Where(point => double.IsFinite(point.X))];

        // A label that follows the stress level would only measure the curvature of the S-N curve.
        var groups = points.GroupBy(point => point.Group).ToList();
        var spans = groups.ConvertAll(group => (Low: group.Min(point => point.X), High: group.Max(point => point.X)));
        var overlapsInLife = groups.Count > 1
            && groups.Max(group => group.Min(point => point.Y)) < groups.Min(group => group.Max(point => point.Y));
        if (groups.Count < 2 || spans.Exists(span => span.Low == span.High)
            || !(overlapsInLife || spans.Max(span => span.Low) < spans.Min(span => span.High)))
        {
            return false;
        }

        var (pooled, curves) = Residual(points.GroupBy(point => point.Ratio));
        var (apart, cells) = Residual(points.GroupBy(point => (point.Ratio, point.Group)));
        var freedom = points.Count - cells - 1;
        return cells > curves && freedom >= 3 && apart < MostScatterLeft * pooled
            && (pooled - apart) / (cells - curves) > LeastF * apart / freedom;
    }

    private static Point PointOf(string group, FatigueTest test)
    {
        var ratio = test.HasStressRatio ? test.StressRatio : test.MinStressMpa / test.MaxStressMpa;
        var peak = Math.Max(Math.Abs(test.MaxStressMpa), Math.Abs(test.HasStressRatio ? ratio * test.MaxStressMpa : test.MinStressMpa));
        return new Point(group, Math.Round(ratio, 1), Math.Log(peak), Math.Log(test.Cycles));
    }

    // The sum of squares about lines of one slope, with an intercept for each set.
    private static (double Squares, int Sets) Residual(IEnumerable<IEnumerable<Point>> sets)
    {
        double xx = 0, xy = 0, yy = 0;
        var count = 0;
        foreach (var set in sets)
        {
            var (x, y) = (set.Average(point => point.X), set.Average(point => point.Y));
            xx += set.Sum(point => (point.X - x) * (point.X - x));
            xy += set.Sum(point => (point.X - x) * (point.Y - y));
            yy += set.Sum(point => (point.Y - y) * (point.Y - y));
            count++;
        }

        return (xx > 0 ? yy - (xy * xy / xx) : yy, count);
    }

    private readonly record struct Point(string Group, double Ratio, double X, double Y);
}
