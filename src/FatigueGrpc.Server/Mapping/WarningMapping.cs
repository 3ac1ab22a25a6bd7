using FatigueGrpc.Core;

namespace FatigueGrpc.Server.Mapping;

internal static class WarningMapping
{
    public static V1.Warning ToMessage(Warning warning) =>
        new() { Code = warning.Code, Message = warning.Message, Fields = { warning.Fields } };
}
