namespace FatigueGrpc.Server.Security;

/// <summary>Marks a call that changes what is stored, and so needs a write key.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class WritesAttribute : Attribute;
