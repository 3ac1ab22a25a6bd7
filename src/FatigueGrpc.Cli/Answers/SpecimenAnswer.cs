using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Answers;

internal static class SpecimenAnswer
{
    public static Answer Of(GetSpecimenResponse response, GetSpecimenHistoryResponse history, bool showHistory)
    {
        var specimen = response.Specimen;
        var life = LifeAnswer.Of($"Specimen {specimen.Id}", specimen.Status, specimen.Settings, material: specimen.Material);

        // What was observed comes before what is predicted.
        var observed = specimen.Outcome is { } outcome ? $"{specimen.Id} {SpecimenText.Outcome(outcome)}." : null;
        return life with
        {
            Headline = observed ?? life.Headline,
            WriteJson = writer => Json.Write(showHistory ? history : response, writer),
            Details =
            [
                .. SpecimenText.RaisedAlarms(specimen),
                .. observed is null ? Array.Empty<string>() : [$"The prediction from its load: {life.Headline}"],
                .. life.Details,
                .. SpecimenText.Details(specimen),
            ],
            Tables = showHistory ? [History(specimen, history)] : life.Tables,
            CsvTable = showHistory ? null : life.CsvTable,
            ReportTables = [MaterialText.Constants(specimen.Material)],
            Figures = Draw(response, history).ToAsyncEnumerable(),
        };
    }

    private static Table<HistoryPoint> History(Specimen specimen, GetSpecimenHistoryResponse history)
    {
        var table = Table.Of("Damage history", history.Points)
            .Text("time_utc", "Time, UTC", point => SpecimenText.Time(point.Time))
            .Number("position", "Position", "", point => point.Position, Format.Count)
            .Cycles("cycles_applied", "Applied", point => point.CyclesApplied);
        foreach (var (index, outcome) in specimen.Status.Outcomes.Index())
        {
            var rule = EnumName.Of(outcome.Rule);
            table.Number($"{rule.Replace('-', '_')}_damage", rule, point => point.Damages[index].Damage);
        }

        return table.Number("life_used", "Life used", "", point => point.HasLifeUsed ? point.LifeUsed : null, Format.LifeUsed);
    }

    private static IEnumerable<Figure> Draw(GetSpecimenResponse response, GetSpecimenHistoryResponse history)
    {
        var specimen = response.Specimen;
        var isWhole = history.Points is [{ HasLifeUsed: true }, ..];
        var life = new Figure(
            $"Life used by {specimen.Id}",
            "The share of the life used at the ends of the messages that the history keeps. Failure is predicted at 100 %."
            + (isWhole ? "" : " Points that an earlier version stored have no life used, and are left out."),
            Scale.Linear(LifeFigures.CyclesAxis, from: 0),
            Scale.Linear("Life used (%)", from: 0));
        var used = history.Points.Where(point => point.HasLifeUsed)
            .Select(point => new DataPoint(point.CyclesApplied, 100 * point.LifeUsed));
        life.Line("Life used", Palette.At(0), isWhole ? used.Prepend(new DataPoint(0, 0)) : used);
        foreach (var (index, level) in (specimen.AlarmSettings?.LifeUsedLevels ?? []).Index())
        {
            DataPoint[] ends = [new(0, 100 * level), new(specimen.Status.CyclesApplied, 100 * level)];
            life.Line($"Alarm at {Format.Probability(level)}", Palette.At(index + 1), ends);
        }

        var damage = new Figure(
            $"Damage of {specimen.Id}",
            "Each rule has its own measure of damage, so the lines cannot be compared. A line stays level after its rule predicts failure.",
            Scale.Linear(LifeFigures.CyclesAxis, from: 0),
            Scale.Linear("Damage", from: 0));
        foreach (var (index, outcome) in specimen.Status.Outcomes.Index())
        {
            var points = history.Points.Select(point => new DataPoint(point.CyclesApplied, point.Damages[index].Damage));
            damage.Line(EnumName.Of(outcome.Rule), Palette.At(index), points.Prepend(new DataPoint(0, 0)));
        }

        var matrix = MatrixFigure.Draw(response.Matrix ?? new RangeMeanMatrix(), MaterialText.Unit(specimen.Material));
        return used.Any() ? [life, matrix, damage] : [damage, matrix];
    }
}
