using FatigueGrpc.V1;
using Google.Protobuf;
using Grpc.Core;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

/// <summary>Small, ragged tables get from every method either a material that can be used, or a refusal.</summary>
public sealed class RandomTableTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    private const int Draws = 60;

    private static readonly double[] Ratios = [0.1, -1, 0.5, 10, 0];

    [Theory]
    [InlineData(Model.KimZhang, FitMethod.Likelihood)]
    [InlineData(Model.Basquin, FitMethod.Likelihood)]
    [InlineData(Model.Weibull, FitMethod.Likelihood)]
    [InlineData(Model.LogPolynomial, FitMethod.Likelihood)]
    [InlineData(Model.KimZhang, FitMethod.DamageRate)]
    [InlineData(Model.Sendeckyj, FitMethod.EquivalentStrength)]
    [InlineData(Model.Damore, FitMethod.AcrossRatios)]
    [InlineData(Model.PoursartipBeaumont, FitMethod.AcrossRatios)]
    [InlineData(Model.EpaarachchiClausen, FitMethod.AcrossRatios)]
    public async Task No_table_gives_a_fault_or_a_number_that_is_not_one(Model model, FitMethod method)
    {
        var fitted = 0;
        for (var seed = 0; seed < Draws; seed++)
        {
            var request = Draw(new Random(seed)).With(each => (each.Model, each.Method) = (model, method));
            FitCurvesResponse response;
            try
            {
                response = await server.Curves.FitCurvesAsync(request);
            }
            catch (RpcException error) when (error.StatusCode == StatusCode.InvalidArgument)
            {
                continue;
            }

            fitted++;
            AssertReal(response);
            AssertReal(await server.Curves.EvaluateCurveAsync(
                new() { Material = response.Material, StressRatio = 0.3, Cycles = { 1, 1e5, 1e12 }, PeakStressMpa = { 1, 250, 499 } }));
        }

        Assert.InRange(fitted, Draws / 4, Draws - 1);
    }

    private static void AssertReal(IMessage message) => Assert.DoesNotMatch("NaN|Infinity|∞", message.ToString());

    private static FitCurvesRequest Draw(Random random)
    {
        var (ratios, levels, scatter) = (1 + random.Next(Ratios.Length), 2 + random.Next(8), random.NextDouble() * 2);
        FatigueTest Next(int _)
        {
            var (ratio, peak) = (Ratios[random.Next(ratios)], 480 - (330.0 * random.Next(levels) / levels));
            var life = Math.Ceiling(20 * Math.Pow(500 / peak, 12) * Math.Pow(10, scatter * (random.NextDouble() - 0.5)));
            return Test(ratio > 1 ? -peak / ratio : peak, Math.Min(life, 1e6), ratio, runout: life > 1e6);
        }

        var request = Of(Enumerable.Range(0, 3 + random.Next(25)).Select(Next));
        (request.IncludePoints, request.IncludeTests) = (true, true);
        request.ScatterDistribution = random.Next(2) == 0 ? ScatterDistribution.Lognormal : ScatterDistribution.Weibull;
        return request;
    }
}
