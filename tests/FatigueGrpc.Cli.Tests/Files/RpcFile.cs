using System.Text;

namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>Writes a small RPC III time history as the format's documentation lays it out.</summary>
internal static class RpcFile
{
    public const int PointsPerFrame = 256;
    private const int PointsPerGroup = 512;

    /// <summary>The channels hold the points as stored, before any scale. A change is a <c>KEYWORD=value</c>.</summary>
    public static byte[] Write(double[][] channels, params string[] changes)
    {
        var header = Header(channels);
        foreach (var change in changes.Select(change => change.Split('=')))
        {
            header[change[0]] = change[1];
        }

        using var file = new MemoryStream();
        foreach (var (keyword, value) in header)
        {
            file.Write(Encoding.ASCII.GetBytes(keyword.PadRight(32, '\0') + value.PadRight(96, '\0')));
        }

        file.SetLength(8 * 512);
        file.Position = file.Length;
        var isFloat = header["DATA_TYPE"] == "FLOATING_POINT";
        var padding = new double[header["HALF_FRAMES"] == "1" ? PointsPerFrame / 2 : 0];
        var padded = Array.ConvertAll(channels, double[] (points) => [.. padding, .. points, .. padding]);
        for (var start = 0; start < padded[0].Length; start += PointsPerGroup)
        {
            foreach (var point in padded.SelectMany(points => Enumerable.Range(start, PointsPerGroup).Select(points.ElementAtOrDefault)))
            {
                var bytes = isFloat ? BitConverter.GetBytes((float)point) : BitConverter.GetBytes((short)point);
                file.Write(header["FORMAT"] == "BINARY_IEEE_BIG_END" ? [.. bytes.Reverse()] : bytes);
            }
        }

        return file.ToArray();
    }

    private static OrderedDictionary<string, string> Header(double[][] channels)
    {
        var header = new OrderedDictionary<string, string>
        {
            ["FORMAT"] = "BINARY_IEEE_LITTLE_END",
            ["NUM_HEADER_BLOCKS"] = "8",
            ["NUM_PARAMS"] = $"{12 + (3 * channels.Length)}",
            ["FILE_TYPE"] = "TIME_HISTORY",
            ["DATA_TYPE"] = "SHORT_INTEGER",
            ["TIME_TYPE"] = "RESPONSE",
            ["DELTA_T"] = "5.000000E-03",
            ["PTS_PER_FRAME"] = $"{PointsPerFrame}",
            ["PTS_PER_GROUP"] = $"{PointsPerGroup}",
            ["FRAMES"] = $"{(channels[0].Length + PointsPerFrame - 1) / PointsPerFrame}",
            ["HALF_FRAMES"] = "0",
            ["CHANNELS"] = $"{channels.Length}",
        };
        for (var channel = 1; channel <= channels.Length; channel++)
        {
            header[$"DESC.CHAN_{channel}"] = $"\"Gauge {(char)('@' + channel)}\"";
            header[$"UNITS.CHAN_{channel}"] = "MPa";
            header[$"SCALE.CHAN_{channel}"] = "2.500000E-01";
        }

        return header;
    }
}
