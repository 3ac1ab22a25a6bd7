using System.CommandLine;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The <c>--model</c> flag. Its help lists only the models that the command can use; the server explains the others.</summary>
internal static class ModelFlag
{
    public static Option<Model?> ForFit()
    {
        var flag = Flag.Choice<Model>("--model", "");
        flag.Description = "The S-N model. Default: kim-zhang, which needs the strength. For a metal with run-outs use woehler, "
            + $"and for a metal at several ratios walker. All models: {List(Model.WyzgoskiNovak)}.";
        return flag;
    }

    public static Option<Model[]> ForComparison()
    {
        var flag = Flag.Choices<Model>("--model", "");
        flag.Description = $"The models to try. Default: all of {List(Model.WyzgoskiNovak, Model.Continuum, Model.Walker)}.";
        return flag;
    }

    private static string List(params Model[] excluded) =>
        string.Join(", ", Enum.GetValues<Model>().Except([Model.Unspecified, .. excluded]).Select(model => EnumName.Of(model)));
}
