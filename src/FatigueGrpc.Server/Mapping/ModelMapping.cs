using FatigueGrpc.Core;
using FatigueGrpc.Core.Curves;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FatigueGrpc.Server.Mapping;

/// <summary>
/// Joins the catalogue to the contract by name: the model <c>kim_zhang</c> is the field <c>Curve.kim_zhang</c> and the value
/// <c>MODEL_KIM_ZHANG</c>, and each of its parameters is the field of that name. So a new model needs no mapping of its own.
/// </summary>
internal static class ModelMapping
{
    private static readonly Binding[] Bindings = [.. CurveModel.All.Select(Bind)];
    private static readonly Dictionary<int, Binding> ByFieldNumber = Bindings.ToDictionary(binding => binding.Field.FieldNumber);

    public static CurveModel ToCore(V1.Model model, string field) => model == V1.Model.Unspecified
        ? KimZhangCurve.Definition
        : Array.Find(Bindings, binding => binding.Value == model)?.Model
            ?? throw new InvalidInputException(
                field,
                $"The {model} model cannot be used here. Choose from {string.Join(", ", CurveModel.All.Where(each => each.IsFitted))} or woehler.");

    public static V1.Model ToMessage(CurveModel model) => BindingOf(model).Value;

    public static ModelCurve ReadCurve(V1.Curve message, CurveBasis basis)
    {
        if (!ByFieldNumber.TryGetValue((int)message.ModelCase, out var binding))
        {
            throw new InvalidInputException("model", $"The curve has no model. Give one with its parameters, such as kim_zhang.");
        }

        try
        {
            var form = (IMessage)binding.Field.Accessor.GetValue(message);
            Span<double> parameters = stackalloc double[binding.Parameters.Length];
            for (var i = 0; i < parameters.Length; i++)
            {
                var field = binding.Parameters[i];
                parameters[i] = field.Accessor.HasValue(form)
                    ? (double)field.Accessor.GetValue(form)
                    : throw new InvalidInputException(field.Name, $"This parameter is missing. Give every parameter of the model.");
            }

            return binding.Model.Create(parameters, basis);
        }
        catch (InvalidInputException error)
        {
            throw error.Within(binding.Model.Name);
        }
    }

    public static V1.Curve WriteCurve(ModelCurve curve)
    {
        var binding = BindingOf(curve.Model);
        var form = binding.Field.MessageType.Parser.ParseFrom(ByteString.Empty);
        foreach (var (field, value) in binding.Parameters.Zip(curve.Parameters))
        {
            field.Accessor.SetValue(form, value);
        }

        var message = new V1.Curve();
        binding.Field.Accessor.SetValue(message, form);
        return message;
    }

    private static Binding BindingOf(CurveModel model) => Bindings.First(binding => binding.Model == model);

    private static Binding Bind(CurveModel model)
    {
        var field = V1.Curve.Descriptor.FindFieldByName(model.Name);
        var value = V1.Curve.Descriptor.File.FindTypeByName<EnumDescriptor>("Model")
            .FindValueByName($"MODEL_{model.Name.ToUpperInvariant()}");
        return new Binding(
            model, (V1.Model)value.Number, field, [.. model.Parameters.Select(each => field.MessageType.FindFieldByName(each.Name))]);
    }

    private sealed record Binding(CurveModel Model, V1.Model Value, FieldDescriptor Field, FieldDescriptor[] Parameters);
}
