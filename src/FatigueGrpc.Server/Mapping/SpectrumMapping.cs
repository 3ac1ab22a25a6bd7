using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Loads without an order, from messages to Core. Errors name fields within the message that is passed.</summary>
internal static class SpectrumMapping
{
    public static LoadSpectrum ToCore(V1.Histogram message) => LoadSpectrum.Histogram(FieldPaths.MapEach(message.Bins, "bins", bin =>
        new HistogramBin(
            FieldPaths.Required(bin.HasRangeMpa, bin.RangeMpa, "range_mpa"),
            bin.HasMeanMpa ? bin.MeanMpa : null,
            FieldPaths.Required(bin.HasCycles, bin.Cycles, "cycles"))));

    public static LoadSpectrum ToCore(V1.WeibullSpectrum message) => LoadSpectrum.Weibull(
        FieldPaths.Required(message.HasShape, message.Shape, "shape"),
        FieldPaths.Required(message.HasLargestRangeMpa, message.LargestRangeMpa, "largest_range_mpa"),
        FieldPaths.Required(message.HasCycles, message.Cycles, "cycles"),
        message.HasReferenceCycles ? message.ReferenceCycles : null,
        message.HasMeanMpa ? message.MeanMpa : null);

    public static LoadSpectrum ToCore(V1.StressPsd message) => LoadSpectrum.Psd(
        message.FrequencyHz,
        message.PsdMpa2PerHz,
        message.Method == V1.SpectralMethod.Unspecified ? SpectralMethod.Dirlik : (SpectralMethod)message.Method,
        message.MeanMpa);
}
