using FatigueGrpc.Core.Fitting.Methods;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Fitting;

/// <summary>A material fitted to a table of tests.</summary>
public sealed class MaterialFit
{
    private MaterialFit(
        TestTable table, FitOptions options, IReadOnlyList<CurveFit> fits, List<Warning> warnings, CancellationToken cancellation)
    {
        Fits = fits;
        Material = new CurveMaterial(table.Strengths, fits.Select(fit => fit.Curve));
        SharedParameters = options.Method == FitMethod.AcrossRatios ? fits[0].Estimate!.Parameters() : [];

        // A fit across ratios has seen every ratio, so leaving one out afterwards would flatter it.
        StressErrorFromOtherRatios = options.Method == FitMethod.AcrossRatios
            ? null
            : RatioCrossCheck.Run(table.Strengths, fits, cancellation);
        FitWarnings = [.. warnings, .. FitDiagnostics.Of(options, fits, SharedParameters), .. RatioOrderCheck.Of(table.Strengths, fits)];
        Warnings = [.. table.Warnings, .. FitWarnings];
    }

    /// <summary>The material.</summary>
    public CurveMaterial Material { get; }

    /// <summary>One for each of its curves, by rising ratio.</summary>
    public IReadOnlyList<CurveFit> Fits { get; }

    /// <summary>For a fit across ratios: the parameters that all the curves share.</summary>
    public IReadOnlyList<ParameterEstimate> SharedParameters { get; }

    /// <summary>
    /// With several ratios: the error when each is predicted from the others, as exp(RMS of the ln stress ratio) − 1.
    /// </summary>
    public double? StressErrorFromOtherRatios { get; }

    /// <summary>Warnings about the tests and the curves.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The warnings about the fit, without those about the table.</summary>
    internal IReadOnlyList<Warning> FitWarnings { get; }

    /// <summary>Fits one curve to each ratio that has enough failures. No starting values are needed.</summary>
    /// <exception cref="InvalidInputException">The options do not go together, or no ratio can be fitted.</exception>
    public static MaterialFit Of(TestTable table, FitOptions? options = null, CancellationToken cancellation = default) =>
        Of(table, table.Series, options ?? new FitOptions(), mayLeaveOut: true, cancellation);

    internal static MaterialFit Of(
        TestTable table, IReadOnlyList<TestSeries> series, FitOptions options, bool mayLeaveOut, CancellationToken cancellation)
    {
        options.Validate();
        options.Model.CheckBasis(series[0].Basis, "tensile_strength_mpa", "static_cycles");
        var choice = new SeriesSelection(table, mayLeaveOut);
        IReadOnlyList<CurveFit> fits;
        if (options.Method == FitMethod.AcrossRatios)
        {
            fits = AcrossRatiosFit.Run(table, series, options, choice, cancellation);
        }
        else
        {
            var free = LikelihoodFit.FreeParameters(options);
            fits = choice.Attempt(choice.Sufficient(series, free), each => options.Method switch
            {
                FitMethod.DamageRate => DamageRateFit.Run(each, options, choice.Warnings),
                FitMethod.EquivalentStrength => EquivalentStrengthFit.Run(table, each, options, cancellation),
                _ => LikelihoodFit.Run(each, options, cancellation),
            });
        }

        return new MaterialFit(table, options, fits, choice.Warnings, cancellation);
    }
}
