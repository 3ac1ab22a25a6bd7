using FatigueGrpc.Files.Columns;
using FatigueGrpc.Files.Histograms;
using FatigueGrpc.Files.Signals;

namespace FatigueGrpc.Files;

/// <summary>A load: a <see cref="StageFile"/> or a <see cref="HistogramFile"/> if it counts cycles, and otherwise a signal.</summary>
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

        return Open(new Table(file, options, header => IsHeader(header, options)));
    }

    public static bool IsHeader(IReadOnlyList<Column> header, ReadOptions options) =>
        StageFile.MayBe(header) || HistogramFile.MayBe(header) || TableSignal.MayBe(header, options);

    public static LoadFile Open(Table table)
    {
        if (HistogramFile.Is(table))
        {
            return new HistogramFile(table);
        }

        if (StageFile.Is(table))
        {
            return new StageFile(table);
        }

        CycleTables.Refuse(table);
        MatrixGrid.RefuseUnnamed(table);
        return table.Choices.Channel is null && PsdTable.MayBe(table.Columns)
            ? throw new BadInputException(
                $"{table.Source} holds a power spectral density, and not a signal. Give it to predict with --psd.")
            : new TableSignal(table);
    }

    public abstract void Dispose();
}
