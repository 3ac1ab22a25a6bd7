using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class ChannelTests : SignalTest
{
    private const string Stand = "time [s],RootA [MPa],RootB [ksi],Tip [mm],comment\n0,1,10,5,start\n0.5,2,20,6,\n";

    [Theory]
    [InlineData("--all-columns", "RootA RootB Tip")]
    [InlineData("--column root*", "RootA RootB")]
    [InlineData("--column Tip --column 2", "Tip RootA")]
    [InlineData("--column RootB --column Root?", "RootB RootA")]
    [InlineData("--all-columns --column ignore=RootB", "RootA Tip")]
    public void Channels_are_chosen_by_name_number_or_pattern(string flags, string names) =>
        Assert.Equal(names, string.Join(' ', Channels(Stand, flags).Select(one => one.Channel.Name)));

    [Fact]
    public void A_pattern_that_matches_nothing_lists_the_columns() =>
        AssertRefused(() => Channels(Stand, "--column Hub*"), "Hub*", "RootA");

    [Fact]
    public void A_star_in_a_heading_is_no_pattern() => Assert.Equal([2, 4], Signal("a*b,a*bb,ab\n2,0,0\n4,0,1\n", "--column a*b"));

    [Theory]
    [InlineData("step,G1,G2", "G1 G2")]
    [InlineData("X,G1,G2", "G1 G2")]
    [InlineData("Laufzeit [ms],G1,G2", "G1 G2")]
    [InlineData("time,G (left),G (right)", "G (left) G (right)")]
    [InlineData("t,T1,T2", "T1 T2")]
    [InlineData("time,G,G", "G (column 2) G (column 3)")]
    public void Counters_and_times_are_left_out_and_names_are_unique(string header, string names)
    {
        var text = $"{header}\n{string.Concat(Enumerable.Range(0, 20).Select(i => $"{i},{A[i]},{B[i]}\n"))}";
        Assert.Equal(names, string.Join(' ', Channels(text).Select(one => one.Channel.Name)));
    }

    [Theory]
    [InlineData(0, "NaN")]
    [InlineData(5, "")]
    [InlineData(900, "OVERLOAD")]
    [InlineData(900, "NaN")]
    public void A_broken_channel_does_not_lose_the_others(int from, string cell)
    {
        var rows = Enumerable.Range(0, 1000).Select(i => $"{i}.5,{A[i % 300]},{(i < from ? "1" : cell)},{B[i % 300]},7\n");
        var channels = Channels($"time,G1,G2,G3,G4\n{string.Concat(rows)}");

        Assert.Equal([1000, from, 1000, 1000], channels.Select(one => one.Samples.Length));
        Assert.Equal(B, channels[2].Samples[600..900]);
        Assert.Contains($"row {from + 2}: \"G2\"", channels[1].Channel.Problem);
        Assert.Equal([false, false, true], channels.Where(one => one.Channel.Problem is null).Select(one => one.Channel.IsConstant));
    }

    [Fact]
    public void A_first_column_that_may_be_a_time_or_a_ramp_is_pointed_out()
    {
        var text = $"G1,G2\n{string.Concat(Enumerable.Range(0, 20).Select(i => $"{i},{A[i]}\n"))}";
        Assert.Equal(2, Channels(text, "--column G*").Count);
        Assert.Equal(1, Channels(text, "--all-columns --column time=1").Single().Channel.SampleRateHz);
        Assert.DoesNotContain("Warning", Notes);
        Assert.Equal("G2", Channels(text).Single().Channel.Name);
        Assert.Contains("Warning: standard input: \"G1\" rises in even steps", Notes);
    }

    [Fact]
    public void Rows_of_a_binary_file_cannot_be_chosen() =>
        AssertRefused(() => Channels(Sample("id3.outb"), "--column A --rows 1-9"), "--rows");

    [Fact]
    public void A_long_format_log_in_a_binary_file_is_pointed_out()
    {
        Channels(Sample("long.npy"));
        Assert.Contains("\"sensor\" may name the channel of each row", Notes);
    }

    [Fact]
    public void The_span_of_each_channel_is_noted()
    {
        Channels(Stand);
        Assert.Contains("\"Tip [mm]\": 2 samples: 5 to 6 mm.", Notes);
    }

    [Fact]
    public void A_channel_of_words_is_reported() =>
        Assert.Contains("\"ERR\"", Channels("time,G1,G2\n0,1,ERR\n1,2,ERR\n")[1].Channel.Problem);

    [Fact]
    public void Each_channel_has_its_own_unit()
    {
        var channels = ReadChannels(SignalFile.Open("-", Options("--all-columns", Utf8(Stand))));
        Assert.Equal(68.9476, channels[1].Samples[0], 1e-4);
        Assert.Contains("\"mm\"", channels[2].Channel.Problem);
        Assert.Equal([false, false, true], Channels(Stand).Select(one => one.Channel.UnitProblem is not null));
    }

    [Theory]
    [InlineData("0,5,1,4,0")]
    [InlineData("0 5 1 4 0\n")]
    [InlineData("0,0;5,0;1,0;4,0;0,0;\n")]
    public void A_single_row_of_numbers_is_one_signal(string text) => Assert.Equal([0, 5, 1, 4, 0], Signal(text));

    [Theory]
    [InlineData("-999", "")]
    [InlineData("9999", "")]
    [InlineData("-999.25", " [ksi]")]
    [InlineData("9.9e37", "")]
    public void A_code_for_a_missing_value_is_pointed_out(string code, string unit)
    {
        Signal($"stress{unit}\n{string.Join('\n', A)}\n{code}\n1\n");
        Assert.Contains("Warning: standard input: sample 300 (counted from 0) of", Notes);
    }

    [Fact]
    public void A_load_that_really_reaches_such_a_number_is_not()
    {
        Signal($"stress\n{string.Join('\n', A.Select(sample => 19 * sample))}\n-999\n");
        Assert.DoesNotContain("Warning", Notes);
    }

    [Fact]
    public void Pascals_taken_for_megapascals_are_pointed_out()
    {
        Signal("stress\n0\n2.4e8\n");
        Assert.Contains("reaches 2.4E+08 MPa", Notes);
    }

    [Fact]
    public void Memory_does_not_grow_with_the_length()
    {
        long Allocated(int rows)
        {
            var text = Utf8("time,a,b,c\n" + string.Concat(Enumerable.Range(0, rows).Select(i => $"{i}.5,{i % 7},-{i % 5}.25,{i % 3}\n")));
            var before = GC.GetAllocatedBytesForCurrentThread();
            using var file = SignalFile.Open("-", Options("--all-columns", text));
            while (file.ReadBlock())
            {
            }

            Assert.Equal(3 * rows, file.SamplesRead);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange(Allocated(400_000), 0, 1.25 * Allocated(100_000));
    }
}
