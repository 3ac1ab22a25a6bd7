using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals;

/// <summary>One reader's place in a <see cref="GrowingFile"/>.</summary>
internal sealed class GrowingStream(GrowingFile file) : ReadOnlyStream
{
    private bool _hasReachedEnd;

    public GrowingFile File => file;

    public override long Length => file.Length;

    /// <summary>A read at the end waits for more.</summary>
    public bool IsFollowed { get; private set; }

    // A reader of text that has once met the end does not read again.
    public void Follow() => IsFollowed = !_hasReachedEnd || file.Format == FileFormat.Tdms;

    public override int Read(Span<byte> buffer)
    {
        while (Position >= file.Length)
        {
            if (!IsFollowed || !file.WaitForGrowth())
            {
                _hasReachedEnd = true;
                return 0;
            }
        }

        var count = file.Read(buffer, Position);
        Position += count;
        return count;
    }
}
