using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Files;

/// <summary>A load: a <see cref="StageFile"/> if it has a column of cycles, and otherwise a <see cref="SignalFile"/>.</summary>
internal abstract class LoadFile : IDisposable
{
    /// <summary>The file, as messages name it.</summary>
    public abstract string Source { get; }

    public static LoadFile Open(string path, ReadOptions options) => InputFile.OpenFor(path, options, file => Open(file, options));

    public static LoadFile Open(InputFile file, ReadOptions options)
    {
        if (SignalFile.OpenBinary(file, options) is { } binary)
        {
            return binary;
        }

        var table = new Table(file, options, header => StageFile.MayBe(header) || TableSignal.MayBe(header, options));
        return StageFile.Is(table) ? new StageFile(table) : new TableSignal(table);
    }

    public abstract void Dispose();
}
