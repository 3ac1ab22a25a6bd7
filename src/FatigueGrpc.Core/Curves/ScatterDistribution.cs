namespace FatigueGrpc.Core.Curves;

/// <summary>The distribution of life at one stress. Either way the curve is its median.</summary>
public enum ScatterDistribution
{
    /// <summary>Log life is normal.</summary>
    Lognormal,

    /// <summary>Life has a two-parameter Weibull distribution.</summary>
    Weibull,
}
