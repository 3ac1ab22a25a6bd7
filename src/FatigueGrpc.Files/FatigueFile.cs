using FatigueGrpc.Files.Columns;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files;

/// <summary>Reads files into the contract's messages, with stresses in MPa. The caller's stream stays open.</summary>
public static class FatigueFile
{
    /// <summary>Reads a table of constant-amplitude tests from text or a workbook.</summary>
    /// <exception cref="BadInputException">The table cannot be read, or could be read in more than one way.</exception>
    public static IReadOnlyList<FatigueTest> ReadTests(Stream stream, ReadOptions? options = null) =>
        Read(stream, options, (file, checkedOptions) => TestTable.Read(file, checkedOptions).Items);

    /// <summary>Opens a load: a table of stages, a histogram or rainflow matrix, or one channel of a recorded signal.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or could be read in more than one way.</exception>
    public static LoadReader OpenLoad(Stream stream, ReadOptions? options = null) => new(Read(stream, options, LoadFile.Open));

    /// <summary>Reads a one-sided power spectral density of stress.</summary>
    /// <exception cref="BadInputException">The table cannot be read, or could be read in more than one way.</exception>
    public static StressPsd ReadPsd(Stream stream, ReadOptions? options = null) => Read(stream, options, (file, checkedOptions) =>
    {
        using var table = new Table(file, checkedOptions, PsdTable.MayBe);
        return PsdTable.Read(table).ToMessage();
    });

    private static T Read<T>(Stream stream, ReadOptions? options, Func<InputFile, ReadOptions, T> read)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var given = options ?? new ReadOptions();
        given.Validate();
        var reworded = given with { Note = note => given.Note(OptionNames.ForLibrary(note)) };
        return OptionNames.InErrorsOf(() => read(InputFile.Of(stream, reworded), reworded));
    }
}
