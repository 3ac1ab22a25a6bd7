using FatigueGrpc.Core.Damage.Estimation;
using MathNet.Numerics.LinearAlgebra;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>
/// Fits the best estimate's constants by least squares in log10 life: the weight of the iso-damage rule, a factor at each tested
/// stress ratio, and then the error that is left. Each is pulled towards its uncalibrated value, so that a few tests move it little.
/// </summary>
internal sealed class EstimateFit
{
    // As if one more specimen at each ratio had agreed with the uncalibrated estimate.
    private const double FactorPull = 1;

    // Going all the way to Miner's life must gain as much as one specimen's miss by a factor of two.
    private const double WeightPull = 0.09;

    // As if this many more specimens had shown the uncalibrated error.
    private const double ErrorPull = 3;

    // Loads within this distance on the ratio axis, 0.2 in R between −1 and 1, share a factor.
    private const double KnotWidth = 0.1;

    private readonly (BacktestSpecimen Specimen, EstimateBasis Basis)[] _tests;
    private readonly double[] _ratios;

    // For each test, how much of each ratio's log factor reaches its estimate.
    private readonly Vector<double>[] _shares;

    public EstimateFit(IEnumerable<(BacktestSpecimen Specimen, EstimateBasis Basis)> tests)
    {
        // A life that is unlimited, or ends at a static overload, says nothing of these constants.
        _tests = [.. tests.Where(test => double.IsFinite(test.Basis.MinerLife) && !test.Basis.EndsInOverload)];
        _ratios = [.. RatiosOf(_tests.Where(test => !test.Specimen.Runout).Select(test => RatioAxis.PositionOf(test.Basis.Profile)))];
        var knots = Array.ConvertAll(_ratios, RatioAxis.PositionOf);
        _shares = _ratios.Length == 0 ? [] : Array.ConvertAll(_tests, test => Vector<double>.Build.Dense(knots.Length, knot =>
            test.Basis.Mixing * RatioAxis.Share(knots, knot, RatioAxis.PositionOf(test.Basis.Profile))));
    }

    public Calibration Run(double residualStrengthExponent, CancellationToken cancellation)
    {
        if (_ratios.Length == 0)
        {
            return new Calibration(residualStrengthExponent, null, [], null);
        }

        var fits = Enumerable.Range(0, 11).Select(tenths => FactorsFor(tenths / 10.0, cancellation));
        var (weight, logFactors, _) = fits.MinBy(fit => fit.Cost);
        LifeFactor[] factors =
        [
            .. _ratios.Zip(logFactors, (ratio, log10) =>
                new LifeFactor(
                    ratio, Math.Round(Math.Clamp(Math.Pow(10, log10), 1 / Calibration.FactorLimit, Calibration.FactorLimit), 4))),
        ];
        var error = _tests[0].Basis.HasRange ? RuleError(new Calibration(null, weight, factors, null)) : (double?)null;
        return new Calibration(residualStrengthExponent, weight, factors, error);
    }

    private static IEnumerable<double> RatiosOf(IEnumerable<double> positions)
    {
        List<List<double>> groups = [];
        foreach (var position in positions.Order())
        {
            if (groups.Count == 0 || position > groups[^1][0] + (KnotWidth * (1 - 1e-6)))
            {
                groups.Add([]);
            }

            groups[^1].Add(position);
        }

        return groups.Select(group => Math.Round(RatioAxis.RatioAt(group.Average()), 3))
            .DistinctBy(RatioAxis.PositionOf)
            .OrderBy(RatioAxis.PositionOf);
    }

    private (double Weight, Vector<double> LogFactors, double Cost) FactorsFor(double weight, CancellationToken cancellation)
    {
        LongWork.Check(cancellation);
        var errors = Array.ConvertAll(_tests, test => AccuracySummary.Log10Ratio(BestEstimate.Blend(test.Basis, weight), test.Specimen));
        var logFactors = Vector<double>.Build.Dense(_ratios.Length);
        double Miss(int i) => AccuracySummary.Miss(errors[i] + (_shares[i] * logFactors), _tests[i].Specimen);

        // A run-out counts only while the estimate falls short of it, and that changes with the factors.
        for (var round = 0; round < (_tests.Any(test => test.Specimen.Runout) ? 4 : 1); round++)
        {
            logFactors = Solve(errors, [.. Enumerable.Range(0, _tests.Length).Where(i => !_tests[i].Specimen.Runout || Miss(i) < 0)]);
        }

        var misses = Enumerable.Range(0, _tests.Length).Sum(i => Math.Pow(Miss(i), 2));
        return (weight, logFactors, misses + (FactorPull * (logFactors * logFactors)) + (WeightPull * Math.Pow(1 - weight, 2)));
    }

    private Vector<double> Solve(double[] errors, int[] counted)
    {
        var shares = Matrix<double>.Build.DenseOfRowVectors(counted.Select(i => _shares[i]));
        var normal = shares.TransposeThisAndMultiply(shares) + (FactorPull * Matrix<double>.Build.DenseIdentity(_ratios.Length));
        return normal.Cholesky().Solve(
            shares.TransposeThisAndMultiply(Vector<double>.Build.DenseOfEnumerable(counted.Select(i => -errors[i]))));
    }

    // The most likely error beside each test's own scatter, allowing for the constants that were fitted to those tests.
    private double RuleError(Calibration calibration)
    {
        var failures = (
            from test in _tests
            where !test.Specimen.Runout
            let miss = AccuracySummary.Log10Ratio(new BestEstimate(test.Basis, calibration).Cycles, test.Specimen)
            select (Squared: miss * miss, test.Basis.Profile.MeanScatter, test.Basis.Mixing)).ToArray();
        var inflation = failures.Length / Math.Max(1.0, failures.Length - _ratios.Length - 1);

        double Deviance(double error) => failures.Sum(failure =>
        {
            var variance = Math.Max(1e-4, Math.Pow(failure.MeanScatter, 2) + Math.Pow(failure.Mixing * error, 2));
            return Math.Log(variance) + (Math.Min(inflation * failure.Squared, 100) / variance);
        });

        var likeliest = Enumerable.Range(0, 201).Select(hundredths => hundredths / 100.0).MinBy(Deviance);
        var evidence = failures.Sum(failure => failure.Mixing * failure.Mixing);
        return Math.Round(
            Math.Sqrt(double.Lerp(likeliest * likeliest, Math.Pow(EstimateBasis.RuleErrorLog10, 2), ErrorPull / (ErrorPull + evidence))),
            3);
    }
}
