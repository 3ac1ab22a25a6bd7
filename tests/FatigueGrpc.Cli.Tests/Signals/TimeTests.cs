using FatigueGrpc.Cli.Tests.Files;

namespace FatigueGrpc.Cli.Tests.Signals;

public sealed class TimeTests : SignalTest
{
    // Two seconds before midnight at the end of a month, with a day that could be a month.
    private static readonly DateTime Start = new(2024, 1, 31, 23, 59, 58);

    [Theory]
    [InlineData("timestamp", "yyyy-MM-dd HH:mm:ss.fff")]
    [InlineData("when", "yyyy-MM-ddTHH:mm:ss.ffffffZ")]
    [InlineData("Time (UTC)", "yyyy-MM-ddTHH:mm:ss.ff+01:00")]
    [InlineData("Zeit", "dd.MM.yyyy HH:mm:ss,f")]
    [InlineData("Date", "M/d/yyyy h:mm:ss.f tt")]
    [InlineData("Date", "dd-MMM-yyyy HH:mm:ss.fff")]
    [InlineData("Date", "MMM d, yyyy HH:mm:ss.f")]
    [InlineData("time", "HH:mm:ss.f")]
    [InlineData("time", "mm:ss.f")]
    [InlineData("time", "yyyy-MM-dd HH:mm:ss")]
    [InlineData("time", "yyyyMMddHHmmss")]
    [InlineData("time", "yyyyMMddHHmmssfff")]
    [InlineData("time", "HHmmss.f")]
    public void Time_stamps_give_the_sample_rate(string heading, string format) =>
        AssertTenHertz(heading, time => time.ToString(format, System.Globalization.CultureInfo.InvariantCulture));

    [Fact]
    public void So_do_the_day_numbers_of_a_spreadsheet() => AssertTenHertz("time", time => $"{time.ToOADate():R}");

    [Theory]
    [InlineData(1)]
    [InlineData(1e3)]
    [InlineData(1e9)]
    public void So_do_times_since_1970(double perSecond) =>
        AssertTenHertz("timestamp", time => $"{(time - DateTime.UnixEpoch).TotalSeconds * perSecond:F3}");

    [Fact]
    public void Seconds_that_could_be_a_date_stay_seconds() => AssertTenHertz("time", time => $"{45_000 + (time - Start).TotalSeconds:F1}");

    [Theory]
    [InlineData("Time in milliseconds", 100)]
    [InlineData("Unit of time;ms", 100)]
    [InlineData("All times are in minutes", 1.0 / 600)]
    [InlineData("Time step 10 ms", 0.1)]
    [InlineData("Time history of max and min", 0.1)]
    public void A_unit_of_time_may_stand_above_the_header(string title, double rateHz)
    {
        var rows = A.Select((sample, i) => $"{10 * i};{sample}\n");
        Assert.Equal(1, Channels($"{title}\nTime;Stress\n{string.Concat(rows)}")[0].Channel.SampleRateHz / rateHz ?? 0, 1e-5);
    }

    [Theory]
    [InlineData(86_400, 1)]
    [InlineData(1024, 1024)]
    [InlineData(100, 100)]
    public void A_workbooks_durations_are_days(double rowsPerUnit, double rateHz)
    {
        object?[][] rows = [["time", "stress"], .. A.Select((sample, i) => new object?[] { i / rowsPerUnit, sample })];
        Assert.Equal(rateHz, Channels(Workbook.Write(new Workbook.Sheet("log", rows)))[0].Channel.SampleRateHz);
        Assert.Equal(rowsPerUnit != rateHz, Notes.Contains("It is read as days"));
    }

    [Fact]
    public void Milliseconds_may_have_a_column_of_their_own()
    {
        var rows = A.Select((sample, i) => $"01/03/2024,10:00:0{i / 100},{i % 100 * 10},{sample}\n");
        Assert.Equal(100, Channels($"Date,Time,ms,stress\n{string.Concat(rows)}", "--column stress")[0].Channel.SampleRateHz);
    }

    [Fact]
    public void A_clock_too_coarse_for_a_short_record_is_pointed_out_and_is_not_called_unused()
    {
        Signal($"Time,stress\n{string.Concat(A.Select((sample, i) => $"10:00:0{i / 100},{sample}\n"))}");
        Assert.Contains("the duration of 2 s is only roughly known", Notes);
        Assert.DoesNotContain("not used", Notes);
    }

    [Fact]
    public void Uneven_times_give_a_duration_and_no_rate()
    {
        var channel = Channels("time [min],stress\n1,1\n1.1,2\n1.9,1\n2.05,2\n4,1\n")[0].Channel;
        Assert.Equal((null, 180), (channel.SampleRateHz, channel.DurationSeconds));
        Assert.DoesNotContain("Warning", Notes);
    }

    [Theory]
    [InlineData(100, 30, "has a gap of 30 s at sample 100")]
    [InlineData(1000, 0.5, "has a gap of 0.5 s at sample 1000")]
    [InlineData(20_000, 30, "has a gap of 30 s between samples 19968 and 20032")]
    [InlineData(3, -0.3, "runs backwards by 0.2 s at sample 3")]
    [InlineData(20_000, -2000, "runs backwards")]
    public void A_gap_or_a_step_backwards_is_pointed_out(int from, double shift, string warning)
    {
        var rows = Enumerable.Range(0, 21_000).Select(i => $"{(i / 10.0) + (i >= from ? shift : 0):F1},{i % 3}\n");
        Assert.Equal(21_000, Signal($"time,stress\n{string.Concat(rows)}").Length);
        Assert.Contains($"Warning: standard input: \"time\" {warning}", Notes);
    }

    [Fact]
    public void A_time_that_cannot_be_read_costs_the_rate_and_no_sample()
    {
        Assert.Equal([1, 2, 3], Signal("time,stress\n0,1\n#N/A,2\n2,3\n"));
        Assert.Contains("gives no sample rate", Notes);
    }

    [Fact]
    public void A_rate_that_changes_is_pointed_out()
    {
        Signal($"time,stress\n{string.Concat(Enumerable.Range(0, 1000).Select(i => $"{(i < 500 ? 2 * i : 500 + i)},{i % 3}\n"))}");
        Assert.Contains("begins at 0.5 samples a second", Notes);
    }

    [Fact]
    public void Rounded_times_are_no_gaps()
    {
        Signal($"time,stress\n{string.Concat(Enumerable.Range(0, 150_000).Select(i => $"{i / 128.0:G6},{i % 3}\n"))}");
        Assert.DoesNotContain("Warning", Notes);
    }

    private void AssertTenHertz(string heading, Func<DateTime, string> write)
    {
        var rows = A.Select((sample, i) => $"{write(Start.AddMilliseconds(100 * i))};{sample}\n");
        var (channel, samples) = Assert.Single(Channels($"{heading};stress\n{string.Concat(rows)}"));
        Assert.Equal(A, samples);
        Assert.Equal(10, channel.SampleRateHz ?? 0, 1e-3);
        Assert.DoesNotContain("Warning", Notes);
    }
}
