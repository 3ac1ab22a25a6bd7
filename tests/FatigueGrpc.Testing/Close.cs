using Xunit;

namespace FatigueGrpc.Testing;

public static class Close
{
    /// <summary>Asserts that a number is within this share of the expected one.</summary>
    public static void To(double expected, double? actual, double share) => Assert.True(
        actual == expected || Math.Abs((actual ?? double.NaN) - expected) <= share * Math.Abs(expected),
        $"Expected {expected:R} within {share:G2} of itself, but got {actual:R}, which is off by {(actual / expected) - 1:G3}.");
}
