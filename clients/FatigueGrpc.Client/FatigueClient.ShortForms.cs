using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Returns the damage that a signal does, and the life that remains if the signal repeats.</summary>
    /// <param name="materialName">A built-in curve such as <c>en1993-2005:71</c>, or a stored material.</param>
    /// <param name="signal">The stresses in MPa, of any length. Over gRPC-Web they must fit in one message.</param>
    /// <param name="settings">The rules, the sample rate, the design factors, or another continuation.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    public Task<LifeStatus> PredictAsync(
        string materialName, ReadOnlyMemory<double> signal, LifeSettings? settings = null, CancellationToken cancellationToken = default) =>
        PredictSignalAsync(new() { MaterialName = materialName, Settings = settings }, signal, cancellationToken);

    /// <summary>Returns the damage that a signal does, and the life that remains if the signal repeats.</summary>
    public Task<LifeStatus> PredictAsync(
        Material material, ReadOnlyMemory<double> signal, LifeSettings? settings = null, CancellationToken cancellationToken = default) =>
        PredictSignalAsync(new() { Material = material, Settings = settings }, signal, cancellationToken);

    /// <summary>Returns the damage that stages, a histogram, a Weibull spectrum or a PSD do, and the life that remains.</summary>
    public Task<LifeStatus> PredictAsync(
        string materialName, Load load, LifeSettings? settings = null, CancellationToken cancellationToken = default) =>
        PredictStatusAsync(new() { MaterialName = materialName, Settings = settings, Loads = { load } }, cancellationToken);

    /// <inheritdoc cref="PredictAsync(string, Load, LifeSettings?, CancellationToken)"/>
    public Task<LifeStatus> PredictAsync(
        Material material, Load load, LifeSettings? settings = null, CancellationToken cancellationToken = default) =>
        PredictStatusAsync(new() { Material = material, Settings = settings, Loads = { load } }, cancellationToken);

    /// <summary>Returns the damage-equivalent range of a signal, in its own unit. Open cycles count as halves.</summary>
    /// <param name="signal">The samples, of any length. Over gRPC-Web they must fit in one message.</param>
    /// <param name="slope">The S-N slope m.</param>
    /// <param name="equivalentCycles">The number of cycles of that range. For the 1 Hz equivalent load, the duration in seconds.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    public async Task<double> GetEquivalentLoadAsync(
        ReadOnlyMemory<double> signal, double slope, double equivalentCycles, CancellationToken cancellationToken = default)
    {
        var settings = new CountSettings { EquivalentLoads = new() { Slopes = { slope }, EquivalentCycles = equivalentCycles } };
        if (!_connection.Options.UseGrpcWeb)
        {
            return (await CountCyclesAsync(settings, signal, cancellationToken).ConfigureAwait(false)).EquivalentLoads[0].Range;
        }

        var request = new CountSignalRequest { Settings = settings, Samples = Loads.FromSamples(signal.Span).Samples };
        return (await CountSignalAsync(request, cancellationToken).ConfigureAwait(false)).EquivalentLoads[0].Range;
    }

    /// <summary>Creates a specimen unless the same one exists, and opens a rig stream to it.</summary>
    public async Task<RigStream> TrackAsync(CreateSpecimenRequest specimen, RigStart start, CancellationToken cancellationToken = default)
    {
        await CreateSpecimenAsync(specimen, cancellationToken).ConfigureAwait(false);
        return await OpenRigStreamAsync(specimen.SpecimenId, start, cancellationToken).ConfigureAwait(false);
    }

    private async Task<LifeStatus> PredictStatusAsync(PredictLifeRequest request, CancellationToken cancellationToken) =>
        (await PredictLifeAsync(request, cancellationToken).ConfigureAwait(false)).Status;

    private async Task<LifeStatus> PredictSignalAsync(
        PredictLifeRequest request, ReadOnlyMemory<double> signal, CancellationToken cancellationToken)
    {
        request.Settings = request.Settings?.Clone() ?? new();
        if (request.Settings.Continuation == Continuation.Unspecified)
        {
            request.Settings.Continuation = Continuation.Repeat;
        }

        if (_connection.Options.UseGrpcWeb)
        {
            request.Loads.Add(Loads.FromSamples(signal.Span));
            return await PredictStatusAsync(request, cancellationToken).ConfigureAwait(false);
        }

        var start = request.Material is { } material
            ? new StreamLifeStart { Material = material }
            : new StreamLifeStart { MaterialName = request.MaterialName };
        (start.Settings, start.StatusEverySamples) = (request.Settings, long.MaxValue);
        var stream = await OpenLifeStreamAsync(start, cancellationToken).ConfigureAwait(false);
        await using (stream.ConfigureAwait(false))
        {
            await stream.SendSamplesAsync(signal, cancellationToken).ConfigureAwait(false);
            return await stream.CompleteAsync(cancellationToken).ConfigureAwait(false);
        }
    }
}
