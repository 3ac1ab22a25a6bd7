using System.Security.Cryptography;
using System.Text;

namespace FatigueGrpc.Server.Security;

/// <summary>The server's API keys. Hashes are compared, so that not even a key's length shows in the time taken.</summary>
internal sealed class ApiKeys
{
    private const int ShortestKey = 16;
    private const int LongestKey = 512;

    private readonly byte[][] _readHashes;
    private readonly byte[][] _writeHashes;

    public ApiKeys(ServerSettings settings)
    {
        _readHashes = Hashes(settings.ReadKeys, nameof(settings.ReadKeys));
        _writeHashes = Hashes(settings.WriteKeys, nameof(settings.WriteKeys));
        if (settings.IsPrivate || settings.AcceptsTokens || _readHashes.Length + _writeHashes.Length > 0)
        {
            OwnKey = RandomNumberGenerator.GetHexString(64);
            _writeHashes = [.. _writeHashes, Hash(OwnKey)];
        }
    }

    /// <summary>A write key for the server's own process. Null where neither a key nor a token is required.</summary>
    public string? OwnKey { get; }

    public bool AreRequired => OwnKey is not null;

    public Access AccessOf(string key)
    {
        var hash = Hash(key);
        var (mayWrite, mayRead) = (Contains(_writeHashes, hash), Contains(_readHashes, hash));
        return mayWrite ? Access.Write : mayRead ? Access.Read : Access.None;
    }

    private static bool Contains(byte[][] hashes, byte[] hash)
    {
        var found = false;
        foreach (var known in hashes)
        {
            found |= CryptographicOperations.FixedTimeEquals(known, hash);
        }

        return found;
    }

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private static byte[][] Hashes(string list, string setting)
    {
        var keys = ServerSettings.Split(list);
        if (keys.Any(key => key.Length is < ShortestKey or > LongestKey || key.AsSpan().ContainsAnyExceptInRange('!', '~')))
        {
            throw ServerStartException.BadSetting(
                $"Each key in {setting} must be {ShortestKey} to {LongestKey} ASCII characters without spaces. "
                + "Make one with 'openssl rand -hex 32'.");
        }

        return [.. keys.Select(Hash)];
    }
}
