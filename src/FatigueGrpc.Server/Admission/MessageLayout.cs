using System.Collections.Concurrent;
using Google.Protobuf.Reflection;

namespace FatigueGrpc.Server.Admission;

/// <summary>A message type as the size scan needs it: the size of its C# object, and its fields by number.</summary>
internal sealed class MessageLayout
{
    private const int ObjectBytes = 32;

    private static readonly ConcurrentDictionary<MessageDescriptor, MessageLayout> Known = new();

    private readonly FieldLayout?[] _fields;

    private MessageLayout(MessageDescriptor descriptor)
    {
        var fields = descriptor.Fields.InFieldNumberOrder();
        _fields = new FieldLayout?[fields.Count == 0 ? 0 : fields[^1].FieldNumber + 1];
        foreach (var field in fields)
        {
            _fields[field.FieldNumber] = new FieldLayout(field);
        }

        // A list or a map is allocated even while it is empty, and a number in a oneof is boxed.
        Bytes = ObjectBytes + (32 * descriptor.RealOneofCount)
            + fields.Sum(field => field.IsMap ? 160 : field.IsRepeated ? 40 : field.RealContainingOneof is null ? 8 : 0);
        IsStage = descriptor == V1.Stage.Descriptor;
        IsSamples = descriptor == V1.Samples.Descriptor;
    }

    public int Bytes { get; }

    public bool IsStage { get; }

    public bool IsSamples { get; }

    public FieldLayout? this[ulong number] => number < (ulong)_fields.Length ? _fields[number] : null;

    public static MessageLayout Of(MessageDescriptor descriptor) => Known.GetOrAdd(descriptor, static type => new(type));

    /// <summary>The fields that multiply what a load costs, wherever in a request they stand.</summary>
    internal enum Role
    {
        None,
        Rules,
        IncludeStages,
        IncludeCycles,
        Repeat,
    }

    internal sealed class FieldLayout(FieldDescriptor descriptor)
    {
        private MessageLayout? _message;

        public FieldType Type { get; } = descriptor.FieldType;

        public bool IsRepeated { get; } = descriptor.IsRepeated;

        public Role Role { get; } = descriptor.Name switch
        {
            "rules" => Role.Rules,
            "include_stages" => Role.IncludeStages,
            "include_cycles" => Role.IncludeCycles,
            "repeat" => Role.Repeat,
            _ => Role.None,
        };

        public MessageLayout Message => _message ??= Of(descriptor.MessageType);
    }
}
