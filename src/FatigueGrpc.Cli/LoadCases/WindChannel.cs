using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.LoadCases;

/// <summary>Takes a record's wind speed from the mean of its wind channel.</summary>
internal static class WindChannel
{
    // The longitudinal wind speed at hub height in OpenFAST and in FAST 7, and then plain names.
    private static readonly string[] UsualNames = ["Wind1VelX", "WindVxi", "WindHubVelX", "uWind", "wind_speed", "wind speed", "WindSpeed"];

    public static (string Channel, double Mean) MeanOf(string path, string? column, ReadOptions reading, CancellationToken cancellation)
    {
        if (path == "-")
        {
            throw new BadInputException("The wind speed of a record cannot be taken from standard input. Give a file.");
        }

        // The unit, the area and the modulus on the command line describe the loads.
        var options = reading with { Columns = ["*"], Unit = null, AreaMm2 = null, ModulusMpa = null, AnyUnit = true, Note = _ => { } };
        using var file = SignalFile.Open(path, options with { Columns = [column ?? UsualChannel(path, options)] });
        if (file.Channels is not [var channel])
        {
            throw new BadInputException($"--wind-column {column} matches several channels of {file.Source}. Name one.");
        }

        if (channel.FileUnit.Replace(" ", "").ToUpperInvariant() is not ("" or "M/S" or "M/SEC" or "MPS" or "MS^-1" or "MS-1"))
        {
            throw new BadInputException(
                $"{file.Source}: the wind channel {channel.Name} is in {channel.FileUnit}, not in m/s. "
                + "Name another with --wind-column, or give the wind speeds in a --cases table.");
        }

        var sum = 0.0;
        while (file.ReadBlock())
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var sample in channel.Samples.Span)
            {
                sum += sample;
            }
        }

        return channel.Problem is { } problem ? throw new BadInputException(problem) : (channel.Name, sum / channel.SamplesRead);
    }

    private static string UsualChannel(string path, ReadOptions options)
    {
        using var file = SignalFile.Open(path, options);
        return UsualNames.SelectMany(name => file.Channels.Where(channel => channel.IsCalled(name))).FirstOrDefault()?.Name
            ?? throw new BadInputException(
                $"{file.Source} has no channel with a usual name for the wind speed, such as Wind1VelX. "
                + "Name it with --wind-column, or give the wind speeds in a --cases table.");
    }
}
