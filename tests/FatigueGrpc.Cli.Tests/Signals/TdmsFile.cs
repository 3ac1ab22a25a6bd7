using System.Text;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Writes TDMS segments as NI's description lays them out, for the layouts that npTDMS does not write.</summary>
internal sealed class TdmsFile(bool isBigEndian = false)
{
    public const int NewList = 1 << 2;
    public const int Interleaved = 1 << 5;
    public const int Daqmx = 1 << 7;

    /// <summary>A channel of doubles with so many values in each chunk.</summary>
    public byte[] Doubles(string name, long values, params (string Name, object Value)[] properties) =>
        Channel(name, Bytes(20, 10, 1, values), properties);

    /// <summary>A channel of 16-bit integers at an offset in the rows of one DAQmx buffer.</summary>
    public byte[] Raw(string name, long values, int offset, int width, params (string Name, object Value)[] properties) =>
        Channel(name, Bytes(0x1269, -1, 1, values, 1, 3, 0, offset, 0, 0, 1, width), properties);

    public byte[] Channel(string name, byte[] index, params (string Name, object Value)[] properties) => Bytes(
    [
        $"/'Rig'/'{name}'", index, properties.Length,
        .. properties.Select(property => Bytes(property.Name, property.Value switch { string => 0x20, int => 3, _ => 10 }, property.Value)),
    ]);

    /// <summary>Without channels, the segment has no metadata and repeats the layout of the one before.</summary>
    public byte[] Segment<T>(int flags, byte[][] channels, IEnumerable<T> values, long? length = null)
        where T : notnull
    {
        var metadata = channels.Length == 0 ? [] : Bytes([channels.Length, .. channels]);
        var data = Bytes([.. values]);
        var contents = flags | (1 << 3) | (channels.Length == 0 ? 0 : 1 << 1) | (isBigEndian ? 1 << 6 : 0);
        return
        [
            .. "TDSm"u8, .. BitConverter.GetBytes(contents),
            .. Bytes(4713, length ?? metadata.Length + data.Length, (long)metadata.Length), .. metadata, .. data,
        ];
    }

    public byte[] Bytes(params object[] values) => [.. values.SelectMany(value => value switch
    {
        byte[] bytes => bytes,
        string text => [.. Bytes(Encoding.UTF8.GetByteCount(text)), .. Encoding.UTF8.GetBytes(text)],
        short number => InOrder(BitConverter.GetBytes(number)),
        int number => InOrder(BitConverter.GetBytes(number)),
        long number => InOrder(BitConverter.GetBytes(number)),
        _ => InOrder(BitConverter.GetBytes((double)value)),
    })];

    private byte[] InOrder(byte[] bytes) => isBigEndian ? [.. bytes.Reverse()] : bytes;
}
