namespace FatigueGrpc.Cli.Tests.Files;

/// <summary>What a heading says of its numbers holds in any spelling, and also when the user names the column's role.</summary>
public sealed class HeadingTests : ReaderTest
{
    [Theory]
    [InlineData("Thousands of Cycles", 1e3)]
    [InlineData("kilocycles", 1e3)]
    [InlineData("Life, kcycles", 1e3)]
    [InlineData("kCycles to failure", 1e3)]
    [InlineData("Cycles/1000", 1e3)]
    [InlineData("Cycles x 1,000", 1e3)]
    [InlineData("Cycles ('000s)", 1e3)]
    [InlineData("N × 10³", 1e3)]
    [InlineData("N x 10^-3", 1e3)]
    [InlineData("10^3 cycles", 1e3)]
    [InlineData("Nf (10^3 cycles)", 1e3)]
    [InlineData("cycles_k", 1e3)]
    [InlineData("Lastspiele in Tsd.", 1e3)]
    [InlineData("Milliers de cycles", 1e3)]
    [InlineData("Ciclos (miles)", 1e3)]
    [InlineData("N, тыс. циклов", 1e3)]
    [InlineData("寿命(万次)", 1e4)]
    [InlineData("N [x1e5]", 1e5)]
    [InlineData("Millions of cycles", 1e6)]
    [InlineData("Mcycles", 1e6)]
    [InlineData("Cycles (M)", 1e6)]
    [InlineData("Megacycles", 1e6)]
    [InlineData("Lastspielzahl [Mio.]", 1e6)]
    [InlineData("Mio Zyklen", 1e6)]
    [InlineData("Half cycles", 0.5)]
    [InlineData("Reversals (thousands)", 500)]
    public void A_multiple_of_cycles_is_applied(string heading, double factor)
    {
        var text = $"Smax;{heading}\n200;20\n";
        Assert.Equal($"200// {20 * factor}", Tests(text));
        Assert.Equal($"200// {20 * factor}", Tests(text, "--column cycles=2"));
    }

    [Theory]
    [InlineData("Smax;Kestoikä x1000\n200;20\n", "--column cycles=2", "200// 20000")]
    [InlineData("Smax;Predicted millions of things\n200;2\n", "--column cycles=2", "200// 2000000")]
    [InlineData("Smax;log N published\n200;3\n", "--column cycles=2", "200// 1000")]
    [InlineData("Smax;ln N\n200;6.907755279\n", "", "200// 1000")]
    [InlineData("Jännitys ksi mitattu;N\n10;500\n", "--column max=1", "68.9476// 500")]
    [InlineData("Smax;N\nMPa;thousands\n200;20\n", "", "200// 20000")]
    [InlineData("Smax;N\n200;5k\n210;500\n190;2 Mio\n", "", "200// 5000, 210// 500, 190// 2000000")]
    [InlineData("S,Thousands of\n,Cycles\n200,20\n", "", "200// 20000")]
    [InlineData("Stress,Cycles to\nMPa,failure x1000\n200,20\n", "", "200// 20000")]
    [InlineData("Max,Cycles\nstress,to failure\n(ksi),\n10,500\n", "", "68.9476// 500")]
    [InlineData("Double,\nAmplitude,Cycles\n200,500\n", "", "100//-1 500")]
    [InlineData("Smax (ksi),Smax (MPa),N\n29,200,500\n", "", "200// 500")]
    [InlineData("Load [MN],N\n0.2,500\n", "--area 1000", "200// 500")]
    [InlineData("Smax,Series,N\n200,R=0.1,500\n100,R = -1,900\n", "", "200//0.1 500, 100//-1 900")]
    [InlineData("R=0.1,,R=-1,\nS,N,S,N\n300,21,200,30\n", "--column max=3 --column cycles=4 --stress-ratio -1", "200//-1 30")]
    public void The_whole_heading_applies(string text, string flags, string expected) => Assert.Equal(expected, Tests(text, flags));

    [Theory]
    [InlineData("Cycles (mil)")]
    [InlineData("Cycles x10e3")]
    [InlineData("Cycles, run-out at 10^7")]
    public void A_multiple_with_two_readings_is_refused(string heading) =>
        AssertRefused(() => Tests($"Smax;{heading}\n200;20\n", "--column cycles=2"), "(x1000)");

