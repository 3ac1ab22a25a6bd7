namespace FatigueGrpc.Core.Damage.Spectra;

/// <summary>The kinds of load without an order, each with assumptions that an answer must state. Checkpoints store these values.</summary>
[Flags]
internal enum SpectrumKinds
{
    None = 0,
    Histogram = 1,
    Weibull = 2,
    Dirlik = 4,
    NarrowBand = 8,
    TovoBenasciutti = 16,

    /// <summary>The kinds whose ranges have no largest one.</summary>
    Distributions = Weibull | Dirlik | NarrowBand | TovoBenasciutti,
}
