using FatigueGrpc.Files;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>The file that is streamed. It can be read again, unless it is a pipe, and holds back an end that may be unfinished.</summary>
internal sealed class LoadSource
{
    private readonly ReadOptions options;

    /// <param name="path">The file, or - for standard input.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="growing">The same file, if a logger may still be writing it.</param>
    public LoadSource(string path, ReadOptions options, GrowingFile? growing) => (Path, this.options, Growing) = (path, options, growing);

    public string Path { get; }

    public GrowingFile? Growing { get; }

    public bool CanReread => GrowingFile.HasContent(Path);

    public bool HoldsBack => Growing is { HasUnfinishedEnd: true } && !IsWhole;

    /// <summary>Nothing is held back.</summary>
    public bool IsWhole { get; set; }

    /// <summary>Changes a table of stages each time that it is read.</summary>
    public Action<StageFile>? Amend { get; set; }

    public LoadFile Open(Action<string>? note = null)
    {
        var reading = options with { Note = note ?? (_ => { }) };
        return Amended(Growing is null || IsWhole ? LoadFile.Open(Path, reading) : LoadFile.Open(Growing.FromStart(), reading));
    }

    /// <summary>
    /// People write tables of stages by hand, often without a last line end, and a stage that is held back may be most of the load.
    /// Only a rig's log, which has a running total of cycles, is treated as a signal is.
    /// </summary>
    public void TakeStagesWhole()
    {
        if (HoldsBack && Growing!.Format == FileFormat.Text)
        {
            IsWhole = Whole(file => file is not (SignalFile or StageFile { LastTotal: not null }));
        }
    }

    /// <summary>Looks at the file with its unfinished end. Gives the default if it cannot be read with that.</summary>
    public T? Whole<T>(Func<LoadFile, T> look)
    {
        try
        {
            using var file = LoadFile.Open(Path, options with { Note = _ => { } });
            return look(Amended(file));
        }
        catch (BadInputException)
        {
            return default;
        }
    }

    private LoadFile Amended(LoadFile file)
    {
        if (file is StageFile table)
        {
            Amend?.Invoke(table);
        }

        return file;
    }
}