    [Theory]
    [InlineData("Double Amplitude [MPa]", 180)]
    [InlineData("Doppelamplitude", 180)]
    [InlineData("2σa", 180)]
    [InlineData("2 Sa (MPa)", 180)]
    [InlineData("Étendue de contrainte", 180)]
    [InlineData("Rango de esfuerzo (MPa)", 180)]
    [InlineData("Размах напряжений, МПа", 180)]
    [InlineData("Δσ/2", 90)]
    [InlineData("Half range", 90)]
    [InlineData("Semi-amplitude", 90)]
    [InlineData("Amplitude de contrainte", 90)]
    [InlineData("応力振幅 (MPa)", 90)]
    [InlineData("Contrainte maximale (MPa)", 200)]
    [InlineData("Tensión máxima", 200)]
    [InlineData("最大应力/MPa", 200)]
    public void The_measure_is_understood(string heading, int value) =>
        Assert.Equal("200//0.1 5000", Tests($"{heading};R;N\n{value};0.1;5000\n"));

    [Theory]
    [InlineData("%UTS,N")]
    [InlineData("Stress tsi,N")]
    [InlineData("Stress in 1000 psi,N")]
    [InlineData("Smax,Hours")]
    [InlineData("log S,N")]
    public void Naming_the_role_does_not_make_another_quantity_a_stress_or_a_life(string header) =>
        AssertRefused(() => Tests($"{header}\n80,210\n", "--column max=1 --column cycles=2"), "Convert the column");

    [Fact]
    public void Advice_for_an_unknown_stress_offers_every_measure() => AssertRefused(
        () => Tests("Jännitys,N\n200,5000\n"), "--column max=", "--column amplitude=", "--column range=", "--column peak=");

    [Fact]
    public void A_role_that_contradicts_the_heading_is_a_warning()
    {
        Tests("Double amplitude,N\n400,5000\n", "--column max=1");
        Assert.Contains("its heading suggests the stress range", Notes, StringComparison.Ordinal);
    }

    // By Hooke's law with E = 200,000 MPa, a strain of 0.001 is 200 MPa.
    [Theory]
    [InlineData("strain (µε)", "1000", "")]
    [InlineData("Axial strain [um/m]", "1000", "")]
    [InlineData("microstrain", "1000", "")]
    [InlineData("strain_ue", "1000", "")]
    [InlineData("Dehnung [%]", "0.1", "")]
    [InlineData("Max. % Strain", "0.1", "")]
    [InlineData("ε (mm/mm)", "0.001", "")]
    [InlineData("strain", "0.1", "--unit %")]
    [InlineData("strain", "0.001", "")]
    [InlineData("strain", "1000", "")]
    public void A_strain_becomes_a_stress_by_the_modulus(string heading, string cell, string flags)
    {
        Assert.Equal("200// 5000", Tests($"{heading},N\n{cell},5000\n", $"--modulus 200GPa {flags}"));
        Assert.Equal(200, Signal($"{heading}\n0\n{cell}\n", $"--modulus 200000 --column 1 {flags}")[1], 1e-9);
        Assert.Contains("the strain is taken as elastic", Notes, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("strain (µε),N\n1000,5000\n", "", "--modulus")]
    [InlineData("strain,N\n0.2,5000\n", "--modulus 200000", "--unit")]
    [InlineData("Smax (MPa),N\n200,5000\n", "--modulus 200000", "Leave out --modulus")]
    [InlineData("strain (µε),N\n1000,5000\n", "--modulus 2e11", "--modulus cannot be")]
    public void A_strain_is_never_taken_for_a_stress(string text, string flags, string words) =>
        AssertRefused(() => Tests(text, flags), words);

    [Theory]
    [InlineData(",0\n0,20.0\n1,25.0\n", "--column 2")]
    [InlineData("0\n20.0\n25.0\n", "")]
    [InlineData("0,1\n0.5,20.0\n1.0,25.0\n", "--column 1")]
    [InlineData("time,101,102\n0,20,1\n1,25,2\n", "--column 101")]
    [InlineData("Zeit\t7\t8\ns\tMPa\tmm\n0\t20\t1\n1\t25\t2\n", "--column 7")]
    public void Numbers_may_be_headings(string text, string flags) => Assert.Equal([20, 25], Signal(text, flags));

    [Fact]
    public void A_first_sample_of_zero_is_not_a_heading() => Assert.Equal([0, 20, 2.5], Signal("0\n20\n2.5\n"));
}
