namespace FatigueGrpc.Server.Security;

/// <summary>What a key or a token allows. Each level includes those before it.</summary>
internal enum Access
{
    None,
    Read,
    Write,
}
