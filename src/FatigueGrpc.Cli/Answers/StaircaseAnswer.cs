using FatigueGrpc.Cli.Figures;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

internal static class StaircaseAnswer
{
    public static Answer Of(TestFile tests, AnalyzeStaircaseResponse response)
    {
        var axis = new StressAxis(tests.Measure, Logarithmic: false, tests.ForceUnit ?? "MPa");
        var title = $"Staircase test of {Path.GetFileNameWithoutExtension(tests.Source)}";
        var (failures, runouts) = (response.Levels.Sum(level => level.Failures), response.Levels.Sum(level => level.Runouts));
        var headline = $"The fatigue limit is {Format.Number(response.FatigueLimitMpa)} MPa ({axis.Quantity}), "
            + $"with a standard deviation of {Format.Short(response.StandardDeviationMpa)} MPa.";
        return new Answer(title, headline, response)
        {
            Details =
            [
                $"Dixon-Mood analysis of {Format.Count(failures, "failure")} and {Format.Count(runouts, "run-out")}, counting the "
                + $"{(response.CountedRunouts ? "run-outs" : "failures")}. The step is {Format.Number(response.StepMpa)} MPa"
                + (response.Logarithmic ? " at the fatigue limit, and constant in the logarithm of the stress." : "."),
                "The fatigue limit is the mean: half of the specimens fail at this level.",
            ],
            Tables =
            [
                Table.Of("Levels", response.Levels.Reverse())
                    .Stress("stress_mpa", axis.Title, level => level.StressMpa)
                    .Number("failures", "Failures", "", level => level.Failures, Format.Count)
                    .Number("runouts", "Run-outs", "", level => level.Runouts, Format.Count),
            ],
            ReportTables =
            [
                Table.Of($"Tests in {tests.Source}", Enumerable.Range(0, tests.Items.Count))
                    .Number("row", "Row", "", index => tests.Rows[index], Format.Count)
                    .Text("specimen", "Specimen", index => tests.SpecimenIds.ElementAtOrDefault(index) ?? "")
                    .Stress("stress_mpa", axis.Title, index => response.TestStressMpa[index])
                    .Cycles("cycles", "Life", index => tests.Items[index].HasCycles ? tests.Items[index].Cycles : null)
                    .Text("result", "Result", index => tests.Items[index].Runout ? "run-out" : "failure"),
            ],
            Figures = Figure.Later(() => StaircaseFigure.Draw(title, tests.Items, response, axis)),
        }.InUnit(tests.ForceUnit ?? "");
    }
}
