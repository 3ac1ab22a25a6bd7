using System.Globalization;
using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;
using OxyPlot;

namespace FatigueGrpc.Cli.Answers;

internal static class SpecimenAnswer
{
    public static Answer Of(List<Specimen> specimens) =>
        new("Specimens", $"{Format.Count(specimens.Count, "specimen")}.", new ListSpecimensResponse { Specimens = { specimens } })
        {
            Tables = [Overview(specimens)],
        };

    public static Answer Of(GetSpecimenResponse response, GetSpecimenHistoryResponse history, bool showHistory)
    {
        var specimen = response.Specimen;
        var life = LifeAnswer.Of($"Specimen {specimen.Id}", specimen.Status, specimen.Settings);
        return life with
        {
            WriteJson = writer => Json.Write(showHistory ? history : response, writer),
            Details = [.. life.Details, .. Details(specimen)],
            Tables = showHistory ? [History(specimen, history)] : life.Tables,
            ReportTables = [MaterialText.Constants(specimen.Material)],
            Figures = Draw(response, history).ToAsyncEnumerable(),
        };
    }

    /// <summary>One state of a watched specimen.</summary>
    public static string Line(Specimen specimen)
    {
        var outcomes = specimen.Status.Outcomes.Select(
            outcome => $"{EnumName.Of(outcome.Rule)} {Format.Short(outcome.Damage)}{Prospect(outcome)}");
        var time = (specimen.LoadTime ?? specimen.CreateTime).ToDateTimeOffset().ToLocalTime();
        return $"{time:HH:mm:ss}  cycle {Format.Cycles(specimen.Status.CyclesApplied)}  {string.Join("  ", outcomes)}";
    }

    private static string Prospect(Outcome outcome) => outcome switch
    {
        { Failure: { } failure } => $" (FAILED at {Format.Cycles(failure.Cycle)})",
        { Unlimited: true } => " (unlimited)",
        { HasRemainingSeconds: true } => $" ({Format.Duration(outcome.RemainingSeconds)} left)",
        { HasRemainingCycles: true } => $" ({Format.Cycles(outcome.RemainingCycles)} left)",
        _ => "",
    };

    private static IEnumerable<string> Details(Specimen specimen)
    {
        yield return $"Specimen {specimen.Id}, of {MaterialText.Name(specimen.Material)}, created {Time(specimen.CreateTime)} UTC"
            + (specimen.LoadTime is null ? "." : $", last loaded {Time(specimen.LoadTime)} UTC.");
        if (specimen.Labels.Count > 0)
        {
            yield return $"Labels: {Labels(specimen)}";
        }
    }

    // Each specimen is shown by the rule that is least hopeful of it.
    private static Table<(Specimen Specimen, Outcome? Worst)> Overview(List<Specimen> specimens) =>
        Table.Of("By the rule that leaves least life", specimens.Select(specimen => (Specimen: specimen, Worst: Worst(specimen.Status))))
            .Text("specimen_id", "Specimen", row => row.Specimen.Id)
            .Text("material", null, row => row.Specimen.Material.Name)
            .Text("labels", null, row => Labels(row.Specimen))
            .Cycles("cycles_applied", "Applied", row => row.Specimen.Status?.CyclesApplied)
            .Text("rule", "Rule", row => row.Worst is null ? "" : EnumName.Of(row.Worst.Rule))
            .Number("damage", "Damage", row => row.Worst?.Damage)
            .Cycles(
                "remaining_cycles", "Left", row => row.Worst is { HasRemainingCycles: true } each ? each.RemainingCycles : null,
                row => row.Worst is { Unlimited: true })
            .Flag("failed", "Failed", row => row.Worst?.Failure is not null, no: "")
            .Text("load_time_utc", "Last load, UTC", row => Time(row.Specimen.LoadTime));

    private static Outcome? Worst(LifeStatus? status) =>
        status?.Outcomes.MinBy(outcome => outcome.HasRemainingCycles ? outcome.RemainingCycles : double.PositiveInfinity);

    private static Table<HistoryPoint> History(Specimen specimen, GetSpecimenHistoryResponse history)
    {
        var table = Table.Of("Damage history", history.Points)
            .Text("time_utc", "Time, UTC", point => Time(point.Time))
            .Number("position", "Position", "", point => point.Position, Format.Count)
            .Cycles("cycles_applied", "Applied", point => point.CyclesApplied);
        foreach (var (index, outcome) in specimen.Status.Outcomes.Index())
        {
            var rule = EnumName.Of(outcome.Rule);
            table.Number($"{rule.Replace('-', '_')}_damage", rule, point => point.Damages[index].Damage);
        }

        return table;
    }

    private static IEnumerable<Figure> Draw(GetSpecimenResponse response, GetSpecimenHistoryResponse history)
    {
        var figure = new Figure(
            $"Damage of {response.Specimen.Id}",
            "Each rule has its own measure of damage, which stays as it was once the rule has failed the part.",
            Scale.Linear(LifeFigures.CyclesAxis, from: 0),
            Scale.Linear(LifeFigures.DamageAxis, from: 0));
        foreach (var (index, outcome) in response.Specimen.Status.Outcomes.Index())
        {
            var points = history.Points.Select(point => new DataPoint(point.CyclesApplied, point.Damages[index].Damage));
            figure.Line(EnumName.Of(outcome.Rule), Palette.At(index), points.Prepend(new DataPoint(0, 0)));
        }

        yield return figure;
        yield return MatrixFigure.Draw(response.Matrix ?? new RangeMeanMatrix(), "MPa");
    }

    private static string Labels(Specimen specimen) =>
        string.Join(
            ", ", specimen.Labels.OrderBy(label => label.Key, StringComparer.Ordinal).Select(label => $"{label.Key}={label.Value}"));

    private static string Time(Timestamp? time) => time?.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture) ?? "";
}
