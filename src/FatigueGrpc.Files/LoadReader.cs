using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>An open load file. A signal is read a chunk at a time, so its length does not affect the memory used.</summary>
public sealed class LoadReader : IDisposable
{
    private const int ChunkSamples = 1 << 16;

    private readonly LoadFile _file;

    internal LoadReader(LoadFile file) => _file = file;

    /// <summary>The sample rate of a signal, if the file gives it.</summary>
    public double? SampleRateHz => (_file as SignalFile)?.SampleRateHz;

    /// <summary>MPa, unless <see cref="ReadOptions.AnyUnit"/> let another unit through.</summary>
    public string Unit => (_file as SignalFile)?.Unit ?? "MPa";

    /// <summary>Reads the load in order, in pieces that can be sent as they are. Enumerate it once.</summary>
    /// <exception cref="BadInputException">A row or a sample cannot be read.</exception>
    public IEnumerable<Load> ReadLoads() => _file switch
    {
        StageFile table => [new Load { Stages = new StageList { Stages = { table.Stages.Items } } }],
        HistogramFile histogram => [histogram.ToLoad()],
        _ => Chunks((SignalFile)_file),
    };

    /// <summary>Releases the reader. The stream stays open.</summary>
    public void Dispose() => _file.Dispose();

    private static IEnumerable<Load> Chunks(SignalFile signal)
    {
        var buffer = new double[ChunkSamples];
        while (OptionNames.InErrorsOf(() => signal.Read(buffer)) is > 0 and var count)
        {
            var load = new Load { Samples = new Samples() };
            load.Samples.Doubles.AddRange(buffer[..count]);
            yield return load;
        }
    }
}
