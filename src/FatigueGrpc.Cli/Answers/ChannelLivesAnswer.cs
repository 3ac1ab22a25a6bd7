using System.Runtime.CompilerServices;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Predictions;
using FatigueGrpc.Client;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>The lives of the channels of one record, shortest first. Channels without a result come last.</summary>
internal sealed class ChannelLivesAnswer(string source, IReadOnlyList<ChannelResult<PredictedLife>> results)
{
    private readonly List<ChannelResult<PredictedLife>> ranked =
    [
        .. results.OrderBy(result => result.Value is null)
            .ThenBy(result => Remaining(result.Value?.Status.Summary))
            .ThenByDescending(result => result.Value?.Status.DesignCheck is { } check ? check.DamageSum / check.AllowedSum : 0)
            .ThenBy(result => result.Value?.Status.Summary?.Total is { HasPasses: true } total ? total.Passes : double.PositiveInfinity),
    ];

    private IEnumerable<(string Name, PredictedLife Life)> Lives =>
        ranked.Where(result => result.Value is not null).Select(result => (result.Channel.Name, result.Value!));

    /// <summary>Says each kind of warning once: in the words of the worst channel that has it, with the names of the others.</summary>
    public void Warn(Session session)
    {
        var warnings =
            Lives.SelectMany(each => LifeAnswer.Warnings(each.Life.Status), (each, warning) => (each.Name, Warning: warning));

        // The feed has named the constant channels already.
        foreach (var same in warnings.GroupBy(each => each.Warning.Code).Where(same => same.Key != SignalFeed.ConstantCode))
        {
            var (name, warning) = same.First();
            var others = same.Select(each => each.Name).Where(other => other != name).Distinct().ToList();
            session.Warn($"{name}: {session.Names.Explain(warning)}{(others.Count > 0 ? $" Likewise {Wording.List(others)}." : "")}");
        }
    }

    public Answer Build(FatigueClient client, CancellationToken cancellation)
    {
        var (name, worst) = Lives.First();
        var (request, status) = (worst.Request, worst.Status);
        var alone = LifeAnswer.Of(name, status, request.Settings, repeated: request.Repeat, material: request.Material);
        var notes = LifeAnswer.CurveNotes(Lives.Select(each => each.Life.Status));
        return new Answer(
            $"Life of {Format.Count(ranked.Count, "channel")} of {source}{(request.Repeat ? ", repeated" : "")}",
            $"Worst of {Format.Count(Lives.Count(), "channel")}: {name}. {alone.Headline}",
            writer =>
                ChannelJson.Write(ranked.Select(each => new ChannelJson(each.Channel.Name, "", each.Value?.Status, each.Problem)), writer))
        {
            Details = [.. alone.Details.Except([LifeAnswer.CurveNote(status)]).Concat(Verdicts()).Append(notes).Except([""])],
            Tables = [Ranking(request.Repeat), EquivalentLoads(), Problems()],
            ReportTables = [SpectrumFigures.DamageTable(request.Material, status).Titled($"Damage by range in {name}")],
            CsvTable = Csv(),
            Figures = DrawAsync(client, cancellation),
        };
    }

    // Cycles cannot rank channels, since each has its own number of them in a pass. The share of the life that is left can.
    private static double Remaining(LifeSummary? summary) => summary switch
    {
        { Failed: true } => -1,
        { HasRemainingPasses: true } => summary.RemainingPasses,
        { HasRemainingSeconds: true } => summary.RemainingSeconds,
        { HasRemainingCycles: true, LifeUsed: > 0 } => (1 - summary.LifeUsed) / summary.LifeUsed,
        _ => double.PositiveInfinity,
    };

    private IEnumerable<string> Verdicts()
    {
        var verdicts = Lives.Where(each => each.Life.Status.DesignCheck is not null).ToLookup(each => each.Life.Status.DesignCheck.Passed);
        if (verdicts[false].Any())
        {
            yield return $"The design check fails for {Wording.List(verdicts[false].Select(each => each.Name))}.";
        }
    }

