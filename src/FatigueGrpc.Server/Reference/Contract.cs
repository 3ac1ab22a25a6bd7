using System.Text.RegularExpressions;
using FatigueGrpc.Server.Hosting;
using FatigueGrpc.Server.Security;
using Google.Protobuf;
using Google.Protobuf.Reflection;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace FatigueGrpc.Server.Reference;

/// <summary>The contract with its comments, which the build embeds, and which of its calls write.</summary>
internal sealed partial class Contract
{
    public const string Introduction =
        "Every unary call takes a POST of proto3 JSON with the header 'Content-Type: application/json', as the Connect protocol "
        + "describes. A request may name fields in camelCase or snake_case; an unknown field is an error. A response leaves out "
        + "fields that are 0, false or empty, unless they are optional, and gives 64-bit integers as strings. "
        + "A server that has API keys or a token issuer needs the header 'Authorization: Bearer KEY'.";

    private const string Package = "fatigue.v1";

    private readonly HashSet<string> _writing;

    public Contract(IEnumerable<Endpoint> endpoints)
    {
        using var stream = typeof(Contract).Assembly.GetManifestResourceStream("Reference/contract.binpb")!;
        var files = FileDescriptor.BuildFromByteStrings(
            FileDescriptorSet.Parser.ParseFrom(stream).File.Select(file => file.ToByteString()));
        Services = [.. files.Where(file => file.Package == Package).SelectMany(file => file.Services).OrderBy(service => service.Name)];
        _writing = [.. endpoints
            .Where(endpoint => endpoint.Metadata.GetMetadata<WritesAttribute>() is not null)
            .Select(endpoint => CallKind.Of(endpoint)?.Method.FullName ?? "")];
    }

    public static string Version => typeof(Contract).Assembly.GetName().Version!.ToString(3);

    public IReadOnlyList<ServiceDescriptor> Services { get; }

    public static string PathOf(MethodDescriptor method) => $"/{method.Service.FullName}/{method.Name}";

    public static bool IsUnary(MethodDescriptor method) => !method.IsClientStreaming && !method.IsServerStreaming;

    public static string CommentOf(DescriptorBase item) => Spaces().Replace(item.Declaration?.LeadingComments ?? "", " ").Trim();

    /// <summary>The messages and enums that these calls use, at any depth, by name. Those that JSON has as strings are left out.</summary>
    public static IEnumerable<DescriptorBase> TypesOf(IEnumerable<MethodDescriptor> methods)
    {
        HashSet<DescriptorBase> types = [];
        foreach (var method in methods)
        {
            Add(method.InputType);
            Add(method.OutputType);
        }

        return types.OrderBy(NameOf, StringComparer.Ordinal);

        void Add(DescriptorBase? type)
        {
            if (type?.File.Package == Package && types.Add(type) && type is MessageDescriptor message)
            {
                message.Fields.InDeclarationOrder().Select(field => TypeOf(ValueOf(field))).ToList().ForEach(Add);
            }
        }
    }

    /// <summary>The field that describes a map's values, or the field itself.</summary>
    public static FieldDescriptor ValueOf(FieldDescriptor field) => field.IsMap ? field.MessageType.Fields[2] : field;

    /// <summary>The field's message or enum, if it is one of the contract's own.</summary>
    public static DescriptorBase? TypeOf(FieldDescriptor field) => field.FieldType switch
    {
        FieldType.Message when field.MessageType.File.Package == Package => field.MessageType,
        FieldType.Enum => field.EnumType,
        _ => null,
    };

    public static string NameOf(DescriptorBase type) => type.FullName[(Package.Length + 1)..];

    /// <summary>The field's comment, and the other fields that it excludes.</summary>
    public static string DescriptionOf(FieldDescriptor field) => field.RealContainingOneof is { Fields.Count: > 1 } oneof
        ? $"{CommentOf(field)} Only one of {string.Join(", ", oneof.Fields.Select(one => one.JsonName))} may be set."
        : CommentOf(field);

    public bool Writes(MethodDescriptor method) => _writing.Contains(PathOf(method));

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}
