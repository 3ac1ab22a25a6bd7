using Microsoft.Win32.SafeHandles;

namespace FatigueGrpc.Files.Signals;

/// <summary>The file was cut or overwritten while it was being read.</summary>
internal sealed class FileReplacedException(string name) : IOException($"{name} was cut or overwritten while it was being read.");

/// <summary>
/// A file that a logger may still be writing. For its reader it ends after the last whole line or number.
/// While it is followed, a read at that end waits for more, until the file is cut or another takes its name.
/// </summary>
internal sealed class GrowingFile : IDisposable
{
    private const int ProbeBytes = 256;
    private const int LongestLine = 4 << 20;

    // A TDMS writer fills in the two lengths of its last segment afterwards.
    private const int TdmsBytesRewritten = 16;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly CancellationToken _cancellation;
    private SafeFileHandle _handle;
    private (long Length, byte[] Head, byte[] Tail) _seen = (0, [], []);
    private GrowingStream? _lastReader;
    private bool _isRotated;

    private GrowingFile(string path, FileFormat format, CancellationToken cancellation)
    {
        (Name, Format, _cancellation, _handle) = (path, format, cancellation, OpenHandle(path));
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

    /// <summary>Another file stands under its name, or it was truncated.</summary>
    public bool IsReplaced => IsTruncated || _isRotated;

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
        return grows ? new(path, format, cancellation) : null;
    }

    /// <summary>A new reader, which begins at the start.</summary>
    public InputFile FromStart() => InputFile.Of(_lastReader = new GrowingStream(this));

    /// <summary>Makes the last reader wait at the end, unless the file is so short that it has met the end already.</summary>
    public void Follow() => _lastReader?.Follow();

    /// <summary>Reads from the finished part.</summary>
    public int Read(Span<byte> buffer, long position)
    {
        var count = RandomAccess.Read(_handle, buffer[..(int)Math.Min(buffer.Length, Length - position)], position);

        // What was read counts only if the file has not been cut and written again in the meantime.
        IsTruncated |= !Continues(_handle);
        return IsTruncated ? throw new FileReplacedException(Name) : count;
    }

    /// <summary>Waits until the file may have more. False once it is replaced and all that it had has been offered.</summary>
    public bool WaitForGrowth()
    {
        var before = Length;
        while (!IsReplaced)
        {
            _cancellation.WaitHandle.WaitOne(PollInterval);
            _cancellation.ThrowIfCancellationRequested();
            Measure();

            // A logger's last write to the old file comes before its first to the new one.
            if (!IsTruncated && IsAnotherFileAtPath())
            {
                _isRotated = true;
                Measure();
            }

            // A TDMS segment can become complete without the file growing.
            if (!IsTruncated && (Length > before || (Format == FileFormat.Tdms && HasUnfinishedEnd)))
            {
                return true;
            }
        }

        return false;
    }

    public void Dispose() => _handle.Dispose();

    // The logger must stay free to write, rename and delete the file.
    private static SafeFileHandle OpenHandle(string path) => File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);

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

    // A file under the name that holds all that was seen so far is the same record, even if it is a new copy of it.
    private bool IsAnotherFileAtPath()
    {
        try
        {
            var named = OpenHandle(Name);
            var (isSame, isEmpty) = (Continues(named), RandomAccess.GetLength(named) == 0);
            (isSame ? _handle : named).Dispose();
            _handle = isSame ? named : _handle;
            return !isSame && !isEmpty;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Between the two steps of a rotation there is no file of that name.
            return false;
        }
    }

    private bool Continues(SafeFileHandle handle) =>
        Probe(handle, _seen.Length) is var (_, head, tail) && IsAlike(head, _seen.Head) && IsAlike(tail, _seen.Tail);

    private bool IsAlike(byte[] now, byte[] before) => now.AsSpan().SequenceEqual(before)
        || (Format == FileFormat.Tdms && now.Length == before.Length
            && now.Zip(before).Count(pair => pair.First != pair.Second) <= TdmsBytesRewritten);

    private void Measure()
    {
        var present = Probe(_handle, RandomAccess.GetLength(_handle));
        if (!Continues(_handle) || present.Length < _seen.Length)
        {
            IsTruncated = true;
            return;
        }

        _seen = present;
        Length = Format switch
        {
            FileFormat.Tdms => present.Length,
            FileFormat.F32 => present.Length - (present.Length % sizeof(float)),
            FileFormat.F64 => present.Length - (present.Length % sizeof(double)),
            _ => EndOfLastLine(),
        };
        if (Format != FileFormat.Tdms)
        {
            var rest = ReadAt(_handle, Length, Math.Min(present.Length - Length, ProbeBytes));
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
