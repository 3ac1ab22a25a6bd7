using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A material in words and tables. Parameters are found through the contract, so a new model needs no change here.</summary>
internal static class MaterialText
{
    // The contract's stand-in for the infinite ratio of a cycle whose maximum is 0.
    public const double InfiniteRatio = -1e9;

    public static string Name(Material material) => material.Name.Length > 0 ? material.Name : "the material";

    public static string Model(Material material) => material switch
    {
        { Curves: [var first, ..] } => EnumName.Of(first.ModelCase),
        { Piecewise: not null } => "piecewise",
        _ => "continuum",
    };

    /// <summary>The unit of the material's loads: MPa, except for a load-life curve.</summary>
    public static string Unit(Material material) => material.LoadUnit.Length > 0 ? material.LoadUnit : "MPa";

    /// <summary>Where a curve comes from, if the reader must know: a design code or an estimate.</summary>
    public static string? Source(Material material) => material.Piecewise switch
    {
        { Origin: CurveOrigin.DesignCode, Source: var source } =>
            $"Source: {source.TrimEnd('.')}. The constants are transcribed; confirm them against the standard that governs the job.",
        { Origin: CurveOrigin.Estimate, Source: var source } =>
            $"This curve is an estimate, not a test result{(source.Length > 0 ? $": {source.TrimEnd('.')}" : "")}.",
        _ => null,
    };

    /// <summary>Whether a warning says what <see cref="Source"/> or <see cref="LoadLifeCurve"/> already puts into the answer.</summary>
    public static bool IsAboutSource(Warning warning) => warning.Code is "estimated_curve" or "transcribed_curve" or "load_life_curve";

    public static string Ratio(double ratio) => ratio <= InfiniteRatio ? "-inf" : Format.Number(ratio);

    public static string Strengths(Material material) => material switch
    {
        { HasTensileStrengthMpa: true, HasCompressiveStrengthMpa: true } =>
            $"Strength: {Format.Number(material.TensileStrengthMpa)} {Unit(material)} in tension, "
            + $"{Format.Number(material.CompressiveStrengthMpa)} {Unit(material)} in compression.",
        { HasTensileStrengthMpa: true } => $"Tensile strength: {Format.Number(material.TensileStrengthMpa)} {Unit(material)}.",
        { HasCompressiveStrengthMpa: true } => $"Compressive strength: {Format.Number(material.CompressiveStrengthMpa)} {Unit(material)}.",
        _ => "The material has no static strength.",
    };

    public static string Calibration(Material material)
    {
        if (material.Calibration is not { } calibration)
        {
            return "It is not calibrated.";
        }

        var constants = Numbers(calibration).Select(number => $"{number.Name} {Format.Short(number.Value)}").DefaultIfEmpty("no constants");
        return $"Calibration: {string.Join(", ", constants)}.{LifeFactors(calibration)}";
    }

    public static string Reliability(Reliability reliability) =>
        $"These are design lives, for {Format.Probability(reliability.SurvivalProbability)} survival"
        + (reliability.HasConfidence ? $" at {Format.Probability(reliability.Confidence)} confidence." : ".");

    public static Table Constants(Material material)
    {
        if (material.Piecewise is { } piecewise)
        {
            return PiecewiseText.Constants(piecewise, Unit(material));
        }

        if (material.Continuum is { } continuum)
        {
            return Table.Of("Constants", Numbers(continuum))
                .Text("name", "Constant", row => row.Name)
                .Number("value", "Value", "", row => row.Value, Format.Parameter);
        }

        var table = Table.Of($"Curves ({Model(material)})", material.Curves)
            .Number("stress_ratio", "R", "", curve => curve.HasStressRatio ? curve.StressRatio : null, Ratio);
        foreach (var (name, _) in material.Curves.Take(1).SelectMany(Parameters))
        {
            table.Number(name, name, "", curve => Parameters(curve).First(each => each.Name == name).Value, Format.Parameter);
        }

        return table
            .Number("scatter_log10", "Scatter", "log10", curve => curve.HasScatterLog10 ? curve.ScatterLog10 : null, Format.Short)
            .Number("damage_exponent", "Damage exponent", curve => curve.HasDamageExponent ? curve.DamageExponent : null);
    }

    private static string LifeFactors(Calibration calibration)
    {
        var factors = calibration.LifeFactors.OrderBy(each => each.StressRatio)
            .Select(each => $"{Format.Short(each.Factor)} at R = {Ratio(each.StressRatio)}").ToList();
        return factors.Count == 0 ? "" : $" Under a mixed load it multiplies the best estimate by {string.Join(", ", factors)}.";
    }

    private static IEnumerable<(string Name, double Value)> Parameters(Curve curve) =>
        Numbers((IMessage)Curve.Descriptor.FindFieldByNumber((int)curve.ModelCase).Accessor.GetValue(curve));

    private static IEnumerable<(string Name, double Value)> Numbers(IMessage message) => message.Descriptor.Fields.InDeclarationOrder()
        .Where(field => field is { FieldType: FieldType.Double, HasPresence: true } && field.Accessor.HasValue(message))
        .Select(field => (field.Name, (double)field.Accessor.GetValue(message)));
}
