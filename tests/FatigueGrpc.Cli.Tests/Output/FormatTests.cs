using System.Globalization;
using CsCheck;
using FatigueGrpc.Cli.Output;

namespace FatigueGrpc.Cli.Tests.Output;

public sealed class FormatTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(0.5, "0.5")]
    [InlineData(12.345, "12.3")]
    [InlineData(127_616.7, "127,617")]
    [InlineData(3.04e52, "3.04e52")]
    public void Cycles(double value, string text) => Assert.Equal(text, Format.Cycles(value));

    [Theory]
    [InlineData(-0.0, "0")]
    [InlineData(0.302397, "0.3024")]
    [InlineData(-48.2, "-48.2")]
    [InlineData(999.96, "1,000")]
    [InlineData(1.23456e-200, "1.235e-200")]
    public void Numbers(double value, string text) => Assert.Equal(text, Format.Number(value));

    [Theory]
    [InlineData(0, "0 %")]
    [InlineData(0.001, "<1 %")]
    [InlineData(0.999, ">99 %")]
    [InlineData(1, "100 %")]
    public void Shares(double share, string text) => Assert.Equal(text, Format.Percent(share));

    [Fact]
    public void A_number_of_any_size_keeps_four_digits() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-250, 250], (digits, exponent) => digits * Math.Pow(10, exponent)).Sample(
            value => Math.Abs(double.Parse(Format.Number(value), NumberStyles.Any, CultureInfo.InvariantCulture) - value)
                <= 5.01e-4 * Math.Abs(value),
            seed: "0N0XIzNsQ0O2",
            iter: 2_000);

    [Fact]
    public void Wrapping_loses_nothing_and_breaks_no_word() =>
        Gen.Select(Gen.String[Gen.Char["ab "], 0, 200], Gen.Int[1, 40]).Sample(
            (text, width) =>
            {
                var lines = PlainText.Wrap(text, width).ToList();
                Assert.Equal(text, string.Join(' ', lines));
                Assert.All(lines, line => Assert.True(line.Length <= width || !line.Trim().Contains(' ')));
            },
            seed: "0N0XIzNsQ0O2",
            iter: 1_000);

    [Fact]
    public void A_table_aligns_its_numbers_and_leaves_out_empty_columns()
    {
        var table = Table.Of("", [(Name: "a", Life: (double?)1234.6), (Name: "bcd", Life: null)])
            .Text("name", "Id", row => row.Name)
            .Stress("none", "Nothing", _ => null)
            .Cycles("cycles", "Life if new", row => row.Life, row => row.Life is null);

        Assert.Equal(
            ["       Life if", "           new", "Id      cycles", "---  ---------", "a        1,235", "bcd  unlimited"],
            new TextTable(table, 80).Lines());
    }
}
