using FatigueGrpc.Core;
using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Server.Mapping;

/// <summary>Tests and the settings of a fit, from their messages.</summary>
internal static class FitRequestMapping
{
    private const int MostSurvivalCurves = 20;

    public static TestTable ToTable(V1.FitCurvesRequest request) => new(
        ToCore(request.Tests),
        request.HasTensileStrengthMpa ? request.TensileStrengthMpa : null,
        request.HasCompressiveStrengthMpa ? request.CompressiveStrengthMpa : null,
        request.HasStaticCycles ? request.StaticCycles : null);

    public static TestTable ToTable(V1.CompareModelsRequest request) => new(
        ToCore(request.Tests),
        request.HasTensileStrengthMpa ? request.TensileStrengthMpa : null,
        request.HasCompressiveStrengthMpa ? request.CompressiveStrengthMpa : null,
        request.HasStaticCycles ? request.StaticCycles : null);

    public static FitOptions ToOptions(V1.FitCurvesRequest request)
    {
        RefuseSettingsOfOtherMethods(request);
        var defaults = new FitOptions();
        return new FitOptions
        {
            Model = ModelMapping.ToCore(request.Model, "model"),
            Method = ToCore(request.Method),
            ScatterDistribution = CurveMapping.ToCore(request.ScatterDistribution),
            HeldParameters = request.HeldParameters,
            Confidence = request.HasConfidence ? request.Confidence : defaults.Confidence,
            WindowPoints = request.DamageRate is { HasWindowPoints: true } settings ? settings.WindowPoints : defaults.WindowPoints,
            KeepOrder = request.DamageRate?.KeepOrder ?? false,
            Frequency = request.HasFrequencyHz ? request.FrequencyHz : null,
        };
    }

    public static (double Max, double? Min) Ends(V1.FatigueTest test)
    {
        var max = FieldPaths.Required(test.HasMaxStressMpa, test.MaxStressMpa, "max_stress_mpa");
        return (max, test.LowerEndCase switch
        {
            V1.FatigueTest.LowerEndOneofCase.MinStressMpa => test.MinStressMpa,
            V1.FatigueTest.LowerEndOneofCase.StressRatio => Cycle.FromRatio(max, test.StressRatio).Min,
            _ => null,
        });
    }

    /// <summary>Refuses a value that a newer contract may have added, instead of taking it for the default.</summary>
    public static T Known<T>(T value, string field)
        where T : struct, Enum => Enum.IsDefined(value)
        ? value
        : throw new InvalidInputException(field, $"{value} is not a value that this server knows. Choose one from its contract.");

    /// <summary>For the models that are fitted in one way only: by likelihood, with lognormal lives.</summary>
    public static void RefuseSettingsOfCurves(V1.FitCurvesRequest request, string model)
    {
        var field = request switch
        {
            { Method: not (V1.FitMethod.Unspecified or V1.FitMethod.Likelihood) } => "method",
            { HasStaticCycles: true } => "static_cycles",
            { HasFrequencyHz: true } => "frequency_hz",
            { DamageRate: not null } => "damage_rate",
            { SurvivalProbabilities.Count: > 0 } => "survival_probabilities",
            _ => CurveMapping.ToCore(request.ScatterDistribution) == ScatterDistribution.Lognormal ? null : "scatter_distribution",
        };
        if (field is not null)
        {
            throw new InvalidInputException(
                field, $"The {model} curve is fitted by likelihood with lognormal lives, and has no such setting. Leave it out.");
        }
    }

    private static void RefuseSettingsOfOtherMethods(V1.FitCurvesRequest request)
    {
        if (request.DamageRate is not null && request.Method != V1.FitMethod.DamageRate)
        {
            throw new InvalidInputException(
                "damage_rate", $"These settings are for the damage-rate method. Choose that method, or leave them out.");
        }

        if (request.SurvivalProbabilities.Count > (request.Method == V1.FitMethod.EquivalentStrength ? MostSurvivalCurves : 0))
        {
            throw new InvalidInputException(
                "survival_probabilities",
                $"Only the equivalent-strength method gives survival curves, and at most {MostSurvivalCurves}. For any other fit, evaluate its curve with a reliability.");
        }
    }

    private static FitMethod ToCore(V1.FitMethod method) => method switch
    {
        V1.FitMethod.Unspecified or V1.FitMethod.Likelihood => FitMethod.Likelihood,
        V1.FitMethod.DamageRate => FitMethod.DamageRate,
        V1.FitMethod.EquivalentStrength => FitMethod.EquivalentStrength,
        V1.FitMethod.AcrossRatios => FitMethod.AcrossRatios,
        _ => throw new InvalidInputException("method", $"{(int)method} is not a known method. Leave it out for the likelihood fit."),
    };

    private static FatigueTest[] ToCore(IReadOnlyList<V1.FatigueTest> tests) => FieldPaths.MapEach(tests, "tests", ToCore);

    private static FatigueTest ToCore(V1.FatigueTest test)
    {
        var (max, min) = Ends(test);
        return new FatigueTest(max, min, FieldPaths.Required(test.HasCycles, test.Cycles, "cycles"), test.Runout)
        {
            Frequency = test.HasFrequencyHz ? test.FrequencyHz : null,
        };
    }
}
