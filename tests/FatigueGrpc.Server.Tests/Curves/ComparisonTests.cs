using FatigueGrpc.Testing;
using FatigueGrpc.V1;
using static FatigueGrpc.Server.Tests.Curves.Tables;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class ComparisonTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Fact]
    public async Task Every_model_is_ranked_by_AICc_or_listed_with_its_reason()
    {
        var scores = (await server.Curves.CompareModelsAsync(Petg().ToCompare())).Models;

        var (fitted, kimZhang) = (scores.SkipLast(2).ToList(), scores.Single(score => score.Model == Model.KimZhang));
        Assert.Equal(
            Enum.GetValues<Model>().Except([Model.Unspecified, Model.Continuum, Model.Walker]),
            scores.Select(score => score.Model).Order());
        Assert.Equal((Model.WyzgoskiNovak, false), (scores[^1].Model, scores[^1].HasAicc));
        Assert.Contains("not fitted", scores[^1].NotFittedReason, StringComparison.Ordinal);
        Assert.Equal(fitted.Select(score => score.Aicc).Order(), fitted.Select(score => score.Aicc));
        Assert.All(fitted, score => Assert.Equal(score.Aicc - fitted[0].Aicc, score.DeltaAicc, 1e-9));

        // By hand, from a log-likelihood of 26.652 with 3 parameters on 15 tests.
        Assert.Equal((-2 * 26.652) + 6 + (24.0 / 11), kimZhang.Aicc, 0.002);
        Assert.Equal((3, true, true), (kimZhang.ParameterCount, kimZhang.StartsAtStrength, kimZhang.RepresentsDamage));
    }

    [Fact]
    public async Task The_cross_validated_error_of_a_line_is_that_of_leaving_out_each_test()
    {
        var request = Plain().ToCompare();
        request.Models.Add(Model.Basquin);
        var points = request.Tests.Select(test => (X: Math.Log10(test.MaxStressMpa), Y: Math.Log10(test.Cycles))).ToList();
        double Miss((double X, double Y) point, List<(double X, double Y)> seen)
        {
            var (x, y) = (seen.Average(each => each.X), seen.Average(each => each.Y));
            return point.Y - y - ((point.X - x) * seen.Sum(each => (each.X - x) * each.Y) / seen.Sum(each => Math.Pow(each.X - x, 2)));
        }

        var score = Assert.Single((await server.Curves.CompareModelsAsync(request)).Models);

        var unseen = points.Average(point => Math.Pow(Miss(point, points.FindAll(other => other != point)), 2));
        Assert.Equal(Math.Sqrt(points.Average(point => Math.Pow(Miss(point, points), 2))), score.RmsLog10, 1e-6);
        Assert.Equal(Math.Sqrt(unseen), score.CrossValidatedRmsLog10, 1e-4);
    }

    [DataFact]
    public async Task Without_a_strength_the_models_that_need_one_say_so()
    {
        var scores = (await server.Curves.CompareModelsAsync(SteelWire().ToCompare())).Models;

        Assert.Equal(
            [
                Model.Basquin, Model.LinearLog, Model.LogPolynomial, Model.Stromeyer, Model.Palmgren, Model.Henry,
                Model.KohoutVechetHighCycle, Model.Woehler,
            ],
            scores.Where(score => score.HasAicc).Select(score => score.Model).Order());
        Assert.Contains("strength", scores.Single(score => score.Model == Model.KimZhang).NotFittedReason, StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_several_ratios_a_fit_across_them_competes_on_the_same_tests()
    {
        var request = Of([.. Plain(0.1).Tests, .. Plain(0.5).Tests]).ToCompare();
        request.Models.Add(Model.Damore);

        var scores = (await server.Curves.CompareModelsAsync(request)).Models.ToDictionary(score => score.Method);

        var (apart, across) = (scores[FitMethod.Likelihood], scores[FitMethod.AcrossRatios]);
        Assert.Equal((6, 3), (apart.ParameterCount, across.ParameterCount));
        Assert.True(across.LogLikelihood < apart.LogLikelihood);
        Assert.All(scores.Values, score => Assert.Equal(12, score.Fits.Sum(fit => fit.Failures)));
    }

    [Fact]
    public async Task A_ranking_on_a_handful_of_tests_is_warned_of() =>
        Assert.Equal("too_few_to_rank", Assert.Single((await server.Curves.CompareModelsAsync(Plain().ToCompare())).Warnings).Code);

    [Fact]
    public async Task Tests_that_suffice_for_no_curve_are_refused() =>
        await Refused.FieldAsync("tests", server.Curves.CompareModelsAsync(Of(Test(300, 1e4), Test(200, 1e6)).ToCompare()));
}
