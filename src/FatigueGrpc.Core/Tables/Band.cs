namespace FatigueGrpc.Core.Tables;

/// <summary>A span of one coordinate. It holds its lower end and not its upper one.</summary>
internal readonly record struct Band(double From, double To)
{
    public double Middle => (From + To) / 2;

    /// <summary>The span between two neighbouring powers of two, or their negatives, that holds a value other than 0.</summary>
    public static Band OctaveOf(double value)
    {
        var edge = Math.ScaleB(1, Math.ILogB(value > 0 ? value : Math.BitIncrement(value)));
        return value > 0 ? new(edge, 2 * edge) : new(-2 * edge, -edge);
    }

    public bool Contains(double value) => value >= From && value < To;

    /// <summary>The value at <paramref name="t"/>, which runs from −1 to 1 across the span.</summary>
    public double At(double t) => double.Lerp(From, To, (t + 1) / 2);
}
