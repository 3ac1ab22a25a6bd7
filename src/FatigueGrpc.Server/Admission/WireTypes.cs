using Google.Protobuf.Reflection;
using static Google.Protobuf.WireFormat;

namespace FatigueGrpc.Server.Admission;

internal static class WireTypes
{
    /// <summary>How one value of this type is encoded, outside a packed list.</summary>
    public static WireType Of(FieldType type) => type switch
    {
        FieldType.Double or FieldType.Fixed64 or FieldType.SFixed64 => WireType.Fixed64,
        FieldType.Float or FieldType.Fixed32 or FieldType.SFixed32 => WireType.Fixed32,
        FieldType.String or FieldType.Bytes or FieldType.Message => WireType.LengthDelimited,
        _ => WireType.Varint,
    };
}
