using MathNet.Numerics;

namespace FatigueGrpc.Core.Curves.Models;

/// <summary>
/// How a <see cref="LogPolynomialCurve"/> is sought. The best one often levels off right at the lowest failure. Among coefficients
/// that is a curved wall which stalls a search; in Hermite's form it is a plain bound.
/// </summary>
internal static class PolynomialSearch
{
    private const double LeastSlope = 1e-3;

    public static Parameterization For(FailureSample sample, double?[] held) => held switch
    {
        [null, null, null, null or 0, null] => ByEnds(sample, isQuadratic: held[3] is not null),
        _ => new Parameterization(LogPolynomialCurve.Definition.Parameters, held, LeastSquares(sample, held), parameters => parameters),
    };

    // The lives at the extreme stresses, and the slopes there as shares of the chord's. A quadratic's two slopes add up to 2.
    private static Parameterization ByEnds(FailureSample sample, bool isQuadratic)
    {
        var (high, fall) = (sample.HighestStress, sample.HighestStress - sample.LowestStress);
        var (intercept, slope) = sample.LifeAgainst(stress => stress);
        var (first, decades) = ((intercept + (slope * high)) / CurveMath.Ln10, Math.Abs(slope) * fall / CurveMath.Ln10);

        double[] Coefficients(double[] ends)
        {
            var (x, span, a, b) = (ends[0], ends[1], ends[2], isQuadratic ? 2 - ends[2] : ends[3]);
            var (d1, d2) = (-fall * a / span, -fall * (3 - (2 * a) - b) / (span * span));
            var d3 = isQuadratic ? 0 : -fall * (a + b - 2) / Math.Pow(span, 3);
            return [high - (x * (d1 - (x * (d2 - (x * d3))))), d1 - (x * ((2 * d2) - (3 * x * d3))), d2 - (3 * x * d3), d3, x + (span / 2)];
        }

        return new Parameterization(
            [
                ModelParameter.Between("start", -10, 30),
                ModelParameter.Between("span", 1e-3, 40),
                ModelParameter.Between("first_slope", LeastSlope, isQuadratic ? 2 - LeastSlope : 4),
                ModelParameter.Between("last_slope", LeastSlope, 4),
            ],
            [null, null, null, isQuadratic ? 1 : null],
            [
                [first, decades, 1, 1],
                [first, decades, 0.3, 2],
                [first, decades, 2, 0.3],
                [first, decades, 0.3, 0.3],

                // Run-outs can ask for a far wider span than the failures show.
                [first - 0.25, decades + 0.5, 1, 1],
            ],
            Coefficients);
    }

    // Stress against log life, with ever more of the free coefficients.
    private static IEnumerable<double[]> LeastSquares(FailureSample sample, double?[] held)
    {
        var x = sample.Select((_, logLife) => logLife / CurveMath.Ln10);
        double[] known = [.. held[..4].Select(value => value ?? 0)];
        var rest = sample.Select((stress, logLife) => stress - Polynomial.Evaluate(logLife / CurveMath.Ln10, known));
        int[] free = [.. Enumerable.Range(0, 4).Where(power => held[power] is null)];
        for (var count = 0; count <= free.Length; count++)
        {
            Func<double, double>[] terms = [.. free[..count].Select(power => (Func<double, double>)(value => Math.Pow(value, power)))];
            double[] guess = [.. known, x.Average()];
            foreach (var (power, coefficient) in free.Zip(count == 0 ? [] : Fit.LinearCombination(x, rest, terms)))
            {
                guess[power] = coefficient;
            }

            yield return guess;
        }
    }
}
