using System.Net;
using FatigueGrpc.Server.Connect;
using Google.Protobuf.Reflection;
using Grpc.Core;
using ServiceDescriptor = Google.Protobuf.Reflection.ServiceDescriptor;

namespace FatigueGrpc.Server.Reference;

/// <summary>The API reference as one page of HTML, with no script and nothing from another host.</summary>
internal static class ReferencePage
{
    private const string Example = """
        curl http://localhost:50080/fatigue.v1.LifeService/PredictLife --header 'Content-Type: application/json' --data '{
          "materialName": "en1993-2005:71",
          "loads": [{"stages": {"stages": [{"maxStressMpa": 100, "minStressMpa": 0, "cycles": 500000}]}}]
        }'
        """;

    public static string Of(Contract contract) => $"""
        <!doctype html>
        <html lang="en">
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>FatigueGrpc API</title>
        <link rel="stylesheet" href="/api/reference.css">
        <link rel="icon" href="/live/icon.svg">
        <nav>
        <a href="#top">Overview</a><a href="#errors">Errors</a>
        {Each(contract.Services, service => $"<b>{service.Name}</b>{Each(service.Methods, method => Link(CallId(method), method.Name))}")}
        <b>Reference</b><a href="#types">Messages and enums</a><a href="/openapi.json">openapi.json</a>
        </nav>
        <main id="top">
        <h1>FatigueGrpc API <small>{Contract.Version}</small></h1>
        <p>{Text(Contract.Introduction)}</p>
        <pre>{Text(Example)}</pre>
        <h2 id="errors">Errors</h2>
        <p>An error is a JSON object with a <code>code</code> and a <code>message</code> that gives the remedy. For bad input,
        <code>details[0].debug.fieldViolations[0].field</code> is the path of the field.</p>
        <table><tr><th>HTTP status<th>Codes</tr>
        {Each(ErrorCodes(), codes => $"<tr><td>{codes.Key}<td>{string.Join(", ", codes)}</tr>")}</table>
        {Each(contract.Services, service => Service(service, contract))}
        <h2 id="types">Messages and enums</h2>
        {Each(SharedTypes(contract), TypeSection)}
        </main>
        </html>
        """;

    private static IEnumerable<IGrouping<int, string>> ErrorCodes() => Enum.GetValues<StatusCode>()
        .Where(code => code != StatusCode.OK)
        .GroupBy(ConnectErrors.HttpStatusOf, code => $"<code>{ConnectErrors.NameOf(code)}</code>")
        .OrderBy(codes => codes.Key);

    // A call's own request and response are shown with it.
    private static IEnumerable<DescriptorBase> SharedTypes(Contract contract)
    {
        var methods = contract.Services.SelectMany(service => service.Methods).ToList();
        return Contract.TypesOf(methods).Except(methods.SelectMany(method => new[] { method.InputType, method.OutputType }));
    }

    private static string Service(ServiceDescriptor service, Contract contract) =>
        $"<h2>{service.Name}</h2><p>{Text(Contract.CommentOf(service))}</p>{Each(service.Methods, method => Call(method, contract))}";

    private static string Call(MethodDescriptor method, Contract contract) => $"""
        <section id="{CallId(method)}">
        <h3>{method.Name} {(contract.Writes(method) ? "<small>needs write access</small>" : "")}</h3>
        <p class="path">{(Contract.IsUnary(method) ? "POST" : "gRPC stream")} {Contract.PathOf(method)}</p>
        <p>{Text(Contract.CommentOf(method))}</p>
        <h4 id="{Contract.NameOf(method.InputType)}">{(method.IsClientStreaming ? "Each request" : "Request")}</h4>
        {Fields(method.InputType)}
        <h4 id="{Contract.NameOf(method.OutputType)}">{(method.IsServerStreaming ? "Each response" : "Response")}</h4>
        {Fields(method.OutputType)}
        </section>
        """;

    private static string TypeSection(DescriptorBase type) => $"""
        <section id="{Contract.NameOf(type)}">
        <h3>{Contract.NameOf(type)}</h3>
        <p>{Text(Contract.CommentOf(type))}</p>
        {(type is EnumDescriptor choice ? Values(choice) : Fields((MessageDescriptor)type))}
        </section>
        """;

    private static string Values(EnumDescriptor type) =>
        $"<table>{Each(type.Values, value => $"<tr><td><code>{value.Name}</code><td>{Text(Contract.CommentOf(value))}</tr>")}</table>";

    private static string Fields(MessageDescriptor type) => type.Fields.InDeclarationOrder() is { Count: > 0 } fields
        ? $"<table class=\"fields\">{Each(fields, Field)}</table>"
        : "<p>No fields: <code>{}</code></p>";

    private static string Field(FieldDescriptor field) =>
        $"<tr><td><code>{field.JsonName}</code><td>{(field.IsMap ? "map of " : field.IsRepeated ? "list of " : "")}"
        + $"{TypeName(Contract.ValueOf(field))}<td>{Text(Contract.DescriptionOf(field))}</tr>";

    private static string TypeName(FieldDescriptor field) => Contract.TypeOf(field) is { } type
        ? Link(Contract.NameOf(type), Contract.NameOf(type))
        : field.FieldType switch
        {
            FieldType.Double or FieldType.Float => "number",
            FieldType.Bool => "true or false",
            FieldType.String => "string",
            FieldType.Bytes => "Base64 string",
            FieldType.Message => field.MessageType.Name == "Timestamp" ? "RFC 3339 time" : "string",
            FieldType.Int32 or FieldType.SInt32 or FieldType.SFixed32 or FieldType.UInt32 or FieldType.Fixed32 => "integer",
            _ => "64-bit integer",
        };

    private static string CallId(MethodDescriptor method) => $"{method.Service.Name}.{method.Name}";

    private static string Link(string id, string name) => $"<a href=\"#{id}\">{name}</a>";

    private static string Text(string text) => WebUtility.HtmlEncode(text);

    private static string Each<T>(IEnumerable<T> items, Func<T, string> html) => string.Join('\n', items.Select(html));
}
