using System.Text;
using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class MaterialInputTests : ReaderTest
{
    private static readonly string Petg = File.ReadAllText(TestFiles.Example("petg.json"));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_material_may_have_a_byte_order_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        var material = Read([.. encoding.GetPreamble(), .. encoding.GetBytes(Petg)]).Material!;
        Assert.Equal((52, 1.031), (material.TensileStrengthMpa, material.Curves[0].KimZhang.Beta));
    }

    [Fact]
    public void Comments_trailing_commas_and_the_protos_own_names_are_allowed() =>
        Assert.Equal(52, Read(Utf8("{ // from the data sheet\n\"tensile_strength_mpa\": 52, }")).Material!.TensileStrengthMpa);

    [Fact]
    public void Anything_else_is_a_table_of_tests() =>
        Assert.Equal(16, MaterialInput.Read(TestFiles.Example("petg-tests.csv"), Options()).Tests!.Items.Count);

    [Theory]
    [InlineData("tensileStrengthMpa", "tensileStrenghtMpa", "\"tensileStrenghtMpa\"", "Did you mean \"tensileStrengthMpa\"?")]
    [InlineData("damageExponent", "DamageExponent", "\"curves[0].DamageExponent\"", "Did you mean \"damageExponent\"?")]
    [InlineData("\"beta\"", "\"b\"", "\"curves[0].kimZhang.b\"", "log10Alpha, beta")]
    [InlineData("1.031", "\"1,031\"", "\"curves[0].kimZhang.beta\"", "a number")]
    [InlineData("1.031", "1e999", "\"curves[0].kimZhang.beta\"", "a number")]
    [InlineData("52,", "52, \"tensile_strength_mpa\": 60,", "\"tensile_strength_mpa\"", "twice")]
    [InlineData("52,", "52", "line 4", "not valid JSON")]
    public void A_mistake_is_named(string right, string wrong, string place, string advice) =>
        AssertRefused(() => Read(Utf8(Petg.Replace(right, wrong, StringComparison.Ordinal))), place, advice);

    private MaterialInput Read(byte[] bytes) => MaterialInput.Read("-", Options(input: bytes));
}
