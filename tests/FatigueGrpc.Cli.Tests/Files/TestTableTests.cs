using FatigueGrpc.Files;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Cli.Tests.Files;

public sealed class TestTableTests : ReaderTest
{
    [Theory]
    [InlineData("σmax [MPa];R-value;Cycles to failure")]
    [InlineData("Max. Stress, MPa;Stress Ratio (R);No. of cycles")]
    [InlineData("MAXIMUM STRESS (N/mm²);R = σmin/σmax;N_f")]
    [InlineData("maxStressMpa;stressRatio;cyclesToFailure")]
    [InlineData("Stress (max);Load ratio;Fatigue life (cycles)")]
    [InlineData("sigma_max / MPa;R [-];Cycles (N)")]
    [InlineData("Spannung in MPa;R;Lastspielzahl")]
    [InlineData("S;R;N")]
    public void The_usual_spellings_are_understood(string header) => Assert.Equal("200//0.1 5000", Tests($"{header}\n200;0.1;5000\n"));

    [Theory]
    [InlineData("max,min", "200,20", "200/20/")]
    [InlineData("amplitude,mean", "90,110", "200/20/")]
    [InlineData("σa,σm", "90,110", "200/20/")]
    [InlineData("range,mean", "180,110", "200/20/")]
    [InlineData("amplitude,R", "90,0.1", "200//0.1")]
    [InlineData("Δσ,R", "180,0.1", "200//0.1")]
    [InlineData("Stress amplitude,R", "90,10", "-20//10")]
    [InlineData("max,amplitude", "200,90", "200/20/")]
    [InlineData("max,mean", "200,110", "200/20/")]
    [InlineData("min,R", "-200,10", "-20//10")]
    [InlineData("min,R", "-200,-inf", "0/-200/")]
    [InlineData("max,min,R", "0,-100,∞", "0/-100/")]
    [InlineData("stress,R", "200,10", "-20//10")]
    [InlineData("stress,R", "200,-2", "100//-2")]
    [InlineData("max,R", "240,10", "240//10")]
    [InlineData("max,min,R", "241,121,0.5", "241//0.5")]
    [InlineData("max,min,R", "-32.7,-328,10", "-32.8//10")]
    [InlineData("max,min,R", "20,200,0.1", "20/200/")]
    public void Any_two_numbers_give_the_cycle(string header, string cells, string expected) =>
        Assert.Equal($"{expected} 5000", Tests($"{header},cycles\n{cells},5000\n"));

    [Theory]
    [InlineData("amplitude,cycles\n90,5000\n")]
    [InlineData("Stress range [MPa],cycles\n180,5000\n")]
    [InlineData("Alternating,\nStress,cycles\n90,5000\n")]
    public void An_amplitude_or_a_range_is_never_taken_for_the_peak(string text)
    {
        Assert.Equal("90//-1 5000", Tests(text));
        Assert.Contains("fully reversed cycles (for another ratio than R = -1 give --stress-ratio)", Notes, StringComparison.Ordinal);
        Assert.Equal("200//0.1 5000", Tests(text, "--stress-ratio 0.1"));
    }

    [Fact]
    public void A_range_that_lost_its_delta_to_a_code_page_is_no_bare_stress() =>
        AssertRefused(() => Tests("?S,R,N\n180,0.1,5000\n"), "no column for the stress");

    [Fact]
    public void A_bare_stress_beside_a_mean_is_asked_about()
    {
        const string Text = "stress,mean stress,cycles\n90,110,5000\n";
        AssertRefused(() => Tests(Text), "--column amplitude=1");
        Assert.Equal("200/20/ 5000", Tests(Text, "--column amplitude=1"));
    }

    [Theory]
    [InlineData("max,min,R,cycles\n200,20,0.1,1\n200,20,0.5,5000\n", "\"R\" is 0.5")]
    [InlineData("max,R,amplitude,cycles\n200,0.1,90,1\n200,0.1,180,5000\n", "\"amplitude\" is 180")]
    public void Columns_that_disagree_beyond_rounding_are_reported(string text, string words)
    {
        Tests(text);
        Assert.Contains($"row 3: {words}, which does not agree with the other columns. The cycle is taken as 20 to 200 MPa.", Notes);
    }

