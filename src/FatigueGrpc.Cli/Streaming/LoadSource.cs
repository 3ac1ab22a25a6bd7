using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>The file that is streamed. It can be read again, unless it is a pipe, and holds back an end that may be unfinished.</summary>
internal sealed class LoadSource : IDisposable
{
    private readonly ReadOptions options;

    /// <param name="path">The file, or - for standard input.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="growing">The same file, if a logger may still be writing it. It is disposed with this.</param>
    public LoadSource(string path, ReadOptions options, GrowingFile? growing) => (Path, this.options, Growing) = (path, options, growing);

    public string Path { get; }

    public GrowingFile? Growing { get; }

    public bool CanReread => GrowingFile.HasContent(Path);

    public bool HoldsBack => Growing is { HasUnfinishedEnd: true } && !IsWhole;

    /// <summary>Nothing is held back.</summary>
    public bool IsWhole { get; set; }

    public LoadFile Open(Action<string>? note = null)
    {
        var reading = options with { Note = note ?? (_ => { }) };
        return Growing is null || IsWhole ? LoadFile.Open(Path, reading) : LoadFile.Open(Growing.FromStart(), reading);
    }

    /// <summary>
    /// People write tables of stages by hand, often without a last line end, and a stage that is held back may be most of the load.
    /// Only a rig's log of peaks and valleys is treated as a signal is.
    /// </summary>
    public void TakeStagesWhole()
    {
        if (HoldsBack && Growing!.Format == FileFormat.Text
            && !options.Columns.Any(column => column.StartsWith("total", StringComparison.OrdinalIgnoreCase) && column.Contains('=')))
        {
            IsWhole = Whole(file => file is not SignalFile);
        }
    }

    /// <summary>Looks at the file with its unfinished end. Gives the default if it cannot be read with that.</summary>
    public T? Whole<T>(Func<LoadFile, T> look)
    {
        try
        {
            using var file = LoadFile.Open(Path, options with { Note = _ => { } });
            return look(file);
        }
        catch (BadInputException)
        {
            return default;
        }
    }

    public void Dispose() => Growing?.Dispose();
}
