using FatigueGrpc.Client.Internal;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

/// <summary>
/// A FatigueGrpc server's calls. One client serves any number of threads: make it once and share it.
/// A failed call throws <see cref="FatigueException"/>, a cancelled one <see cref="OperationCanceledException"/>.
/// </summary>
public sealed partial class FatigueClient : IDisposable
{
    private readonly Connection _connection;
    private readonly CurveService.CurveServiceClient _curves;
    private readonly LifeService.LifeServiceClient _life;
    private readonly MaterialService.MaterialServiceClient _materials;
    private readonly SpecimenService.SpecimenServiceClient _specimens;

    /// <summary>A client of the server at an address such as <c>http://localhost:50051</c>. It connects on the first call.</summary>
    public FatigueClient(Uri address, FatigueClientOptions? options = null)
        : this(new Connection(address, options?.Copy() ?? new FatigueClientOptions()))
    {
    }

    internal FatigueClient(Grpc.Core.CallInvoker invoker)
        : this(new Connection(invoker))
    {
    }

    private FatigueClient(Connection connection)
    {
        _connection = connection;
        _curves = new(_connection.Invoker);
        _life = new(_connection.Invoker);
        _materials = new(_connection.Invoker);
        _specimens = new(_connection.Invoker);
    }

    /// <summary>Estimates the half-cycle strength from tensile tests.</summary>
    public Task<EstimateStrengthResponse> EstimateStrengthAsync(
        EstimateStrengthRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.EstimateStrengthAsync, request, cancellationToken);

    /// <summary>Fits a material to fatigue tests, one curve for each stress ratio.</summary>
    public Task<FitCurvesResponse> FitCurvesAsync(FitCurvesRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.FitCurvesAsync, request, cancellationToken);

    /// <summary>Fits every S-N model that applies, and ranks them.</summary>
    public Task<CompareModelsResponse> CompareModelsAsync(CompareModelsRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.CompareModelsAsync, request, cancellationToken);

    /// <summary>Checks a damage exponent, and returns its minimum valid value.</summary>
    public Task<ValidateExponentResponse> ValidateExponentAsync(
        ValidateExponentRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.ValidateExponentAsync, request, cancellationToken);

    /// <summary>Returns the life at a stress, or the stress for a life.</summary>
    public Task<EvaluateCurveResponse> EvaluateCurveAsync(EvaluateCurveRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_curves.EvaluateCurveAsync, request, cancellationToken);

    /// <summary>Applies a whole load, once or until failure, and returns the damage and the remaining life.</summary>
    public Task<PredictLifeResponse> PredictLifeAsync(PredictLifeRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_life.PredictLifeAsync, request, cancellationToken);

    /// <summary>Compares each rule's predictions with observed lives.</summary>
    public Task<BacktestResponse> BacktestAsync(BacktestRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_life.BacktestAsync, request, cancellationToken);

    /// <summary>Opens a stream that applies a load piece by piece. The token cancels only the opening.</summary>
    public Task<LifeStream> OpenLifeStreamAsync(StreamLifeStart start, CancellationToken cancellationToken = default) =>
        LifeStream.OpenAsync(_connection, start, cancellationToken);

    /// <summary>Counts the rainflow cycles of a signal. Listed cycles come as they close; the last response has the totals.</summary>
    /// <param name="settings">What to count and report.</param>
    /// <param name="signal">Chunks of any length. Each one's memory may be reused once the next is asked for.</param>
    /// <param name="cancellationToken">Ends the call.</param>
    public IAsyncEnumerable<CountCyclesResponse> CountCyclesAsync(
        CountSettings settings, IAsyncEnumerable<ReadOnlyMemory<double>> signal, CancellationToken cancellationToken = default) =>
        CycleCounting.RunAsync(_connection, settings, signal, cancellationToken);

    /// <summary>Counts the rainflow cycles of a signal in memory, and returns them in one response.</summary>
    public Task<CountCyclesResponse> CountCyclesAsync(
        CountSettings settings, ReadOnlyMemory<double> signal, CancellationToken cancellationToken = default) =>
        CycleCounting.RunWholeAsync(_connection, settings, signal, cancellationToken);

    /// <summary>Closes the connection, and with it every open stream.</summary>
    public void Dispose() => _connection.Dispose();
}
