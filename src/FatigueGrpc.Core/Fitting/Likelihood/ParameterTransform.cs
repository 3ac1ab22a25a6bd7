using FatigueGrpc.Core.Curves;

namespace FatigueGrpc.Core.Fitting.Likelihood;

/// <summary>The position of one parameter on the scale along which a search moves it, and on which its interval is symmetric.</summary>
internal sealed class ParameterTransform
{
    // A fatigue limit stays a millionth below the lowest failure: some likelihoods grow without end as that gap closes.
    private const double ClosestApproach = 6 * CurveMath.Ln10;

    private readonly ModelParameter _parameter;
    private readonly double _lowestFailure;

    public ParameterTransform(ModelParameter parameter, double lowestFailure)
    {
        (_parameter, _lowestFailure) = (parameter, lowestFailure);
        var ends = Interval.Between(Unbounded(parameter.Lowest), Unbounded(parameter.Highest));
        (Lowest, Highest) = (ends.Lower, ends.Upper);
    }

    public double Lowest { get; }

    public double Highest { get; }

    /// <summary>Whether the ends are limits of the search rather than values that mean something.</summary>
    public bool IsOpen => _parameter.Scale == ParameterScale.Logarithmic;

    /// <summary>Whether the tests hardly determine a parameter that was found here with this standard error.</summary>
    public bool IsPoorlyConstrained(double position, double error) => _parameter.Scale == ParameterScale.FatigueLimit
        ? position > ClosestApproach / 2
        : IsOpen && (error > 2 * CurveMath.Ln10 || position == Lowest || position == Highest);

    public double Clamp(double position) => Math.Clamp(position, Lowest, Highest);

    public double PositionOf(double value) => Unbounded(Math.Clamp(value, _parameter.Lowest, _parameter.Highest));

    public double ValueAt(double position) => Math.Clamp(
        _parameter.Scale switch
        {
            ParameterScale.Logarithmic => Math.CopySign(Math.Exp(position), _parameter.Lowest),
            ParameterScale.FatigueLimit => 0 - (_lowestFailure * LogMath.ExpM1(-position)),
            _ => position,
        },
        _parameter.Lowest,
        _parameter.Highest);

    /// <summary>d(value)/d(position).</summary>
    public double RateAt(double position) => _parameter.Scale switch
    {
        ParameterScale.Logarithmic => ValueAt(position),
        ParameterScale.FatigueLimit => _lowestFailure * Math.Exp(-position),
        _ => 1,
    };

    private double Unbounded(double value) => _parameter.Scale switch
    {
        ParameterScale.Logarithmic => Math.Log(Math.Abs(value)),
        ParameterScale.FatigueLimit => Math.Min(ClosestApproach, 0 - Math.Log(Math.Max(0, 1 - (value / _lowestFailure)))),
        _ => value,
    };
}
