using System.Numerics;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Core.Tests;

public class VectorLogTests
{
    [Fact]
    public void The_inlined_logarithm_has_fifteen_digits_also_beside_1() => Assert.All(
        Enumerable.Range(-6900, 13_801).SelectMany(step => new[] { Math.Exp(step / 10.0), Math.Exp(step / 9000.0), 1 + (step * 1e-15) }),
        x => Close.To(Math.Log(x), LogMath.Log(Vector.Create(x))[0], 1e-15));
}
