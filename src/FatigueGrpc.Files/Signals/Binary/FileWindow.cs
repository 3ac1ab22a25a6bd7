namespace FatigueGrpc.Files.Signals.Binary;

/// <summary>
/// A buffered view of a file from a given origin. Its length stays as it was, even if the file grows, until it is refreshed.
/// </summary>
internal sealed class FileWindow(Stream file, long origin) : ReadOnlyStream
{
    private readonly byte[] _buffer = new byte[1 << 14];
    private long _length = file.Length - origin;
    private long _bufferStart;
    private int _buffered;

    public override long Length => _length;

    /// <summary>Forgets what was read ahead, and takes the file's present length.</summary>
    public void Refresh() => (_length, _buffered) = (file.Length - origin, 0);

    public override int Read(Span<byte> buffer)
    {
        if (Position < 0 || Position >= _length)
        {
            return 0;
        }

        var isBuffered = Position >= _bufferStart && Position < _bufferStart + _buffered;
        if (!isBuffered && buffer.Length < _buffer.Length)
        {
            (_bufferStart, _buffered, isBuffered) = (Position, ReadFile(_buffer), true);
        }

        var count = isBuffered ? Math.Min(buffer.Length, (int)(_bufferStart + _buffered - Position)) : ReadFile(buffer);
        if (isBuffered)
        {
            _buffer.AsSpan((int)(Position - _bufferStart), count).CopyTo(buffer);
        }

        Position += count;
        return count;
    }

    private int ReadFile(Span<byte> buffer)
    {
        file.Position = origin + Position;
        return file.Read(buffer[..(int)Math.Min(buffer.Length, _length - Position)]);
    }
}
