using MathNet.Numerics;

namespace FatigueGrpc.Core.Curves;

/// <summary>The failures of one curve, with the rough statistics from which a model guesses its parameters.</summary>
internal sealed class FailureSample
{
    private readonly double[] _stresses;
    private readonly double[] _logLives;

    public FailureSample(double[] stresses, double[] logLives, double? strength)
    {
        (_stresses, _logLives) = (stresses, logLives);
        Strength = strength ?? double.NaN;
        LowestStress = stresses.Min();
        Exponent = -LifeAgainst(Math.Log).Slope;
    }

    /// <summary>NaN where there is none; only models that need it read it.</summary>
    public double Strength { get; }

    public double LowestStress { get; }

    public double HighestStress => _stresses.Max();

    /// <summary>m in N ∝ σ^−m.</summary>
    public double Exponent { get; }

    public double ShortestLife => Math.Exp(_logLives.Min());

    /// <summary>Candidates from none to just below the lowest failure.</summary>
    public IEnumerable<double> FatigueLimits => [0, 0.5 * LowestStress, 0.9 * LowestStress, 0.995 * LowestStress];

    /// <summary>
    /// Candidates for the exponent at long lives, which is below <see cref="Exponent"/> where the tests lie on the curve's shoulder.
    /// </summary>
    public IEnumerable<double> Exponents => [Exponent, Exponent / 2, Exponent / 10];

    /// <summary>The least-squares line of ln N against a function of the stress.</summary>
    public (double Intercept, double Slope) LifeAgainst(Func<double, double> ofStress) => Line(ofStress, logLife => logLife);

    /// <summary>The least-squares line of a function of ln N against a function of the stress.</summary>
    public (double Intercept, double Slope) Line(Func<double, double> ofStress, Func<double, double> ofLogLife) =>
        Fit.Line(Array.ConvertAll(_stresses, ofStress.Invoke), Array.ConvertAll(_logLives, ofLogLife.Invoke));

    /// <summary>A function of each failure's stress and ln N.</summary>
    public double[] Select(Func<double, double, double> ofStressAndLogLife) => [.. _stresses.Zip(_logLives, ofStressAndLogLife)];

    /// <summary>The mean of a function of the stress and ln N.</summary>
    public double Mean(Func<double, double, double> ofStressAndLogLife) => Select(ofStressAndLogLife).Average();

    /// <summary>ln(σu/σ).</summary>
    public double Drop(double stress) => Math.Log(Strength / stress);
}
