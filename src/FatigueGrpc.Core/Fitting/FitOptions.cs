using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting;

/// <summary>How a curve is fitted.</summary>
public enum FitMethod
{
    /// <summary>Maximum likelihood at each ratio, with run-outs as censored lives.</summary>
    Likelihood,

    /// <summary>Kim and Huang's regression of the damage rate on stress. For Kim-Zhang only.</summary>
    DamageRate,

    /// <summary>Sendeckyj's own fit, which makes the equivalent static strengths scatter least. For Sendeckyj only.</summary>
    EquivalentStrength,

    /// <summary>Maximum likelihood with one set of parameters for all ratios, for the models that have such a form.</summary>
    AcrossRatios,
}

/// <summary>The settings of a fit.</summary>
public sealed record FitOptions
{
    /// <summary>The form of the curves.</summary>
    public CurveModel Model { get; init; } = KimZhangCurve.Definition;

    /// <summary>How to fit them.</summary>
    public FitMethod Method { get; init; }

    /// <summary>How lives scatter.</summary>
    public ScatterDistribution ScatterDistribution { get; init; }

    /// <summary>Parameters to hold fixed at every ratio, by name.</summary>
    public IReadOnlyDictionary<string, double> HeldParameters { get; init; } = new Dictionary<string, double>();

    /// <summary>The level of the two-sided intervals.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>For the damage-rate method: the points that each rate spans; 2, 3, 5 or 7.</summary>
    public int WindowPoints { get; init; } = 3;

    /// <summary>For the damage-rate method: take the tests in the order given, instead of by falling stress.</summary>
    public bool KeepOrder { get; init; }

    /// <summary>
    /// For a fit across ratios that uses the frequency: the one that the curves are for. Null takes the tests' geometric mean.
    /// </summary>
    public double? Frequency { get; init; }

    /// <summary>The held value of each of these parameters, or null where it is free.</summary>
    internal double?[] Held(IReadOnlyList<ModelParameter> parameters)
    {
        var names = parameters.Select(parameter => parameter.Name).ToList();
        if (HeldParameters.Keys.Except(names).Order(StringComparer.Ordinal).FirstOrDefault() is { } unknown)
        {
            throw new InvalidInputException(
                "held_parameters",
                $"This fit has no parameter '{unknown[..Math.Min(unknown.Length, 50)]}'. Choose from {string.Join(", ", names)}.");
        }

        return
        [
            .. parameters.Select(parameter => HeldParameters.TryGetValue(parameter.Name, out var value)
                ? Guard.InRange(value, parameter.Lowest, parameter.Highest, $"held_parameters.{parameter.Name}")
                : (double?)null),
        ];
    }

    internal void Validate()
    {
        Guard.Probability(Confidence, "confidence");
        if (!Model.IsFitted)
        {
            throw new InvalidInputException(
                "model", $"The {Model} model is not fitted to S-N tests. Write its constants into a material file.");
        }

        var suited = CurveModel.All.Where(Suits).ToList();
        if (!suited.Contains(Model))
        {
            throw new InvalidInputException(
                "method", $"This method cannot be used with the {Model} model. It is for {string.Join(", ", suited)}.");
        }

        if (HeldParameters.Count > 0 && Method is FitMethod.DamageRate or FitMethod.EquivalentStrength)
        {
            throw new InvalidInputException("held_parameters", $"This method cannot hold a parameter. Use the likelihood fit.");
        }

        if (WindowPoints is not (2 or 3 or 5 or 7))
        {
            throw new InvalidInputException(
                "damage_rate.window_points", $"A window of {WindowPoints} points is not supported. Give 2, 3, 5 or 7.");
        }

        if (Frequency is not null && !(Method == FitMethod.AcrossRatios && Model.AcrossRatios!.UsesFrequency))
        {
            throw new InvalidInputException(
                "frequency_hz", $"This fit does not use the frequency. Leave it out, or fit epaarachchi_clausen across ratios.");
        }
    }

    private bool Suits(CurveModel model) => Method switch
    {
        FitMethod.DamageRate => model == KimZhangCurve.Definition,
        FitMethod.EquivalentStrength => model == Curves.Models.SendeckyjCurve.Definition,
        FitMethod.AcrossRatios => model.FitsAcrossRatios,
        _ => true,
    };
}
