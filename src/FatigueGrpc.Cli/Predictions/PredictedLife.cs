using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Predictions;

/// <summary>One load on one material: what was asked, the answer, and what was kept on the way for the figures.</summary>
internal sealed record PredictedLife(PredictLifeRequest Request, LifeStatus Status)
{
    public FileRows<Stage>? Stages { get; init; }

    public LoadEnvelope? Envelope { get; init; }

    public LoadTrace? Trace { get; init; }

    /// <summary>The load, if it is a histogram, a Weibull distribution or a PSD.</summary>
    public Load? Spectrum => Request.Loads is [{ Stages: null, Samples: null } load] ? load : null;
}
