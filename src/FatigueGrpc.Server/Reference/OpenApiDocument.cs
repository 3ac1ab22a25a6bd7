using System.Text.Json.Nodes;
using FatigueGrpc.Server.Connect;
using Google.Protobuf.Reflection;
using Grpc.Core;

namespace FatigueGrpc.Server.Reference;

/// <summary>Describes the unary calls in OpenAPI 3.1.</summary>
internal static class OpenApiDocument
{
    private const string Error = "Error";

    public static string Of(Contract contract)
    {
        var methods = contract.Services.SelectMany(service => service.Methods).Where(Contract.IsUnary).ToList();
        var schemas = Map(Contract.TypesOf(methods), Contract.NameOf, SchemaOf);
        schemas[Error] = ErrorSchema();
        return new JsonObject
        {
            ["openapi"] = "3.1.0",
            ["info"] = new JsonObject
            {
                ["title"] = "FatigueGrpc",
                ["version"] = Contract.Version,
                ["description"] = Contract.Introduction,
                ["license"] = new JsonObject { ["name"] = "MIT", ["identifier"] = "MIT" },
            },
            ["servers"] = new JsonArray(new JsonObject { ["url"] = "/" }),
            // The empty requirement is for a server without keys.
            ["security"] = new JsonArray(new JsonObject { ["bearer"] = new JsonArray() }, new JsonObject()),
            ["tags"] = List(contract.Services, one => new JsonObject { ["name"] = one.Name, ["description"] = Contract.CommentOf(one) }),
            ["paths"] = Map(methods, Contract.PathOf, method => new JsonObject { ["post"] = OperationOf(method, contract.Writes(method)) }),
            ["components"] = new JsonObject
            {
                ["schemas"] = schemas,
                ["securitySchemes"] = new JsonObject
                {
                    ["bearer"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer", ["description"] = "An API key or a JWT." },
                },
            },
        }.ToJsonString(new() { WriteIndented = true });
    }

    private static JsonObject OperationOf(MethodDescriptor method, bool writes) => new()
    {
        ["operationId"] = method.Name,
        ["summary"] = method.Name,
        ["description"] = Contract.CommentOf(method) + (writes ? " Needs write access." : ""),
        ["tags"] = new JsonArray(method.Service.Name),
        ["requestBody"] = new JsonObject { ["required"] = true, ["content"] = Content(Contract.NameOf(method.InputType)) },
        ["responses"] = new JsonObject
        {
            ["200"] = Response(Contract.CommentOf(method.OutputType), Contract.NameOf(method.OutputType)),
            ["4XX"] = Response("The request was refused. The message says why.", Error),
            ["5XX"] = Response("The server could not do the work.", Error),
        },
    };

    private static JsonObject Response(string description, string schema) =>
        new() { ["description"] = description, ["content"] = Content(schema) };

    private static JsonObject Content(string schema) => new() { ["application/json"] = new JsonObject { ["schema"] = Link(schema) } };

    private static JsonObject Link(string schema) => new() { ["$ref"] = $"#/components/schemas/{schema}" };

    private static JsonObject SchemaOf(DescriptorBase type) => type is EnumDescriptor choice
        ? new()
        {
            ["type"] = "string",
            ["description"] = string.Join(
                "\n- ",
                choice.Values.Select(value => $"`{value.Name}`: {Contract.CommentOf(value)}").Prepend($"{Contract.CommentOf(type)}\n")),
            ["enum"] = List(choice.Values, value => value.Name),
        }
        : new()
        {
            ["type"] = "object",
            ["description"] = Contract.CommentOf(type),
            ["properties"] = Map(((MessageDescriptor)type).Fields.InDeclarationOrder(), field => field.JsonName, PropertyOf),
        };

    private static JsonObject PropertyOf(FieldDescriptor field)
    {
        var value = ValueSchemaOf(Contract.ValueOf(field));
        var schema = field.IsMap ? new JsonObject { ["type"] = "object", ["additionalProperties"] = value }
            : field.IsRepeated ? new JsonObject { ["type"] = "array", ["items"] = value }
            : value;
        schema["description"] = Contract.DescriptionOf(field);
        return schema;
    }

    private static JsonObject ValueSchemaOf(FieldDescriptor field) => Contract.TypeOf(field) is { } type
        ? Link(Contract.NameOf(type))
        : field.FieldType switch
        {
            FieldType.Double => Scalar("number", "double"),
            FieldType.Float => Scalar("number", "float"),
            FieldType.Bool => Scalar("boolean"),
            FieldType.String => Scalar("string"),
            FieldType.Bytes => Scalar("string", "byte"),
            FieldType.Message => Scalar("string", field.MessageType.Name == "Timestamp" ? "date-time" : null),
            FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 => Scalar("integer", "int32"),
            FieldType.UInt32 or FieldType.Fixed32 => Scalar("integer", "uint32"),
            FieldType.UInt64 or FieldType.Fixed64 => Scalar(new JsonArray("string", "integer"), "uint64"),
            _ => Scalar(new JsonArray("string", "integer"), "int64"),
        };

    private static JsonObject Scalar(JsonNode type, string? format = null) =>
        format is null ? new() { ["type"] = type } : new() { ["type"] = type, ["format"] = format };

    private static JsonObject ErrorSchema() => new()
    {
        ["type"] = "object",
        ["description"] = "Why a call failed.",
        ["required"] = new JsonArray("code", "message"),
        ["properties"] = new JsonObject
        {
            ["code"] = new JsonObject
            {
                ["type"] = "string",
                ["enum"] = List(Enum.GetValues<StatusCode>().Where(code => code != StatusCode.OK), code => ConnectErrors.NameOf(code)),
            },
            ["message"] = Described("string", "What is wrong, and the remedy."),
            ["details"] = new JsonObject
            {
                ["type"] = "array",
                ["items"] = new JsonObject
                {
                    ["type"] = "object",
                    ["properties"] = new JsonObject
                    {
                        ["type"] = Described("string", "google.rpc.BadRequest, which names the field, or google.rpc.ErrorInfo."),
                        ["value"] = Described("string", "The detail as protobuf, in Base64."),
                        ["debug"] = Described("object", "The detail as JSON."),
                    },
                },
            },
        },
    };

    private static JsonObject Described(string type, string description) => new() { ["type"] = type, ["description"] = description };

    private static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonNode> value) => [.. items.Select(value)];

    private static JsonObject Map<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode> value) =>
        new(items.Select(item => KeyValuePair.Create(key(item), (JsonNode?)value(item))));
}
