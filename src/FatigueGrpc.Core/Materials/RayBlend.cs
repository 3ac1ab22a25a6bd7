namespace FatigueGrpc.Core.Materials;

/// <summary>One ray, as weights of the two neighbours of its sector. A tested ray has the weights 1 and 0.</summary>
internal readonly record struct RayBlend(Sector Sector, double U, double V)
{
    /// <summary>The tested ray that this one is, if any.</summary>
    public Ray? Exact => V == 0 && Sector.P.Tested is not null ? Sector.P : U == 0 && Sector.Q.Tested is not null ? Sector.Q : null;

    /// <summary>The one tested neighbour, where the other is a static ray.</summary>
    public Ray? Outermost => Sector.P.Tested is null ? Sector.Q : Sector.Q.Tested is null ? Sector.P : null;

    public double Exponent => Exact?.Exponent ?? Sector.Exponent(U, V);

    public double ScatterLog10 =>
        double.Lerp(Sector.P.Tested?.ScatterLog10 ?? 0, Sector.Q.Tested?.ScatterLog10 ?? 0, Sector.TestedWeight(U, V));

    public TestedLives TestedLives => Sector.P.TestedLives.Toward(Sector.Q.TestedLives, Sector.TestedWeight(U, V));

    /// <summary>Whether a tested curve with a compressive mean takes part.</summary>
    public bool LeansOnCompression => V > 0 && Sector.Q.Tested is not null && Sector.Q.AtStrength.Mean < 0;

    public double LogLife(double peak, double share) => Exact?.Curve!.LogLife(peak) ?? Sector.LogLife(U, V, share);

    public double StressShare(double logLife) => Sector.StressShare(U, V, logLife);
}
