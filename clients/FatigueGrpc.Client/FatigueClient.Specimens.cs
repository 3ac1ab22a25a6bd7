using System.Runtime.CompilerServices;
using FatigueGrpc.Client.Internal;
using FatigueGrpc.V1;

namespace FatigueGrpc.Client;

public sealed partial class FatigueClient
{
    /// <summary>Starts tracking a specimen. Repeating the call is harmless.</summary>
    public Task<CreateSpecimenResponse> CreateSpecimenAsync(CreateSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.CreateSpecimenAsync, request, cancellationToken);

    /// <summary>Returns a specimen with its status and its range-mean matrix.</summary>
    public Task<GetSpecimenResponse> GetSpecimenAsync(GetSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.GetSpecimenAsync, request, cancellationToken);

    /// <summary>Returns a specimen's damage over its whole life.</summary>
    public Task<GetSpecimenHistoryResponse> GetSpecimenHistoryAsync(
        GetSpecimenHistoryRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.GetSpecimenHistoryAsync, request, cancellationToken);

    /// <summary>Deletes a specimen and its history permanently.</summary>
    public Task<DeleteSpecimenResponse> DeleteSpecimenAsync(DeleteSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.DeleteSpecimenAsync, request, cancellationToken);

    /// <summary>Returns everything that is stored of a specimen.</summary>
    public Task<ExportSpecimenResponse> ExportSpecimenAsync(ExportSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.ExportSpecimenAsync, request, cancellationToken);

    /// <summary>Creates a specimen from an exported one.</summary>
    public Task<ImportSpecimenResponse> ImportSpecimenAsync(ImportSpecimenRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.ImportSpecimenAsync, request, cancellationToken);

    /// <summary>Adds one piece of load at a position that the caller keeps track of. A rig stream does that by itself.</summary>
    public Task<AppendLoadResponse> AppendLoadAsync(AppendLoadRequest request, CancellationToken cancellationToken = default) =>
        _connection.CallAsync(_specimens.AppendLoadAsync, request, cancellationToken);

    /// <summary>Returns every specimen, and fetches the pages as they are needed.</summary>
    public async IAsyncEnumerable<Specimen> ListSpecimensAsync(
        ListSpecimensRequest? request = null, [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        var next = request?.Clone() ?? new ListSpecimensRequest();
        do
        {
            var page = await _connection.CallAsync(_specimens.ListSpecimensAsync, next, cancellationToken).ConfigureAwait(false);
            foreach (var specimen in page.Specimens)
            {
                yield return specimen;
            }

            next.PageToken = page.NextPageToken;
        }
        while (next.PageToken.Length > 0);
    }

    /// <summary>Returns a specimen's state, and again as it changes. After reconnecting, it repeats the state.</summary>
    public IAsyncEnumerable<WatchSpecimenResponse> WatchSpecimenAsync(
        WatchSpecimenRequest request, CancellationToken cancellationToken = default) =>
        SpecimenWatch.RunAsync(_connection, request, cancellationToken);

    /// <summary>Opens a stream that adds load to a specimen. Statuses come at the start, at a failure and at the end.</summary>
    public Task<RigStream> OpenRigStreamAsync(string specimenId, RigStart start, CancellationToken cancellationToken = default) =>
        OpenRigStreamAsync(new StreamLoadStart { SpecimenId = specimenId }, start, cancellationToken);

    /// <summary>Opens a stream that adds load to a specimen, with a status whenever so many more samples and stages are stored.</summary>
    public Task<RigStream> OpenRigStreamAsync(
        string specimenId, RigStart start, long statusEverySamples, CancellationToken cancellationToken = default) =>
        OpenRigStreamAsync(
            new StreamLoadStart { SpecimenId = specimenId, StatusEverySamples = statusEverySamples }, start, cancellationToken);

    private async Task<RigStream> OpenRigStreamAsync(StreamLoadStart message, RigStart start, CancellationToken cancellationToken)
    {
        message.WriterId = Guid.NewGuid().ToString();
        return start is RigStart.AtEnd or RigStart.FromBeginning
            ? await RigStream.OpenAsync(_connection, message, start, cancellationToken).ConfigureAwait(false)
            : throw new ArgumentOutOfRangeException(nameof(start), start, "Choose AtEnd or FromBeginning.");
    }
}
