using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.LoadCases;

/// <summary>A record, its name and weight, and the place that errors about the weight refer to.</summary>
internal sealed record LoadRecord(string Path, LoadCase Case, string Place);

/// <summary>One channel of one record: a case with its duration and its equivalent loads or damage sum.</summary>
internal sealed record RecordResult(LoadCase Case, string Unit, IReadOnlyList<Warning> Warnings);

/// <summary>One channel over all records. It has either a total, whose cases match the records, or a problem.</summary>
internal sealed record ChannelLifetime(
    string Name, string Unit, IReadOnlyList<LoadCase> Records, CombineLoadCasesResponse? Total, string? Problem);

/// <summary>Evaluates every channel of every record, and has the server add each channel up over the design life.</summary>
internal sealed partial class LoadCasePlan(
    Session session, IReadOnlyList<LoadRecord> records, CombineLoadCasesRequest life, ReadOptions reading, string? table)
{
    private const int MostWarnings = 10;

    private static readonly Dictionary<string, string> FlagOfField = new()
    {
        ["design_life_years"] = "--design-life",
        ["wind"] = "--wind-mean",
        ["wind.mean_m_per_s"] = "--wind-mean",
        ["wind.scale_m_per_s"] = "--wind-scale",
        ["wind.shape"] = "--wind-shape",
        ["wind.bin_edges_m_per_s"] = "--wind-bins",
        ["wind.cut_in_m_per_s"] = "--cut-in",
        ["wind.cut_out_m_per_s"] = "--cut-out",
    };

    private SignalFile? openFile;
    private int filesDone;

    public delegate Task<RecordResult> Evaluation(SignalChannel channel, IAsyncEnumerable<ReadOnlyMemory<double>> chunks);

    /// <summary>The request without its cases. A caller may set its allowed sum.</summary>
    public CombineLoadCasesRequest Life => life;

    public IReadOnlyList<LoadRecord> Records => records;

    /// <summary>Every file that is read, which no output may overwrite.</summary>
    public string?[] Inputs => [table, .. records.Select(record => record.Path)];

    /// <summary>Whether the records stand for more than one pass each.</summary>
    public bool IsWeighted => life.HasDesignLifeYears || records.Any(record => record.Case.WeightCase != LoadCase.WeightOneofCase.None);

    public void UseEquivalentCyclesOf(EquivalentLoadSettings settings)
    {
        if (settings.HasEquivalentCycles)
        {
            life.EquivalentCycles = settings.EquivalentCycles;
        }
        else if (settings.HasFrequencyHz)
        {
            life.FrequencyHz = settings.FrequencyHz;
        }
    }

    /// <summary>The channels in the order of the files. It throws only if no channel has a total.</summary>
    public async Task<IReadOnlyList<ChannelLifetime>> RunAsync(Evaluation evaluate)
    {
        // A mistake in the weights should show before a thousand files are read.
        if (IsWeighted)
        {
            await CombineAsync([.. records.Select(record => new LoadCase(record.Case) { DurationSeconds = 1 })], records);
        }

        var results = await SignalProgress.ShowAsync(session.Terminal, EvaluateAsync(evaluate), Progress);
        var channels = new List<ChannelLifetime>();
        foreach (var channel in results.GroupBy(result => result.Channel, StringComparer.OrdinalIgnoreCase))
        {
            channels.Add(await TotalAsync(channel.Key, [.. channel]));
        }

        if (channels.TrueForAll(channel => channel.Total is null))
        {
            throw new BadInputException(channels[0].Problem!);
        }

        Warn(channels, results);
        return channels;
    }

    /// <summary>The total of a plan whose only record has been evaluated already.</summary>
    public Task<ChannelLifetime> TotalAsync(string name, RecordResult result) =>
        TotalAsync(name, [new Result(name, records.Single(), result, Problem: null, IsConstant: false)]);

    [GeneratedRegex(@"\[(?<index>[0-9]+)\]")]
    private static partial Regex Index();

    // Versions of OpenFAST write the same unit as kN-m, kN·m and kN*m.
    private static string Spelling(string unit) => string.Concat(unit.Where(letter => letter is not ('-' or '·' or '*' or ' ')));

    private void Warn(List<ChannelLifetime> channels, List<Result> results)
    {
        var broken = channels.FindAll(channel => channel.Total is null);
        foreach (var channel in broken.Take(MostWarnings))
        {
            session.Warn($"The channel {channel.Name} has no result. {channel.Problem}");
        }

        WarnOf("These channels have no result either", broken.Skip(MostWarnings).Select(channel => channel.Name));
        WarnOf(
            "These channels are in only some of the records, and their results cover only those",
            channels.Where(channel => channel.Total is not null && channel.Records.Count < records.Count).Select(channel => channel.Name));
        WarnOf(
            $"Constant throughout{(records.Count > 1 ? " at least one record" : "")}, as a dead gauge would be",
            results.Where(result => result is { IsConstant: true, Problem: null }).Select(result => result.Channel).Distinct());

        void WarnOf(string what, IEnumerable<string> names)
        {
            if (names.ToList() is [_, ..] list)
            {
                session.Warn($"{what}: {Wording.List(list)}.");
            }
        }
    }

    private (double? Share, string Done) Progress() => records.Count == 1
        ? (openFile?.Progress, Format.Count(openFile?.SamplesRead ?? 0, "sample"))
        : ((double)filesDone / records.Count, $"record {filesDone + 1} of {records.Count}");

    private async Task<List<Result>> EvaluateAsync(Evaluation evaluate)
    {
        var results = new List<Result>();
        foreach (var (index, record) in records.Index())
        {
            // The notes on the first file say how all are read. Warnings are given for every file.
            var options = index == 0 ? reading : reading with { Note = NoteIfWarning };
            using var file = await session.ReadAsync(() => SignalFile.Open(record.Path, options));
            (openFile, filesDone) = (file, index);
            session.Names.Add("samples", file.Source);
            var channels = await new SignalFeed(session, file).ForEachChannelAsync(evaluate.Invoke, showProgress: false, warn: false);
            results.AddRange(channels.Select(each =>
                new Result(each.Channel.Name, record, each.Value, each.Problem, each.Channel.IsConstant)));
        }

        return results;
    }

    private void NoteIfWarning(string note)
    {
        if (note.StartsWith("Warning: ", StringComparison.Ordinal))
        {
            reading.Note(note);
        }
    }

    private async Task<ChannelLifetime> TotalAsync(string name, List<Result> results)
    {
        if (ProblemOf(name, results) is { } problem)
        {
            return new(name, "", [], null, problem);
        }

        var cases = results.ConvertAll(result =>
        {
            var merged = result.Record.Case.Clone();
            merged.MergeFrom(result.Value!.Case);
            return merged;
        });
        var total = await CombineAsync(cases, results.ConvertAll(result => result.Record));
        session.Warn(total.Warnings);
        foreach (var same in results.SelectMany(result => result.Value!.Warnings, (result, warning) => (result.Record, Warning: warning))
            .GroupBy(found => found.Warning.Code))
        {
            var (record, warning) = same.First();
            var others = same.Count() > 1 ? $" and {Format.Count(same.Count() - 1, "other record")}" : "";
            session.Warn($"{name} in {record.Case.Name}{others}: {session.Names.Explain(warning)}");
            total.Warnings.Add(warning);
        }

        total.Warnings.AddRange(results.Exists(result => result.IsConstant) ? [SignalFeed.Constant] : []);
        return new(name, results[0].Value!.Unit, cases, total, null);
    }

    // A total that left out a record would be too low, so the channel then has none.
    private string? ProblemOf(string name, List<Result> results)
    {
        if (results.Find(result => result.Value is null) is { } broken)
        {
            return broken.Problem;
        }

        if (IsWeighted && results.Count < records.Count && records.Except(results.Select(result => result.Record)).First() is { } lacking)
        {
            return $"{lacking.Path} has no channel {name}. A lifetime needs the same channel in every record.";
        }

        return results.Find(result => Spelling(result.Value!.Unit) != Spelling(results[0].Value!.Unit)) is { } other
            ? $"{name} has the unit \"{results[0].Value!.Unit}\" in {results[0].Record.Path}, but \"{other.Value!.Unit}\" in "
                + $"{other.Record.Path}. Give records with the same unit."
            : null;
    }

    private async Task<CombineLoadCasesResponse> CombineAsync(List<LoadCase> cases, IReadOnlyList<LoadRecord> sources)
    {
        try
        {
            var client = await session.ClientAsync();
            return await client.CombineLoadCasesAsync(new CombineLoadCasesRequest(life) { Cases = { cases } }, session.Cancellation);
        }
        catch (FatigueException error) when (error.FieldErrors is [var fault] && PlaceOf(fault.Field, sources) is { } place)
        {
            throw new BadInputException($"{place}: {fault.Description}");
        }
    }

    private static string? PlaceOf(string field, IReadOnlyList<LoadRecord> sources) => field.StartsWith("cases[", StringComparison.Ordinal)
        ? sources[int.Parse(Index().Match(field).Groups["index"].ValueSpan, provider: null)].Place
        : FlagOfField.GetValueOrDefault(Index().Replace(field, ""));

    private sealed record Result(string Channel, LoadRecord Record, RecordResult? Value, string? Problem, bool IsConstant);
}
