using Microsoft.Win32.SafeHandles;

namespace FatigueGrpc.Files.Signals;

/// <summary>The file was cut or overwritten while it was being read.</summary>
internal sealed class FileReplacedException(string name) : IOException($"{name} was cut or overwritten while it was being read.");

/// <summary>
/// A file that a logger may still be writing. For its reader it ends after the last whole line or number.
/// While it is followed, a read at that end waits for more, until the file is cut or is said to be finished.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private const int ProbeBytes = 256;
    private const int LongestLine = 4 << 20;

    // A TDMS writer fills in the two lengths of its last segment afterwards.
    private const int TdmsBytesRewritten = 16;

    public static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    // The handle may be exchanged by another thread.
    private readonly Lock _turn = new();
    private readonly CancellationToken _cancellation;
    private SafeFileHandle _handle;
    private (long Length, byte[] Head, byte[] Tail) _seen = (0, [], []);
    private GrowingStream? _lastReader;
    private bool _isRotated;

    private GrowingFile(string path, SafeFileHandle handle, FileFormat format, CancellationToken cancellation)
    {
        (Name, Format, _cancellation, _handle) = (path, format, cancellation, handle);
        Measure();
    }

    public string Name { get; }

    public FileFormat Format { get; }

    /// <summary>Of the finished part.</summary>
    public long Length { get; private set; }

    /// <summary>The last line, number or segment is not complete, and is held back.</summary>
    public bool HasUnfinishedEnd { get; set; }

    /// <summary>The file was cut or overwritten in place, so its last samples may never have been seen.</summary>
    public bool IsTruncated { get; private set; }

    /// <summary>The file before it was renamed, so this is no new copy of that one.</summary>
    public bool FollowsRename { get; private set; }

    /// <summary>Tells whether the logger has gone on to another file.</summary>
    public Func<bool> IsSuperseded { get; set; } = () => false;

    /// <summary>The length and the time of the last write, as they are now.</summary>
    public (long Length, DateTime Written) Stamp => StampOf(_handle);

    /// <summary>False for a named pipe too, which has no length and must not be opened twice.</summary>
    public static bool HasContent(string path) =>
        path != "-" && File.Exists(path)
            && (File.ResolveLinkTarget(path, true) ?? new FileInfo(path)) is FileInfo { Exists: true, Length: > 0 };

    /// <summary>Null for a pipe, an empty file, and a format that is written all at once.</summary>
    public static GrowingFile? Open(string path, ReadOptions options, CancellationToken cancellation)
    {
        if (!HasContent(path))
        {
            return null;
        }

        using var file = InputFile.Open(path, options);
        var format = file.Format(options);
        var grows = format is FileFormat.Text or FileFormat.Lvm or FileFormat.Tdms or FileFormat.F32 or FileFormat.F64;
        return grows ? new(path, OpenHandle(path), format, cancellation) : null;
    }

    /// <summary>Opens a file so that the logger stays free to write, rename and delete it.</summary>
    public static SafeFileHandle OpenHandle(string path) => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

    /// <summary>The file that has taken this one's name.</summary>
    public GrowingFile Successor(SafeFileHandle handle, bool followsRename) =>
        new(Name, handle, Format, _cancellation) { FollowsRename = followsRename };

    /// <summary>Two handles of one file show the same stamp. False too if this file is written to during the comparison.</summary>
    public bool IsOtherThan(SafeFileHandle other) => Stamp is var before && StampOf(other) != before && Stamp == before;

    /// <summary>Goes on in another file if that holds all of this one, and so is a new copy of the same record.</summary>
    public bool TryGoOnIn(SafeFileHandle copy)
    {
        lock (_turn)
        {
            var (length, head, tail) = Probe(_handle, RandomAccess.GetLength(_handle));
            if (Probe(copy, length) is var other && !(IsAlike(other.Head, head) && IsAlike(other.Tail, tail)))
            {
                return false;
            }

            _handle.Dispose();
            _handle = copy;
            return true;
        }
    }

    /// <summary>Takes what a truncated file holds now as a new file.</summary>
    public void Restart()
    {
        (_seen, Length, IsTruncated, HasUnfinishedEnd, FollowsRename, _isRotated) = ((0, [], []), 0, false, false, false, false);
        Measure();
    }

    /// <summary>A new reader, which begins at the start.</summary>
    public InputFile FromStart() => InputFile.Of(_lastReader = new GrowingStream(this));

    /// <summary>Makes the last reader wait at the end, unless the file is so short that it has met the end already.</summary>
    public void Follow() => _lastReader?.Follow();

    /// <summary>Reads from the finished part.</summary>
    public int Read(Span<byte> buffer, long position)
    {
        lock (_turn)
        {
            var count = RandomAccess.Read(_handle, buffer[..(int)Math.Min(buffer.Length, Length - position)], position);

            // What was read counts only if the file has not been cut and written again in the meantime.
            IsTruncated |= !Continues();
            return IsTruncated ? throw new FileReplacedException(Name) : count;
        }
    }

    /// <summary>Waits until the file may have more. False once it is replaced and all that it had has been offered.</summary>
    public bool WaitForGrowth()
    {
        var before = Length;
        while (!IsTruncated && !_isRotated)
        {
            _cancellation.WaitHandle.WaitOne(PollInterval);
            _cancellation.ThrowIfCancellationRequested();

            // A logger's last write to the old file comes before its first sample in the new one.
            _isRotated = IsSuperseded();
            Measure();

            // A TDMS segment can become complete without the file growing.
            if (!IsTruncated && (Length > before || (Format == FileFormat.Tdms && HasUnfinishedEnd)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Looks at how far the file has come.</summary>
    public void Measure()
    {
        lock (_turn)
        {
            var present = Probe(_handle, RandomAccess.GetLength(_handle));
            IsTruncated |= !Continues() || present.Length < _seen.Length;
            if (!IsTruncated)
            {
                _seen = present;
                FindEnd(present.Length);
            }
        }
    }

    public void Dispose() => _handle.Dispose();

    private static (long, DateTime) StampOf(SafeFileHandle handle) => (RandomAccess.GetLength(handle), File.GetLastWriteTimeUtc(handle));

    private static byte[] ReadAt(SafeFileHandle handle, long position, long count)
    {
        var bytes = new byte[count];
        return bytes[..RandomAccess.Read(handle, bytes, position)];
    }

    private static (long Length, byte[] Head, byte[] Tail) Probe(SafeFileHandle handle, long length)
    {
        var count = Math.Min(length, ProbeBytes);
        return (length, ReadAt(handle, 0, count), ReadAt(handle, length - count, count));
    }

    private bool Continues() =>
        Probe(_handle, _seen.Length) is var (_, head, tail) && IsAlike(head, _seen.Head) && IsAlike(tail, _seen.Tail);

    private bool IsAlike(byte[] now, byte[] before) => now.AsSpan().SequenceEqual(before)
        || (Format == FileFormat.Tdms && now.Length == before.Length
            && now.Zip(before).Count(pair => pair.First != pair.Second) <= TdmsBytesRewritten);

    private void FindEnd(long length)
    {
        Length = Format switch
        {
            FileFormat.Tdms => length,
            FileFormat.F32 => length - (length % sizeof(float)),
            FileFormat.F64 => length - (length % sizeof(double)),
            _ => EndOfLastLine(),
        };
        if (Format != FileFormat.Tdms)
        {
            var rest = ReadAt(_handle, Length, Math.Min(length - Length, ProbeBytes));
            HasUnfinishedEnd = Format is FileFormat.F32 or FileFormat.F64
                ? rest.Length > 0
                : rest.AsSpan().ContainsAnyExcept(" \t\0\u001A"u8);
        }
    }

    private long EndOfLastLine()
    {
        // In UTF-16 and UTF-32 a line end is a character of several bytes.
        byte[] lineFeed = _seen.Head switch
        {
            [0xFF, 0xFE, 0, 0, ..] => [10, 0, 0, 0],
            [0, 0, 0xFE, 0xFF, ..] => [0, 0, 0, 10],
            [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => [10, 0],
            [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => [0, 10],
            _ => [10],
        };
        var carriageReturn = Array.ConvertAll(lineFeed, part => part == 10 ? (byte)13 : part);
        var width = lineFeed.Length;
        for (var end = _seen.Length - (_seen.Length % width); end > Length; end -= 4096)
        {
            if (_seen.Length - end > LongestLine)
            {
                // The reader will say what is wrong with such a line.
                return _seen.Length;
            }

            var start = Math.Max(0, end - 4096);
            var bytes = ReadAt(_handle, start, end - start);
            for (var at = bytes.Length - width; at >= 0; at -= width)
            {
                if (bytes.AsSpan(at).StartsWith(lineFeed) || bytes.AsSpan(at).StartsWith(carriageReturn))
                {
                    return start + at + width;
                }
            }
        }

        return Length;
    }
}
