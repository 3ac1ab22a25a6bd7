namespace FatigueGrpc.Files;

/// <summary>The bytes of a file or a pipe, read once from start to end, with a look at the start.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly Stream _stream;
    private readonly bool _leaveOpen;
    private readonly string _extension;
    private byte[] _peeked = [];
    private long _position;

    private InputFile(Stream stream, string name, bool leaveOpen = false)
    {
        (_stream, _leaveOpen) = (stream, leaveOpen);
        Name = name;
        Length = stream.CanSeek ? stream.Length - stream.Position : null;
        _extension = Path.GetExtension(name).ToLowerInvariant();
    }

    public string Name { get; }

    /// <summary>Null for a pipe.</summary>
    public long? Length { get; }

    public double? Progress => Length > 0 ? Math.Min(1, (double)_position / Length.Value) : null;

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
            _ => FormatOfContent(),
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
        if (!_leaveOpen)
        {
            _stream.Dispose();
        }
    }

    private FileFormat FormatOfContent()
    {
        var start = Peek(40);
        ReadOnlySpan<byte> oldWorkbook = [0xD0, 0xCF, 0x11, 0xE0];
        if (start.StartsWith("PK\x03\x04"u8) || start.StartsWith(oldWorkbook))
        {
            return FileFormat.Xlsx;
        }

        var isRpc = start.Length == 40 && start[..32].TrimEnd(" \0"u8).SequenceEqual("FORMAT"u8);
        return isRpc || _extension is ".rsp" or ".rpc" ? FileFormat.Rpc : FileFormat.Text;
    }
}
