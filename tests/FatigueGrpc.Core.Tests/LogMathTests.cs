using System.Numerics;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests;

public class LogMathTests
{
    [Fact]
    public void The_inlined_exponential_has_eleven_digits() => Assert.All(
        Enumerable.Range(-7000, 14_001).Select(tenths => tenths / 10.0),
        x => Close.To(Math.Exp(x), LogMath.Exp(Vector.Create(x))[0], 1e-11));
}
