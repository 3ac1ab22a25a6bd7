using System.Collections;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Cli.Commands;

/// <summary>
/// Keeps counted cycles in a temporary file until the whole signal has been accepted, so that a list of any length takes
/// no memory and a bad sample leaves no half answer. It serves one reader at a time.
/// </summary>
internal sealed class CycleSpool : IEnumerable<CountedCycle>, IDisposable
{
    private readonly FileStream file = new(
        Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, bufferSize: 65_536, FileOptions.DeleteOnClose);

    public void Add(IEnumerable<CountedCycle> cycles) => new CountCyclesResponse { Cycles = { cycles } }.WriteDelimitedTo(file);

    public IEnumerator<CountedCycle> GetEnumerator()
    {
        file.Position = 0;
        while (file.Position < file.Length)
        {
            foreach (var cycle in CountCyclesResponse.Parser.ParseDelimitedFrom(file).Cycles)
            {
                yield return cycle;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Dispose() => file.Dispose();
}
