namespace FatigueGrpc.Core.Materials;

/// <summary>
/// The weights of the tested neighbours of a laminate's untested stress ratio. Straight lines of constant life suit laminates poorly,
/// so each neighbour's reserve is scaled by an empirical function g of the ray, whose constants were fitted to 20 laminates.
/// </summary>
internal static class LaminateWeights
{
    private const double TensionExponent = 0.7;
    private const double CompressionExponent = 1.2;
    private const double CompressiveMeanEffect = 0.4;

    /// <summary>Replaces the weights of a straight-line blend.</summary>
    /// <param name="blend">The straight-line blend. The weight of a static ray has no effect, and stays.</param>
    /// <param name="atStrength">The cycle in which the untested ray meets the static envelope.</param>
    /// <param name="strengths">The static strengths.</param>
    public static RayBlend Of(RayBlend blend, Cycle atStrength, Strengths strengths)
    {
        var (p, q) = (blend.Sector.P, blend.Sector.Q);
        var (from, to) = (StressRatios.MeanShare(p.AtStrength), StressRatios.MeanShare(q.AtStrength));
        var towardQ = p.Tested is null ? 1 : q.Tested is null ? 0 : (StressRatios.MeanShare(atStrength) - from) / (to - from);
        var scale = ScaleOf(atStrength, strengths);
        return blend with
        {
            U = p.Tested is null ? blend.U : Math.Max(double.Epsilon, 1 - towardQ) * scale / ScaleOf(p.AtStrength, strengths),
            V = q.Tested is null ? blend.V : Math.Max(double.Epsilon, towardQ) * scale / ScaleOf(q.AtStrength, strengths),
        };
    }

    private static double ScaleOf(Cycle atStrength, Strengths strengths) =>
        Math.Pow(
            atStrength.Range / (strengths.Tensile + strengths.Compressive),
            strengths.TensionGoverns(atStrength) ? TensionExponent : CompressionExponent)
        * Math.Exp(CompressiveMeanEffect * Math.Min(0, StressRatios.MeanShare(atStrength)));
}
