using System.Buffers;
using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf;

namespace FatigueGrpc.Server.Tracking;

/// <summary>
/// The load since the last stored checkpoint. A short message is much smaller than a checkpoint, so a commit stores the message,
/// and a reader applies it again. A new checkpoint is stored when the journal has grown to several times the size of one.
/// </summary>
internal sealed class LoadJournal(StoredSpecimen stored)
{
    private const int SizeInCheckpoints = 8;
    private const int MaxBytes = 64 << 10;

    private readonly ArrayBufferWriter<byte> _unstored = new();
    private int _checkpointBytes = stored.Checkpoint.Size;
    private int _storedBytes = stored.Journal.Length;

    /// <summary>Whether the next commit must store a checkpoint, since that is smaller or the journal is full.</summary>
    public bool NeedsCheckpoint { get; private set; }

    /// <exception cref="InvalidInputException">The bytes are not a journal.</exception>
    public static List<Load> Read(byte[] journal)
    {
        List<Load> loads = [];
        using var input = new CodedInputStream(journal);
        try
        {
            while (!input.IsAtEnd)
            {
                loads.Add(new());
                input.ReadMessage(loads[^1]);
            }
        }
        catch (InvalidProtocolBufferException)
        {
            loads.Add(new());
        }

        return loads.TrueForAll(load => LoadItems.Count(load) > 0)
            ? loads
            : throw new InvalidInputException("", $"The journal of its latest load cannot be read.");
    }

    public void Add(Load load)
    {
        if (!NeedsCheckpoint)
        {
            var bytes = (long)_unstored.WrittenCount + load.CalculateSize();
            NeedsCheckpoint = bytes > _checkpointBytes
                || _storedBytes + bytes > Math.Min(MaxBytes, (long)SizeInCheckpoints * _checkpointBytes);
        }

        if (!NeedsCheckpoint)
        {
            load.WriteLengthPrefixedTo(_unstored);
        }
    }

    /// <summary>The load since the last commit, as one entry; null where there is none.</summary>
    public byte[]? TakeEntry()
    {
        var entry = _unstored.WrittenCount == 0 ? null : _unstored.WrittenSpan.ToArray();
        _storedBytes += _unstored.WrittenCount;
        _unstored.ResetWrittenCount();
        return entry;
    }

    public void RestartFrom(StoredCheckpoint checkpoint)
    {
        (_checkpointBytes, _storedBytes, NeedsCheckpoint) = (checkpoint.Size, 0, false);
        _unstored.ResetWrittenCount();
    }
}
