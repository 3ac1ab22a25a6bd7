using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Core.Accuracy;

/// <summary>
/// Chooses ν of the residual-strength rule from a ladder. A life jumps where a peak first reaches the residual strength,
/// so there is no slope to follow; and with every rung predicted once, each fold's choice costs nothing.
/// </summary>
internal sealed class ExponentFit
{
    // Breaks ties towards ν = 1: halving it must gain as much as one specimen's miss of a tenth of a decade.
    private const double PullToOne = 0.01;

    private static readonly double[] Ladder = [0.05, 0.07, 0.1, 0.125, 0.16, 0.2, 0.25, 0.32, 0.4, 0.5, 0.63, 0.8, 1, 1.4, 2, 3, 5, 10];

    private readonly IReadOnlyList<BacktestSpecimen> _specimens;
    private readonly Dictionary<double, double[]> _lives;

    public ExponentFit(BacktestPredictor predictor, CancellationToken cancellation)
    {
        _specimens = predictor.Specimens;
        _lives = Ladder.ToDictionary(exponent => exponent, exponent => Array.ConvertAll(
            predictor.Predict(new LifeSettings { Rules = [Rule.ResidualStrength], ResidualStrengthExponent = exponent }, cancellation),
            prediction => prediction.Life(0)));
    }

    /// <summary>A specimen's life under an exponent of the ladder.</summary>
    public double Life(double exponent, int specimen) => _lives[exponent][specimen];

    /// <summary>The exponent with the least squared log error over these specimens.</summary>
    public double Fit(int[] specimens) =>
        Ladder.MinBy(exponent => specimens.Sum(index => SquaredMiss(exponent, index)) + (PullToOne * Math.Pow(Math.Log2(exponent), 2)));

    private double SquaredMiss(double exponent, int index)
    {
        // An unlimited life counts as the longest limited one: the same for every exponent, or worse than any other.
        var ratio = AccuracySummary.Log10Ratio(Math.Min(Life(exponent, index), Materials.Level.UnlimitedCycles), _specimens[index]);
        return Math.Pow(AccuracySummary.Miss(ratio, _specimens[index]), 2);
    }
}
