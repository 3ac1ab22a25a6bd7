using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Client;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

/// <summary>
/// A load's path over the S-N plane. Each jump is the true line of equal damage: the entry cycles that the server gives for
/// stages of zero cycles at levels between one stage and the next.
/// </summary>
internal static class PathFigure
{
    private const int MaxStages = 30;
    private const int MaxRatios = 5;
    private const int JumpSteps = 16;
    private const double AxisRoom = 1.5;

    private static readonly Look Load = Palette.At(1) with { Line = LineStyle.Solid };

    /// <summary>Null where there is no such path, or it has too many stages to read.</summary>
    public static async Task<Figure?> DrawAsync(
        FatigueClient client, PredictLifeRequest request, LifeStatus status, CancellationToken cancellation)
    {
        var stages = request.Loads[0].Stages.Stages;
        var rule = status.Outcomes.Select(outcome => outcome.Rule).ToList().IndexOf(Rule.IsoDamage);
        var ratios = stages.Select(Ratio).Where(ratio => ratio != 1).DistinctBy(MaterialText.Ratio).ToList();
        if (rule < 0 || stages.Count is 0 or > MaxStages || ratios.Count is 0 or > MaxRatios || !stages.All(IsCycle))
        {
            return null;
        }

        var outcome = status.Outcomes[rule];
        var lives = stages.Zip(outcome.Stages)
            .SelectMany(each => new[] { End(each.First, each.Second) / AxisRoom, each.Second.CyclesToFailure * AxisRoom }).ToList();
        var figure = SnPlane.New(
            "Load path on the S-N diagram, by the iso-damage rule",
            "Each stage moves the part to the right at its peak stress. When the load level changes, the part moves along a line of "
            + "equal damage. It fails when it reaches the S-N curve for the stage's stress ratio.",
            lives);
        foreach (var (index, ratio) in ratios.Index())
        {
            var sweep = new EvaluateCurveRequest
            {
                Material = request.Material,
                StressRatio = ratio,
                Reliability = request.Settings.Reliability,
                Cycles = { Scale.LogSteps(lives) },
            };
            var curve = await client.EvaluateCurveAsync(sweep, cancellation);
            figure.Line($"S-N curve, {SnPlane.RatioName(ratio)}", Palette.At(index == 0 ? 0 : index + 1), SnPlane.Curve(curve.Points));
        }

        var probe = new PredictLifeRequest
        {
            Material = request.Material,
            Settings = request.Settings,
            Checkpoint = request.Checkpoint,
            IncludeStages = true,
            Loads = { Loads.FromStages(WithProbes(stages)) },
        };
        var jumps = (await client.PredictLifeAsync(probe, cancellation)).Status.Outcomes[rule].Stages;
        AddPath(figure, stages, outcome, jumps, Scale.DecadesOf(lives).From);
        return figure;
    }

    private static void AddPath(Figure figure, IList<Stage> stages, Outcome outcome, IList<StageOutcome> probes, double leftEdge)
    {
        DataPoint At(double cycles, StageOutcome level) => new(Math.Max(cycles, leftEdge), level.PeakStressMpa);
        var runs = stages.Zip(
            outcome.Stages, (stage, level) => (From: At(level.EntryCycles, level), To: At(End(stage, level), level), Level: level))
            .Where(run => !run.Level.Unlimited).ToList();
        var jumps = probes.Chunk(JumpSteps + 2).SelectMany(chunk => chunk.Skip(1)
            .Where(level => level.EntryCycles > 0).Select(level => new DataPoint(level.EntryCycles, level.PeakStressMpa)).Append(
                DataPoint.Undefined));
        figure.Line("cycles applied", Load, runs.SelectMany(run => new[] { run.From, run.To, DataPoint.Undefined }), thickness: 4);
        figure.Line("equal damage", Palette.Reference with { Line = LineStyle.Dash }, jumps, thickness: 1.5);
        figure.Points(null, Load with { Marker = MarkerType.Circle }, runs.Select(run => run.To), size: 4);
        if (runs is not [.., var (_, end, last)])
        {
            return;
        }

        if (outcome.Failure is not null)
        {
            figure.Failures("failure", Palette.At(6), [end]);
        }
        else if (outcome.HasRemainingCycles)
        {
            figure.Line("remaining cycles", Load with { Line = LineStyle.Dot }, [end, At(last.CyclesToFailure, last)], thickness: 3);
        }
    }

    // Where a stage ends on its own curve's scale of cycles. After an overload that is where it came in.
    private static double End(Stage stage, StageOutcome level) =>
        Math.Max(level.EntryCycles, Math.Min(level.EntryCycles + stage.Cycles, level.CyclesToFailure));

    // Each stage but the last is followed by JumpSteps + 1 stages of zero cycles, from its own level to the next one's.
    private static IEnumerable<Stage> WithProbes(IList<Stage> stages) => stages.Zip(stages.Skip(1))
        .SelectMany(pair => Enumerable.Range(0, JumpSteps + 1).Select(step => Probe(pair.First, pair.Second, step)).Prepend(pair.First))
        .Append(stages[^1]);

    private static Stage Probe(Stage from, Stage to, double step) => Loads.StageBetween(
        double.Lerp(from.MaxStressMpa, to.MaxStressMpa, step / JumpSteps), double.Lerp(Minimum(from), Minimum(to), step / JumpSteps), 0);

    public static bool IsCycle(Stage stage) => stage.LowerEndCase != Stage.LowerEndOneofCase.None;

    public static double Minimum(Stage stage) => stage.HasStressRatio ? stage.StressRatio * stage.MaxStressMpa : stage.MinStressMpa;

    private static double Ratio(Stage stage) => stage.MaxStressMpa == 0 ? MaterialText.InfiniteRatio : Minimum(stage) / stage.MaxStressMpa;
}