    [Theory]
    [InlineData("runout", "0", "1")]
    [InlineData("Run-out?", "No", "YES")]
    [InlineData("Runout", "", "x")]
    [InlineData("Runout", "0.0", "1.0")]
    [InlineData("censored", "FALSE", "TRUE")]
    [InlineData("failed", "1", "0")]
    [InlineData("failed", "x", "")]
    [InlineData("Status", "Failure", "Runout")]
    [InlineData("Remarks", "broke at the grip", "run out")]
    [InlineData("Remarks", "", "test stopped; no failure")]
    [InlineData("Remarks", "ok", "Specimen did not fail.")]
    [InlineData("Notes", "1", "stopped (run-out)")]
    [InlineData("Notes", "", "Run-out at 1e7")]
    [InlineData("is_failed", "1", "0")]
    [InlineData("Durchläufer", "nein", "ja")]
    public void Runouts_are_marked_in_many_ways(string header, string broke, string survived) =>
        Assert.Equal("200// 5000, 100// 10000000+", Tests($"stress,cycles,{header}\n200,5000,{broke}\n100,1e7,{survived}\n"));

    [Theory]
    [InlineData(">1e7")]
    [InlineData("\"> 10,000,000\"")]
    [InlineData("≥10⁷")]
    public void A_life_of_more_than_is_a_runout(string life) => Assert.Equal("100// 10000000+", Tests($"stress,cycles\n100,{life}\n"));

    [Theory]
    [InlineData("stress,cycles,status\n200,5000,1\n", "--column runout=3 or --column failed=3")]
    [InlineData("stress,cycles,runout\n200,5000,maybe\n", "\"maybe\"")]
    [InlineData("stress,cycles,runout\n200,5000,0\n100,1e7,\n", "row 3")]
    [InlineData("stress,cycles,failed\n200,5000,yes\n150,9000,\n100,1e7,runout\n", "row 3")]
    [InlineData("stress,cycles,remarks\n200,5000,\n150,9000,retest of a run-out\n", "row 3")]
    [InlineData("stress,cycles,remarks\n200,5000,no failure at the grips\n", "--column ignore=3")]
    [InlineData("stress,cycles,failure seen\n200,5000,yes\n100,1e7,no\n", "--column failed=3")]
    [InlineData("R = 0.1\nstress,cycles\n200,5000\n\nR = -1\nstress,cycles\n200,900\n", "row 5")]
    [InlineData("stress,cycles\n# R=0.1\n200,5000\n# R=0.5\n200,9000\n", "Add a column for the ratio")]
    [InlineData("stress,cycles\n30,5000\n\nAll stresses in ksi\n", "--unit")]
    [InlineData("stress,cycles,failed\n200,>5000,1\n", "says that the test failed")]
    [InlineData("stress,R,cycles\n200,static,5000\n", "marked static")]
    [InlineData("stress,log N\n200,5000\n", "--column cycles=")]
    [InlineData("stress,Life [h]\n200,5000\n", "no count of cycles")]
    [InlineData("Smax,max stress,cycles\n200,210,5000\n", "--column max=NAME")]
    [InlineData("Kraft [kN],N\n14,5000\n", "--area")]
    [InlineData("Force,N\n14,5000\n", "--unit")]
    [InlineData("stress [tonf/in2],N\n14,5000\n", "\"tonf/in2\"")]
    public void An_open_question_names_what_settles_it(string text, string words) => AssertRefused(() => Tests(text), words);

    [Fact]
    public void A_title_that_contradicts_an_assumed_ratio_is_refused()
    {
        var file = Utf8("Tests at R = -1\nstress,cycles\n200,5000\n");
        AssertRefused(() => TestTable.Read("-", Options("", file) with { DefaultStressRatio = 0.4 }), "row 1", "--stress-ratio");
        Assert.Equal("200//-1 5000", Tests(file, "--stress-ratio -1"));
    }

    [Fact]
    public void One_ratio_in_every_title_and_a_notchs_radius_are_passed_over() => Assert.Equal(
        "200// 5000, 150// 9000",
        Tests("R = 0.1\nNotch R = 2.5 mm\nstress,cycles\n200,5000\n\nR = 0.10\nstress,cycles\n150,9000\n"));

    [Fact]
    public void Several_materials_in_one_table_get_a_warning()
    {
        Tests("Material,stress,cycles\nsteel,200,5000\nbrass,150,9000\n");
        Assert.Contains("several materials", Notes);
    }

    [Fact]
    public void A_factor_in_a_heading_is_not_passed_over() => AssertRefused(() => Signal("Stress x10³ [psi]\n1\n5\n"), "factor");

    [Fact]
    public void Static_tests_need_no_ratio_and_no_cycles() => Assert.Equal(
        "632// 0.5, -402// 1, 640// 1, 200//0.1 5000",
        Tests("max,min,R,cycles\n632,,static,\n0,-402,Static,1\n640,,,1\n200,20,0.1,5000\n"));

