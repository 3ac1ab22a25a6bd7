using System.IO.Hashing;
using FatigueGrpc.Core.Damage.Pipeline;

namespace FatigueGrpc.Core.Damage.Checkpoints;

/// <summary>
/// A state as bytes: "FGCP", the version, a hash of the material, a hash of the settings, the state, and a hash of all that.
/// Version 2 appends to version 1's state. Numbers are little-endian. Every version that was ever released must stay readable.
/// </summary>
internal static class CheckpointFormat
{
    private const byte Version = 2;
    private const int HashBytes = BinaryExtensions.HashBytes;
    private const int HeaderBytes = 5 + (2 * HashBytes);

    private static ReadOnlySpan<byte> Magic => "FGCP"u8;

    public static byte[] Write(TrackerState state, PredictionSetup setup, Workspace workspace)
    {
        var writer = workspace.CheckpointWriter;
        var stream = (MemoryStream)writer.BaseStream;
        stream.SetLength(0);
        writer.Write(Magic);
        writer.Write(Version);
        writer.Write(setup.Given.Identity);
        writer.Write(setup.SettingsIdentity);
        state.Write(writer);
        writer.Write(XxHash3.Hash(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    /// <exception cref="InvalidInputException">
    /// The bytes are damaged, newer than this release, or of another material or other settings.
    /// </exception>
    public static TrackerState Read(ReadOnlySpan<byte> bytes, PredictionSetup setup)
    {
        if (bytes.Length < HeaderBytes + HashBytes || !bytes.StartsWith(Magic) || !bytes.EndsWith(XxHash3.Hash(bytes[..^HashBytes])))
        {
            throw Damaged();
        }

        if (bytes[Magic.Length] is 0 or > Version)
        {
            throw Refused(
                $"The checkpoint has format version {bytes[Magic.Length]}, and this release reads versions up to {Version}. Upgrade it.");
        }

        if (!bytes[(Magic.Length + 1)..].StartsWith(setup.Given.Identity))
        {
            throw Refused($"The checkpoint was made with another material. Send the material that it was made with, or start without it.");
        }

        return bytes[..HeaderBytes].EndsWith(setup.SettingsIdentity)
            ? ReadState(bytes[HeaderBytes..^HashBytes], setup, bytes[Magic.Length])
            : throw Refused(
                $"The checkpoint was made with other settings. Send the same rules in the same order, and the same scale, offset, gate, reliability, stress factors and equivalent loads.");
    }

    private static TrackerState ReadState(ReadOnlySpan<byte> bytes, PredictionSetup setup, int version)
    {
        using var stream = new MemoryStream(bytes.ToArray());
        using var reader = new BinaryReader(stream);
        try
        {
            var state = TrackerState.Read(reader, setup, version);
            return stream.Position == stream.Length ? state : throw Damaged();
        }
        catch (Exception error) when (error is InvalidDataException or EndOfStreamException or FormatException or InvalidInputException)
        {
            throw Damaged();
        }
    }

    private static InvalidInputException Damaged() =>
        Refused($"The checkpoint is damaged or cut short, or is not a checkpoint. Send the bytes exactly as a status gave them.");

    private static InvalidInputException Refused(FormattableString problem) => new("checkpoint", problem);
}
