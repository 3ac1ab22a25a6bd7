using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tests.Curves;

public sealed class ExponentTests(ServerFixture server) : IClassFixture<ServerFixture>
{
    [Theory]
    [InlineData("petg.json", 0, 0.4, 10.0698, 43.8)]
    [InlineData("alclad.json", 0, -0.2, 7.4640, 445.9)]
    [InlineData("alclad.json", 1, 0.2, 9.3692, 438.5)]
    [InlineData("alclad.json", 2, 0.5, 9.6808, 448.4)]
    public async Task The_published_exponents_are_just_valid(string file, int index, double ratio, double least, double stress)
    {
        var check = (await server.Curves.ValidateExponentAsync(new() { Material = Tables.Example(file) })).Exponents[index];

        Assert.Equal(ratio, check.StressRatio);
        Assert.Equal(least, check.LeastValidExponent, 0.00006);
        Assert.Equal(stress, check.CriticalPeakStressMpa, 0.06);
        Assert.True(check.Valid);
        Assert.Empty(check.InvalidPeakStressMpa);
    }

    [Fact]
    public async Task The_published_search_finds_the_published_exponent()
    {
        var search = new ExponentSearch { GapMpa = 2, IntervalMpa = 1, LowestMpa = 20, Increment = 0.1 };

        var response = await server.Curves.ValidateExponentAsync(new() { Material = Tables.Example("petg.json"), Search = search });

        Assert.Equal(10.1, response.Exponents[0].SearchedExponent);
        Assert.Empty(response.Warnings);
    }

    [Fact]
    public async Task A_fine_search_agrees_with_the_exact_exponent_and_a_coarse_one_is_warned_of()
    {
        var fine = await server.Curves.ValidateExponentAsync(
            new() { Material = Alclad(), Search = new() { GapMpa = 0.1, IntervalMpa = 0.1, Increment = 1e-5 } });
        var coarse = await server.Curves.ValidateExponentAsync(
            new() { Material = Alclad(), Search = new() { GapMpa = 200, IntervalMpa = 50 } });

        Assert.All(fine.Exponents, check => Assert.Equal(check.LeastValidExponent, check.SearchedExponent, 2e-5));
        Assert.Equal(3, coarse.Warnings.Count(warning => warning.Code == "search_too_coarse"));
    }

    [Theory]
    [InlineData(10.05)]
    [InlineData(8)]
    [InlineData(2)]
    public async Task A_low_exponent_is_invalid_exactly_where_lines_of_equal_damage_lean_the_wrong_way(double exponent)
    {
        // The definition itself, for two close stresses on the published PETG curve.
        bool IsValidAt(double stress)
        {
            static double LogLife(double at) =>
                Math.Log(1 + ((Math.Pow(at / 52, -0.031) - 1) / (Math.Pow(10, -7.016) * Math.Pow(52, 1.031) * 0.031 * 0.5)));

            var (high, low) = (stress + 1e-6, stress - 1e-6);
            return Math.Pow((52 - high) / (52 - low), 1 / exponent) >= LogLife(high) / LogLife(low);
        }

        var request =
            new ValidateExponentRequest { Material = Tables.Example("petg.json"), DamageExponent = exponent, IncludePoints = true };

        var check = (await server.Curves.ValidateExponentAsync(request)).Exponents[0];

        Assert.True(check is { HasValid: true, Valid: false });
        var range = Assert.Single(check.InvalidPeakStressMpa);
        Assert.Equal(
            [true, false, false, true],
            new[] { range.Lower - 1e-2, range.Lower + 1e-2, range.Upper - 1e-3, range.Upper
                + ((52 - range.Upper) / 100) }.Select(IsValidAt));
        Assert.All(
            check.Points, point => Assert.Equal(point.PeakStressMpa > range.Lower && point.PeakStressMpa < range.Upper, point.Margin < 0));
    }

    [Theory]
    [InlineData(0, 7.7825)]
    [InlineData(0.35, 9.5265)]
    [InlineData(0.8, 10.0907)]
    [InlineData(-1, 7.2049)]
    [InlineData(10, 7.5872)]
    public async Task An_untested_ratio_has_its_own_exponent(double ratio, double least)
    {
        var response = await server.Curves.ValidateExponentAsync(new() { Material = Alclad(), StressRatio = ratio, IncludePoints = true });

        var check = Assert.Single(response.Exponents);
        Assert.Equal(least, check.LeastValidExponent, 0.00006);
        Assert.Equal(least, check.Points.Max(point => point.LeastValidExponent), 0.001);
        Assert.True(check.Valid);
    }

    [Fact]
    public async Task What_has_no_exponent_is_refused()
    {
        var basquin = new Material { Curves = { new Curve { Basquin = new() { AlphaMpa = 900, Beta = -0.1 } } } };

        await Refused.FieldAsync("material", server.Curves.ValidateExponentAsync(new() { Material = basquin }));
        await Refused.FieldAsync("damage_exponent", server.Curves.ValidateExponentAsync(new() { Material = Alclad(), DamageExponent = 0 }));
        await Refused.FieldAsync("stress_ratio", server.Curves.ValidateExponentAsync(new() { Material = Alclad(), StressRatio = 1 }));
        await Refused.FieldAsync(
            "search.interval_mpa",
            server.Curves.ValidateExponentAsync(new() { Material = Alclad(), Search = new() { IntervalMpa = 1e-9 } }));
    }

    private static Material Alclad() => Tables.Example("alclad.json");
}
