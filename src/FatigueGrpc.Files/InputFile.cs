using FatigueGrpc.Files.Signals;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files;

/// <summary>The bytes of a file or a pipe, read once from start to end, with a look at the start.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly Stream _stream;
    private readonly bool _leaveOpen;
    private readonly string _extension;
    private readonly long _origin;
    private readonly long? _length;
    private FileStream? _spool;
    private FileWindow? _window;
    private byte[] _peeked = [];
    private long _position;

    private InputFile(Stream stream, string name, bool leaveOpen = false)
    {
        (_stream, _leaveOpen) = (stream, leaveOpen);
        Name = name;
        (_origin, _length) = stream.CanSeek ? (stream.Position, (long?)(stream.Length - stream.Position)) : (0L, default(long?));
        _extension = Path.GetExtension(name).ToLowerInvariant();
    }

    public string Name { get; }

    /// <summary>Null for a pipe, and for a file that is being followed.</summary>
    public long? Length => IsFollowed ? null : _length;

    /// <summary>The file, if a logger may still be writing it.</summary>
    public GrowingFile? Growing => (_stream as GrowingStream)?.File;

    /// <summary>At the end of the file, more is waited for.</summary>
    public bool IsFollowed => _stream is GrowingStream { IsFollowed: true };

    public double? Progress => Length > 0 ? Math.Min(1, (double)(_window?.Position ?? _position) / Length.Value) : null;

    /// <summary>Opens the file for a reader that keeps it open, and closes it again if the reader refuses it.</summary>
    public static T OpenFor<T>(string path, ReadOptions options, Func<InputFile, T> reader)
    {
        var file = Open(path, options);
        try
        {
            return reader(file);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    /// <summary>Reads a stream that belongs to the caller, and so stays open.</summary>
    public static InputFile Of(Stream stream, ReadOptions options) =>
        new(stream, options.FileName ?? (stream as FileStream)?.Name ?? "the input", leaveOpen: true);

    public static InputFile Of(GrowingStream stream) => new(stream, stream.File.Name);

    public static InputFile Open(string path, ReadOptions options)
    {
        if (path == "-" && options.StandardInput is { } input)
        {
            return new InputFile(input, "standard input");
        }

        try
        {
            // A spreadsheet or a rig may still have the file open for writing.
            return new InputFile(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0), path);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new BadInputException($"There is no file {path}. Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                Directory.Exists(path) ? $"{path} is a folder. Name a file in it." : $"{path} cannot be read. {error.Message}");
        }
    }

    /// <summary>What the user said; else what the content shows. Only raw numbers, which show nothing, go by the name.</summary>
    public FileFormat Format(ReadOptions options)
    {
        var format = options.Format ?? _extension switch
        {
            ".f32" => FileFormat.F32,
            ".f64" => FileFormat.F64,
            _ => FileSignatures.Find(this, _extension),
        };
        return options.Sheet is null || format == FileFormat.Xlsx
            ? format
            : throw new BadInputException($"{Name} is not a workbook, so it has no sheets. Leave out --sheet.");
    }

    /// <summary>The first bytes, or all if there are fewer. Only before the first read.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (count > _peeked.Length)
        {
            var more = new byte[count - _peeked.Length];
            _peeked = [.. _peeked, .. more.AsSpan(0, _stream.ReadAtLeast(more, more.Length, throwOnEndOfStream: false))];
        }

        return _peeked.AsSpan(0, Math.Min(count, _peeked.Length));
    }

    /// <summary>Reads what has arrived, waiting only if nothing has. 0 is the end.</summary>
    public int Read(Span<byte> buffer)
    {
        int count;
        if (_position < _peeked.Length)
        {
            count = Math.Min(buffer.Length, _peeked.Length - (int)_position);
            _peeked.AsSpan((int)_position, count).CopyTo(buffer);
        }
        else
        {
            count = _stream.Read(buffer);
        }

        _position += count;
        return count;
    }

    /// <summary>Fills the buffer, unless the file ends first.</summary>
    public int Fill(Span<byte> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && Read(buffer[filled..]) is > 0 and var count)
        {
            filled += count;
        }

        return filled;
    }

    /// <summary>The whole file, for a format that is not read in order. A pipe is first copied to a temporary file.</summary>
    public FileWindow Seekable()
    {
        if (_window is null && !_stream.CanSeek)
        {
            _spool =
                new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
            _spool.Write(_peeked);
            _stream.CopyTo(_spool);
        }

        return _window ??= new FileWindow(_spool ?? _stream, _origin);
    }

    public MemoryStream ReadWhole(int mostMegabytes)
    {
        var whole = new MemoryStream();
        var chunk = new byte[1 << 16];
        while (Read(chunk) is > 0 and var count)
        {
            whole.Write(chunk, 0, count);
            if ((Length ?? _position) > mostMegabytes * 1_000_000L)
            {
                throw new BadInputException($"{Name} is larger than {mostMegabytes} MB, which is the limit for this kind of file.");
            }
        }

        whole.Position = 0;
        return whole;
    }

    public void Dispose()
    {
        _spool?.Dispose();
        _window?.Dispose();
        if (!_leaveOpen)
        {
            _stream.Dispose();
        }
    }
}