    // 1 ksi is 6.894757 MPa and 1 lbf is 4.448222 N (NIST Special Publication 811).
    [Theory]
    [InlineData("Smax [Pa]", "2e8", "", "200")]
    [InlineData("stress_kpa", "200000", "", "200")]
    [InlineData("Smax (GPa)", "0.2", "", "200")]
    [InlineData("Smax", "10", "--unit ksi", "68.9476")]
    [InlineData("Smax psi", "10000", "", "68.9476")]
    [InlineData("Kraft [kN]", "14", "--area 25x2.8", "200")]
    [InlineData("Force [N],\nmax", "14000", "--area 70", "200")]
    [InlineData("Fmax", "14000", "--unit N --area 0.7cm2", "200")]
    [InlineData("Max load (lbf)", "1000", "--area 0.1in2", "68.9476")]
    public void Units_come_from_the_header_or_a_flag(string header, string cell, string flags, string expected) =>
        Assert.Equal($"{expected}// 5000", Tests($"{header},cycles\n{cell},5000\n", flags));

    [Theory]
    [InlineData("log10_cycles", "3")]
    [InlineData("log(N)", "3")]
    [InlineData("Cycles (x1000)", "1")]
    [InlineData("N [10^6]", "0.001")]
    [InlineData("Reversals to failure", "2000")]
    public void A_life_may_be_scaled(string header, string cell) => Assert.Equal("200// 1000", Tests($"stress,{header}\n200,{cell}\n"));

    [Theory]
    [InlineData("--unit ksi", "--unit says ksi")]
    [InlineData("--area 70", "Leave out --area")]
    [InlineData("--column max=Sigma", "no column \"Sigma\"")]
    [InlineData("--column Smax", "ROLE=NAME")]
    [InlineData("--column time=Lab", "of no use here")]
    [InlineData("--sheet Tests", "no sheets")]
    [InlineData("--stress-ratio 0.5", "Leave out --stress-ratio")]
    public void A_flag_that_does_not_fit_the_file_is_refused(string flags, string words) =>
        AssertRefused(() => Tests("Smax [MPa],R,cycles,Lab\n200,0.1,5000,1\n", flags), words);

    [Fact]
    public void Any_other_heading_is_named_with_a_flag()
    {
        Assert.Equal(
            "200// 5000+",
            Tests("Contrainte,Durée,Rompu\n200,5000,0\n", "--column max=contrainte --column cycles=Durée --column failed=3"));
        Assert.Equal("200//0.1 5000", Tests("200,0.1,5000\n", "--column max=1 --column ratio=2 --column cycles=3"));
    }

    [Fact]
    public void A_frequency_is_passed_on() =>
        Assert.Equal(5, TestTable.Read("-", Options(input: Utf8("Smax,N,f [Hz]\n200,5000,5\n"))).Items[0].FrequencyHz);

    [Theory]
    [InlineData("breaking_stress_mpa,time_to_break_s\n45.6,240\n")]
    [InlineData("Specimen;UTS [MPa];Time (min)\nA;45,6;4\n")]
    public void Tensile_tests_have_a_stress_and_a_time(string text)
    {
        var test = Assert.Single(TensileTable.Read("-", Options(input: Utf8(text))).Items);
        Assert.Equal((45.6, 240), (test.BreakingStressMpa, test.TimeToBreakS));
    }

    [DataTheory]
    [InlineData("dd16/constant-amplitude.csv")]
    [InlineData("qq1/constant-amplitude.csv")]
    [InlineData("steel-wire/tests.csv")]
    public void The_public_tables_read_as_a_plain_split_reads_them(string name)
    {
        var plain = TestFiles.Rows(TestFiles.Data(name));
        var tests = TestTable.Read(TestFiles.Data(name), Options()).Items;
        Assert.Equal(plain.Select(row => (row["cycles"], row["runout"] == 1)), tests.Select(test => (test.Cycles, test.Runout)));
        Assert.All(plain.Zip(tests), pair =>
        {
            var (row, test) = pair;
            var peak = row.TryGetValue("stress_mpa", out var bare) ? bare : Math.Max(row["max_stress_mpa"], -row["min_stress_mpa"]);
            Assert.Equal(peak, Math.Max(test.MaxStressMpa, -test.MaxStressMpa * test.StressRatio), 1e-9);
        });
        Assert.DoesNotContain("Warning", Notes, StringComparison.Ordinal);
    }
}
