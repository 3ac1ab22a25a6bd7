using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Commands;

/// <summary>
/// Keeps the counted cycles of any number of channels in one temporary file until the whole signal has been accepted. A long list
/// then takes almost no memory, and a bad sample leaves no partial answer. Channels may add at the same time; reading comes afterwards.
/// </summary>
internal sealed class CycleSpool : IDisposable
{
    private readonly FileStream file = new(
        Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 65_536, FileOptions.DeleteOnClose);

    private readonly List<(int Channel, long Position)> batches = [];

    public void Add(int channel, IEnumerable<CountedCycle> cycles)
    {
        lock (batches)
        {
            batches.Add((channel, file.Position));
            new CountCyclesResponse { Cycles = { cycles } }.WriteDelimitedTo(file);
        }
    }

    public IEnumerable<CountedCycle> Of(int channel) => batches.Where(batch => batch.Channel == channel).SelectMany(batch =>
    {
        file.Position = batch.Position;
        return CountCyclesResponse.Parser.ParseDelimitedFrom(file).Cycles;
    });

    public void Dispose() => file.Dispose();
}
