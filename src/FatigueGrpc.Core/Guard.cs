namespace FatigueGrpc.Core;

/// <summary>Checks of numeric input. Each one refuses NaN and the infinities.</summary>
internal static class Guard
{
    public static double Finite(double value, string field) =>
        double.IsFinite(value) ? value : throw NotFinite(field);

    public static double Positive(double value, string field) =>
        Finite(value, field) > 0 ? value : throw new InvalidInputException(field, $"{value} is not above 0. Give a positive number.");

    public static double NotNegative(double value, string field) =>
        Finite(value, field) >= 0 ? value : throw new InvalidInputException(field, $"{value} is negative. Give 0 or more.");

    public static double InRange(double value, double lowest, double highest, string field) =>
        Finite(value, field) >= lowest && value <= highest
            ? value
            : throw new InvalidInputException(field, $"{value} is out of range. Give a number from {lowest:G6} to {highest:G6}.");

    public static double Probability(double value, string field) =>
        Finite(value, field) is > 0 and < 1
            ? value
            : throw new InvalidInputException(field, $"{value} is not a probability. Give a number above 0 and below 1, such as 0.95.");

    public static InvalidInputException NotFinite(string field) =>
        new(field, $"This is not a finite number. Give a measured value, or leave it out.");
}
