using System.Text.RegularExpressions;
using FatigueGrpc.Files.Signals.Binary;

namespace FatigueGrpc.Files.Signals.Mat;

/// <summary>An array of numbers in a MAT file.</summary>
/// <param name="Parent">The structures that hold it, such as <c>run.gauges</c>; empty for a variable.</param>
/// <param name="Name">Its full name.</param>
/// <param name="Layout">Null if it cannot be taken as channels.</param>
/// <param name="Format">How its numbers are stored, which may be narrower than their class.</param>
/// <param name="Offset">Where its numbers begin, in the file or in the unpacked variable.</param>
internal sealed record MatArray(string Parent, string Name, ArrayLayout? Layout, NumberFormat Format, long Offset)
{
    /// <summary>The place and the unpacked length of the compressed variable that holds it.</summary>
    public (long Start, long Length)? Packed { get; init; }

    public bool IsComplex { get; init; }
}

/// <summary>What a pass over a MAT file's headers found.</summary>
internal sealed partial class MatContents(BinaryInput file)
{
    private static readonly string[] RateNames =
        ["fs", "samplerate", "samplingrate", "samplefrequency", "samplingfrequency", "sampleratehz", "fsample", "srate"];

    private static readonly string[] StepNames = ["dt", "deltat", "timestep", "sampletime", "sampleinterval"];

    private int _channels;

    public List<MatArray> Arrays { get; } = [];

    /// <summary>The sample rate that a scalar gives, and that scalar's name, by the structure that holds it.</summary>
    public Dictionary<string, (double Hertz, string Name)> Rates { get; } = [];

    /// <summary>The texts that give a unit, by the array or the structure that they belong to. The empty name is the whole file.</summary>
    public Dictionary<string, string> Units { get; } = [];

    /// <summary>Objects, such as tables and time series, whose layout MathWorks has not published.</summary>
    public List<string> Objects { get; } = [];

    /// <summary>A text called unit belongs to the structure that holds it, and one called force_unit to the array force.</summary>
    public static string? OwnerOfUnit(string parent, string name) => UnitName().Match(name) is { Success: true } match
        ? match.Groups["array"].Success ? match.Groups["array"].Value : parent
        : null;

    /// <summary>Takes an array whose numbers the input is about to read.</summary>
    public void Add(MatArray array, BinaryInput input)
    {
        if (array.Layout is not { Samples: <= 1, Channels: 1 })
        {
            _channels = file.Count(_channels + (array.Layout?.Channels ?? 1), ChannelChoice.MostChannels, "the number of channels");
            Arrays.Add(array);
            return;
        }

        var word = array.Name.Split('.')[^1].Replace("_", "", StringComparison.Ordinal).ToLowerInvariant();
        var (isRate, isStep) = (RateNames.Contains(word), StepNames.Contains(word));
        if (array.Layout.Samples == 1 && (isRate || isStep) && input.Number(array.Format) is > 1e-12 and < 1e12 and var value)
        {
            Rates.TryAdd(array.Parent, (isRate ? value : 1 / value, array.Name));
        }
    }

    [GeneratedRegex(@"(^|\.|^(?<array>.*[^._])_?)units?$", RegexOptions.IgnoreCase)]
    private static partial Regex UnitName();
}
