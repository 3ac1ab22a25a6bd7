namespace FatigueGrpc.Testing;

/// <summary>The four-point rainflow rule on a whole signal, as a reference for the residue rules.</summary>
public static class PlainResidue
{
    /// <summary>The cycles that close, and the turning points that are left.</summary>
    public static (List<(double Max, double Min)> Closed, List<double> Residue) FourPoint(IEnumerable<double> signal)
    {
        var (closed, open) = (new List<(double, double)>(), new List<double>());
        foreach (var point in TurningPoints(signal))
        {
            open.Add(point);
            while (open is [.., var a, var b, var c, var d] && Math.Abs(b - c) <= Math.Min(Math.Abs(a - b), Math.Abs(c - d)))
            {
                closed.Add((Math.Max(b, c), Math.Min(b, c)));
                open.RemoveRange(open.Count - 3, 2);
            }
        }

        return (closed, open);
    }

    /// <summary>The cycles that one more pass adds to a record that already repeats.</summary>
    public static List<(double Max, double Min)> OneMorePass(double[] signal)
    {
        var added = FourPoint(Signals.Repeated(3, signal)).Closed;
        FourPoint(Signals.Repeated(2, signal)).Closed.ForEach(cycle => added.Remove(cycle));
        return added;
    }

    private static IEnumerable<double> TurningPoints(IEnumerable<double> signal)
    {
        var all = signal.ToList();
        var moves = all.Where((sample, i) => i == 0 || sample != all[i - 1]).ToList();
        return moves.Where((sample, i) => i == 0 || i == moves.Count - 1 || sample > moves[i - 1] == sample > moves[i + 1]);
    }
}
