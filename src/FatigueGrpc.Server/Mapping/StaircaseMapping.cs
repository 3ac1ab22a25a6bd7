using FatigueGrpc.Core;
using FatigueGrpc.Core.Fitting;

namespace FatigueGrpc.Server.Mapping;

/// <summary>AnalyzeStaircase, from request to response.</summary>
internal static class StaircaseMapping
{
    public static V1.AnalyzeStaircaseResponse Analyze(V1.AnalyzeStaircaseRequest request)
    {
        FitRequestMapping.Known(request.StressMeasure, "stress_measure");
        var tests = FieldPaths.MapEach(request.Tests, "tests", test => ToCore(test, request.StressMeasure));
        var analysis = new StaircaseAnalysis(tests);
        return new V1.AnalyzeStaircaseResponse
        {
            FatigueLimitMpa = analysis.FatigueLimit,
            StandardDeviationMpa = analysis.StandardDeviation,
            StepMpa = analysis.Step,
            Logarithmic = analysis.IsLogarithmic,
            CountedRunouts = analysis.UsesRunouts,
            LevelVariance = analysis.LevelVariance,
            Levels =
            {
                from level in analysis.Levels
                select new V1.StaircaseLevel { StressMpa = level.Stress, Failures = level.Failures, Runouts = level.Runouts },
            },
            TestStressMpa = { tests.Select(test => test.Stress) },
            Warnings = { analysis.Warnings.Select(WarningMapping.ToMessage) },
        };
    }

    private static StaircaseTest ToCore(V1.FatigueTest test, V1.StressMeasure measure)
    {
        var (max, min) = FitRequestMapping.Ends(test);
        var stress = (min is { } lower ? new Cycle(max, lower) : (Cycle?)null, measure) switch
        {
            (null, _) => max,
            ({ } cycle, V1.StressMeasure.Amplitude) => cycle.Amplitude,
            ({ } cycle, V1.StressMeasure.Range) => cycle.Range,
            ({ } cycle, _) => Math.Max(cycle.Max, -cycle.Min),
        };
        return new StaircaseTest(stress, test.Runout);
    }
}
