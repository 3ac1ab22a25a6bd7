using FatigueGrpc.Core;
using Google.Protobuf;

namespace FatigueGrpc.Server.Storage;

/// <summary>Bounds the messages that are kept whole, so that a page of them always fits in memory and in a client's limit.</summary>
internal static class StoredMessage
{
    private const int MaxBytes = 512 << 10;

    public static byte[] ToBytes(IMessage message, string field) => message.CalculateSize() <= MaxBytes
        ? message.ToByteArray()
        : throw new InvalidInputException(field, $"This takes {message.CalculateSize()} bytes to store. Keep it within {MaxBytes}.");
}