    private Table<(string Name, PredictedLife Life)> Ranking(bool repeated)
    {
        var hasTimes = Lives.Any(each => each.Life.Status.Summary?.Total is { HasSeconds: true });
        var hasMaterials = Lives.DistinctBy(each => each.Life.Request.Material).Count() > 1;
        var hasFactors = Lives.DistinctBy(each => each.Life.Status.DesignCheck?.StressFactor).Count() > 1;
        LifeSpan? Span(PredictedLife life) => life.Status.Summary switch
        {
            { } summary when repeated => summary.Total,
            { HasRemainingCycles: true } summary => LifeText.Remaining(summary),
            _ => null,
        };
        string Absent((string, PredictedLife Life) row) => row.Life.Status.Summary is { Unlimited: true } ? "unlimited" : "no cycles";
        var heading = repeated ? "Life" : "Remaining life";
        var table = Table.Of("Channels, worst first", Lives)
            .Text(Table.NotInCsv, "Channel", row => row.Name)
            .Text(Table.NotInCsv, hasMaterials ? "Material" : null, row => row.Life.Request.Material.Name)
            .Number(Table.NotInCsv, hasFactors ? "Stress factor" : null, "", row => row.Life.Status.DesignCheck?.StressFactor, Format.Short)
            .Number(Table.NotInCsv, "Life used", "", row => row.Life.Status.Summary is { HasLifeUsed: true } each ? each.LifeUsed : null,
                Format.LifeUsed);
        table = hasTimes
            ? table.Number(
                Table.NotInCsv, heading, "", row =>
                    Span(row.Life) is { HasSeconds: true } span ? span.Seconds : null, Format.Duration, Absent)
            : table.Number(Table.NotInCsv, heading, "cycles", row => Span(row.Life)?.Cycles, Format.Short, Absent)
                .Number(Table.NotInCsv, heading, "passes", row => Span(row.Life) is { HasPasses: true } span ? span.Passes : null,
                    Format.Short);
        return table
            .Number(Table.NotInCsv, "Damage sum", "", row => row.Life.Status.DesignCheck?.DamageSum, Format.Short)
            .Number(Table.NotInCsv, "Allowed", "", row => row.Life.Status.DesignCheck?.AllowedSum, Format.Short)
            .Flag(Table.NotInCsv, "Passed", row => row.Life.Status.DesignCheck?.Passed);
    }

    private Table<(string Name, PredictedLife Life)> EquivalentLoads()
    {
        var loads = Lives.First().Life.Status.EquivalentLoads;
        var title = loads is [var first, ..]
            ? $"Damage-equivalent ranges for {Format.Cycles(first.EquivalentCycles)} cycles (residue: {EnumName.Of(first.Residue)})"
            : "";
        var table = Table.Of(title, loads.Count > 0 ? Lives : []).Text(Table.NotInCsv, "Channel", row => row.Name);
        foreach (var (index, load) in loads.Index())
        {
            table.Number(Table.NotInCsv, $"m={Format.Exact(load.Slope)}", "MPa", row => EquivalentRange(row.Life, index), Format.Number);
        }

        return table;
    }

    private static double? EquivalentRange(PredictedLife? life, int index) =>
        life?.Status.EquivalentLoads[index] is { HasRange: true } load ? load.Range : null;

    private Table<ChannelResult<PredictedLife>> Problems() =>
        Table.Of("Channels without a result", ranked.Where(each => each.Value is null))
        .Text(Table.NotInCsv, "Channel", each => each.Channel.Name)
        .Text(Table.NotInCsv, "Problem", each => each.Problem!);

    private Table<(ChannelResult<PredictedLife> Result, LifeSummary? Summary, DesignCheck? Check)> Csv()
    {
        var table =
            Table.Of("Channels", ranked.Select(each => (Result: each, each.Value?.Status.Summary, Check: each.Value?.Status.DesignCheck)))
            .Text("channel", null, row => row.Result.Channel.Name)
            .Text("material", null, row => row.Result.Value?.Request.Material.Name ?? "")
            .Number("life_used", null, row => row.Summary is { HasLifeUsed: true } ? row.Summary.LifeUsed : null)
            .Number("remaining_cycles", null, row => row.Summary is { HasRemainingCycles: true } ? row.Summary.RemainingCycles : null)
            .Number("remaining_seconds", null, row => row.Summary is { HasRemainingSeconds: true } ? row.Summary.RemainingSeconds : null)
            .Number("remaining_passes", null, row => row.Summary is { HasRemainingPasses: true } ? row.Summary.RemainingPasses : null)
            .Flag("unlimited", null, row => row.Summary?.Unlimited)
            .Flag("failed", null, row => row.Summary?.Failed)
            .Number("total_cycles", null, row => row.Summary?.Total is { HasCycles: true } total ? total.Cycles : null)
            .Number("damage_sum", null, row => row.Check?.DamageSum)
            .Number("allowed_sum", null, row => row.Check?.AllowedSum)
            .Flag("passed", null, row => row.Check?.Passed)
            .Text("curve_note", null, row => row.Result.Value is { } life ? LifeAnswer.CurveNote(life.Status) : "")
            .Text("problem", null, row => row.Result.Problem ?? "");
        foreach (var (index, load) in Lives.First().Life.Status.EquivalentLoads.Index())
        {
            table.Number($"equivalent_range_m{Format.Exact(load.Slope)}_mpa", null, row => EquivalentRange(row.Result.Value, index));
        }

        return table;
    }

    private async IAsyncEnumerable<Figure> DrawAsync(FatigueClient client, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var curves = SpectrumFigures.CurveName(Lives.Select(each => each.Life.Request.Material));
        yield return RankingFigure.Draw(
            "Life used by one pass of the record",
            LifeFigures.LifeUsedAxis,
            [.. Lives.Select(each => each.Name)],
            [(curves, Lives.Select(each => 100 * (each.Life.Status.Summary?.LifeUsed ?? 0)))]);
        var (name, worst) = Lives.First();
        await foreach (var figure in LifeFigures.DrawAsync(client, worst, cancellation))
        {
            figure.Title = $"{name}: {figure.Title}";
            yield return figure;
        }
    }
}
