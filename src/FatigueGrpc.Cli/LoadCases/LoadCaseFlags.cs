using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.LoadCases;

/// <summary>The flags that make a design life out of several records.</summary>
internal sealed class LoadCaseFlags
{
    private readonly Option<string> table = Flag.Text(
        "--cases", "TABLE", "A table of records: a column file, and repeats, hours or wind_speed.");
    private readonly Option<double?> life = Flag.Number("--design-life", "YEARS", "The life that the records stand for.");
    private readonly Option<double?> mean = Flag.Number(
        "--wind-mean", "M/S", "The long-term mean wind speed. Records are then weighted by a Weibull distribution.");
    private readonly Option<double?> scale = Flag.Number("--wind-scale", "M/S", "The Weibull scale, in place of --wind-mean.");
    private readonly Option<double?> shape = Flag.Number("--wind-shape", "K", "The Weibull shape. Default: 2 (Rayleigh).");
    private readonly Option<double[]> edges = Flag.Numbers(
        "--wind-bins", "EDGE", "The edges of the wind bins, in m/s. Default: halfway between the records' wind speeds.");
    private readonly Option<double?> cutIn = Flag.Number("--cut-in", "M/S", "The lowest wind speed of operation.");
    private readonly Option<double?> cutOut = Flag.Number("--cut-out", "M/S", "The highest wind speed of operation.");
    private readonly Option<double?> availability = Flag.Number(
        "--availability", "SHARE", "The share of the time between cut-in and cut-out in which the turbine operates. Default: 1.");
    private readonly Option<string> windColumn = Flag.Text(
        "--wind-column", "NAME", "The channel whose mean is a record's wind speed. Default: Wind1VelX or WindVxi.");

    public Option[] All => [table, life, mean, scale, .. WindDetails];

    private Option[] WindDetails => [shape, edges, cutIn, cutOut, availability, windColumn];

    public bool IsGiven(Session session) => All.Any(session.Has);

    public bool IsOnlyDesignLife(Session session) => All.Where(session.Has).SequenceEqual([life]);

    /// <summary>The plan in which one load repeats throughout the design life; null without --design-life.</summary>
    public LoadCasePlan? Repeating(Session session, string name, ReadOptions reading) => session.Get(life) is { } years
        ? new LoadCasePlan(session, [new(name, new() { Name = name }, name)], new() { DesignLifeYears = years }, reading, table: null)
        : null;

    /// <summary>Finds the records and their weights, from the table or else from the arguments: files, folders and patterns.</summary>
    public async Task<LoadCasePlan> ReadAsync(Session session, IReadOnlyList<string> arguments, ReadOptions reading)
    {
        var life = new CombineLoadCasesRequest { Wind = Wind(session) };
        session.IfGiven(this.life, years => life.DesignLifeYears = years);
        var records = (session.Get(table), arguments) switch
        {
            (null, []) => throw new BadInputException("Give at least one signal file or folder, or a table of them with --cases."),
            (null, _) => RecordFiles.Of(arguments, session.Note).ConvertAll(path => new LoadRecord(path, new() { Name = path }, path)),
            ({ } path, []) => await session.ReadAsync(() => FromTable(path, null, reading)),
            ({ } path, [var folder]) when Directory.Exists(folder) => await session.ReadAsync(() => FromTable(path, folder, reading)),
            _ => throw new BadInputException(
                "The --cases table names the records. Give no other files, or only the folder that holds them."),
        };
        if (life.Wind is not null)
        {
            await MeasureWindAsync(session, [.. records.Where(record => record.Case.WeightCase == LoadCase.WeightOneofCase.None)], reading);
        }

        return new LoadCasePlan(session, records, life, reading, session.Get(table));
    }

    private static List<LoadRecord> FromTable(string path, string? folder, ReadOptions reading)
    {
        var rows = LoadCaseTable.Read(path, reading.WithoutFlags());
        folder ??= Path.GetDirectoryName(path) ?? "";
        return [.. rows.Items.Select((row, i) =>
        {
            // A table written on Windows has backslashes.
            var (file, place) = (Path.Combine(folder, row.Name.Replace('\\', '/')), Wording.Place(rows.Source, rows.Rows[i]));
            return File.Exists(file)
                ? new LoadRecord(file, row, place)
                : throw new BadInputException($"{place}: there is no file {file}. Correct the name, or give the folder of the records.");
        })];
    }

    private WindDistribution? Wind(Session session)
    {
        if (!session.Has(mean) && !session.Has(scale))
        {
            ToolCommand.Refuse(session, WindDetails, "needs the distribution of wind speeds. Give --wind-mean or --wind-scale.");
            return null;
        }

        ToolCommand.Refuse(session, session.Has(mean) ? [scale] : [], "and --wind-mean describe the same distribution. Give one of them.");
        ToolCommand.Refuse(session, session.Has(life) ? [] : [mean, scale], "needs the length of the life. Give --design-life in years.");
        var wind = new WindDistribution { BinEdgesMPerS = { session.All(edges) } };
        session.IfGiven(mean, value => wind.MeanMPerS = value);
        session.IfGiven(scale, value => wind.ScaleMPerS = value);
        session.IfGiven(shape, value => wind.Shape = value);
        session.IfGiven(cutIn, value => wind.CutInMPerS = value);
        session.IfGiven(cutOut, value => wind.CutOutMPerS = value);
        session.IfGiven(availability, value => wind.Availability = value);
        return wind;
    }

    private async Task MeasureWindAsync(Session session, List<LoadRecord> records, ReadOptions reading)
    {
        ToolCommand.Refuse(session, records.Count == 0 ? [windColumn] : [], "has no effect, because the table gives every weight.");
        var done = 0;
        await SignalProgress.ShowAsync(
            session.Terminal,
            session.ReadAsync(() =>
            {
                foreach (var record in records)
                {
                    (var channel, record.Case.WindSpeedMPerS) =
                        WindChannel.MeanOf(record.Path, session.Get(windColumn), reading, session.Cancellation);
                    session.Note($"The wind speed of a record is the mean of its channel {channel}.");
                    done++;
                }

                return done;
            }),
            () => ((double)done / records.Count, $"wind speeds of {Format.Count(done, "record")}"));
    }
}
