using System.IO.Hashing;
using System.Reflection;
using System.Text;

namespace FatigueGrpc.Core.Curves;

/// <summary>A form of S-N curve: its parameters, what it needs, and how a fit of it starts.</summary>
public sealed class CurveModel
{
    // Found by reflection, so that a new model is one new file.
    private static readonly Lazy<CurveModel[]> Catalogue = new(() =>
    [
        .. typeof(ModelCurve).Assembly.GetTypes()
            .Where(type => type.IsSubclassOf(typeof(ModelCurve)))
            .Select(type => type.GetProperty(nameof(KimZhangCurve.Definition), BindingFlags.Public | BindingFlags.Static)?.GetValue(null))
            .OfType<CurveModel>()
            .OrderBy(model => model.Name, StringComparer.Ordinal),
    ]);

    private readonly Func<double[], CurveBasis, ModelCurve> _construct;

    internal CurveModel(string name, ModelParameter[] parameters, Func<double[], CurveBasis, ModelCurve> construct)
    {
        Name = name;
        Parameters = parameters;
        Code = Crc32.HashToUInt32(Encoding.ASCII.GetBytes(name));
        _construct = construct;
    }

    /// <summary>Every model, by name.</summary>
    public static IReadOnlyList<CurveModel> All => Catalogue.Value;

    /// <summary>Its snake_case name, such as <c>kim_zhang</c>.</summary>
    public string Name { get; }

    /// <summary>Its parameters, in the order that <see cref="Create"/> takes them.</summary>
    public IReadOnlyList<ModelParameter> Parameters { get; }

    /// <summary>Its equation as plain text: S is the peak stress, Su the static strength, N the life and N0 the life at Su.</summary>
    public string Equation { get; internal init; } = string.Empty;

    /// <summary>Whether its equation contains the static strength.</summary>
    public bool NeedsStrength { get; internal init; }

    /// <summary>Whether its curves start at the static strength, as the iso-damage rule needs.</summary>
    public bool StartsAtStrength => DefaultStaticCycles is not null;

    /// <summary>Whether its parameters are those of a law for the growth of damage at failure.</summary>
    public bool RepresentsDamage { get; internal init; }

    /// <summary>Whether it is fitted to S-N tests, and not only evaluated.</summary>
    public bool IsFitted => Search is not null;

    /// <summary>Whether one set of parameters can be fitted to all ratios at once.</summary>
    public bool FitsAcrossRatios => AcrossRatios is not null;

    /// <summary>Whether a material may choose another N0 than the model's own.</summary>
    public bool ChoosesStaticCycles { get; internal init; }

    internal double? DefaultStaticCycles { get; init; }

    internal bool NeedsRatio { get; init; }

    /// <summary>How a fit seeks the curve, given the held parameters; null for a model that is not fitted.</summary>
    internal Func<FailureSample, double?[], Parameterization>? Search { get; init; }

    /// <summary>Sets <see cref="Search"/> to the usual one: among the model's own parameters, from these rough values.</summary>
    internal Func<FailureSample, IEnumerable<double[]>> Guesses
    {
        init => Search = (sample, held) => new Parameterization(Parameters, held, value(sample), parameters => parameters);
    }

    /// <summary>The function of stress in which ln N is a straight line, for the models that have one.</summary>
    internal LinearStressAxis? LinearIn { get; init; }

    internal AcrossRatiosForm? AcrossRatios { get; init; }

    /// <summary>Tells this model's constants from another's equal ones, and stays the same from version to version.</summary>
    internal double Code { get; }

    /// <summary>The model of this name.</summary>
    /// <exception cref="InvalidInputException">There is none.</exception>
    public static CurveModel Named(string name) =>
        Array.Find(Catalogue.Value, model => model.Name == name)
        ?? throw new InvalidInputException("model", $"There is no model '{name}'. Choose from {string.Join(", ", All)}.");

    /// <summary>A curve of this form.</summary>
    /// <exception cref="InvalidInputException">A parameter is out of range, or the basis lacks what the model needs.</exception>
    public ModelCurve Create(ReadOnlySpan<double> parameters, CurveBasis basis)
    {
        if (parameters.Length != Parameters.Count)
        {
            throw new InvalidInputException(string.Empty, $"The {Name} model has {Parameters.Count} parameters, not {parameters.Length}.");
        }

        CheckBasis(basis, string.Empty, string.Empty);
        var curve = _construct(Checked(parameters.ToArray()), basis);
        return curve.InvalidReason is { } flaw ? throw new InvalidInputException(string.Empty, flaw) : curve;
    }

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The curve, or null where the parameters give none. The basis must have been checked.</summary>
    internal ModelCurve? TryCreate(double[] parameters, CurveBasis basis)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            if (!Parameters[i].Allows(parameters[i]))
            {
                return null;
            }
        }

        return _construct(parameters, basis) is { InvalidReason: null } curve ? curve : null;
    }

    internal double[] Checked(double[] parameters)
    {
        for (var i = 0; i < parameters.Length; i++)
        {
            Guard.InRange(parameters[i], Parameters[i].Lowest, Parameters[i].Highest, Parameters[i].Name);
        }

        return parameters;
    }

    internal void CheckBasis(CurveBasis basis, string strengthField, string staticCyclesField)
    {
        if (NeedsStrength && basis.Strength is null)
        {
            throw new InvalidInputException(
                strengthField,
                $"The {Name} model needs the static strength. Give tensile_strength_mpa, or choose a model that needs none, such as basquin, or the woehler model for a metal with run-outs.");
        }

        if (NeedsRatio && basis.StressRatio is null)
        {
            throw new InvalidInputException(
                string.Empty, $"The {Name} model uses the stress range. Give the curve's stress_ratio.");
        }

        if (!ChoosesStaticCycles && basis.StaticCycles is { } given && given != DefaultStaticCycles)
        {
            throw new InvalidInputException(
                staticCyclesField, $"The {Name} model cannot start at {given} cycles. Leave static_cycles out.");
        }
    }
}

/// <summary>A function of stress against which a model's ln N is a straight line.</summary>
internal enum LinearStressAxis
{
    Stress,
    LogStress,
}
