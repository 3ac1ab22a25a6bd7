using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class LoadFileTests : ReaderTest
{
    [Theory]
    [InlineData("max_stress_mpa,stress_ratio,cycles\n241,-0.2,40000\n224,0.2,0\n", "241//-0.2 40000, 224//0.2 0")]
    [InlineData("Stage;Sa;Sm;log n\n1;90;110;4\n", "200/20/ 10000")]
    [InlineData("stress,cycles\n551,1000\n500,1000\n450,1000\n", "551// 1000, 500// 1000, 450// 1000")]
    public void A_column_of_cycles_makes_stages(string text, string expected) => Assert.Equal(expected, Stages(text));

    [Theory]
    [InlineData("stress\n1\n5\n2\n", "")]
    [InlineData("cycle,stress\n1,1\n1,5\n2,2\n", "")]
    [InlineData("n,stress\n0,1\n1,5\n2,2\n", "")]
    [InlineData("time,cycle,stress\n0,70,1\n1,70,5\n2,70,2\n", "")]
    [InlineData("max_stress_mpa,cycles\n1,700\n5,30\n2,900\n", "--column max_stress_mpa")]
    public void A_counter_or_a_chosen_channel_makes_a_signal(string text, string flags) =>
        Assert.Equal([1, 5, 2], ReadAll(Assert.IsAssignableFrom<SignalFile>(LoadFile.Open("-", Options(flags, Utf8(text))))));

    [Fact]
    public void A_running_total_is_not_taken_for_the_lengths_of_stages()
    {
        var peaks = "Cycle,Max stress,Min stress\n" + string.Concat(Enumerable.Range(1, 20).Select(i => $"{100 * i},200,20\n"));
        AssertRefused(() => Stages(peaks), "running total", "--column cycles=1");
        Assert.StartsWith("200/20/ 100, 200/20/ 200", Stages(peaks, "--column cycles=1"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("amplitude\n90\n80\n", "not a signal's samples")]
    [InlineData("max,min,Anzahl\n200,20,5\n", "--column cycles=NAME")]
    [InlineData("max,R,cycles\n200,0.1,>5000\n", "row 2")]
    public void What_is_neither_is_refused(string text, string words) => AssertRefused(() => Stages(text), words);

    [Fact]
    public void Several_specimens_are_not_one_load() =>
        AssertRefused(() => LoadFile.Open(TestFiles.Example("alclad-stages.csv"), Options()), "several specimens", "backtest");

    [DataFact]
    public void A_real_rigs_record_is_a_signal_in_spite_of_its_counter()
    {
        var path = TestFiles.Data("rigs/laminate-load.csv");
        AssertRefused(() => LoadFile.Open(path, Options()), "several channels", "2 \"Machine_Load\", 3 \"Machine_Displacement\".");
        AssertRefused(() => LoadFile.Open(path, Options("--column Machine_Load")), "--unit", "--area");
        var samples = ReadAll((SignalFile)LoadFile.Open(path, Options("--column machine_load --unit kN --area 25x2.8")));
        Assert.Equal(11_179, samples.Length);
        Assert.Equal(6136.780273 / 70, samples[0], 1e-9);
        Assert.Equal(-18.851036 / 70, samples[^1], 1e-9);
    }

    private string Stages(string text, string flags = "")
    {
        using var load = LoadFile.Open("-", Options(flags, Utf8(text)));
        return string.Join(", ", Assert.IsType<StageFile>(load).Stages.Items.Select(Show));
    }
}
