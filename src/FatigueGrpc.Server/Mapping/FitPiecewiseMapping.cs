using FatigueGrpc.Core;
using FatigueGrpc.Core.Fitting;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Server.Mapping;

/// <summary>The fits that give a piecewise material: Wöhler's curve and the line in Walker's equivalent amplitude.</summary>
internal static class FitPiecewiseMapping
{
    private const int DrawnPoints = 61;

    public static V1.FitCurvesResponse FitWoehler(V1.FitCurvesRequest request)
    {
        FitRequestMapping.RefuseSettingsOfCurves(request, "Woehler");
        var table = FitRequestMapping.ToTable(request);
        var fit = WoehlerFit.Of(table, ToOptions(request));
        var response = ToMessage(table, fit, request);
        response.Warnings.AddRange(table.Warnings.Concat(fit.FitWarnings).Select(WarningMapping.ToMessage));
        return response;
    }

    /// <summary>The Wöhler curve's entry in a comparison, without its distance from the best.</summary>
    public static (V1.ModelScore Score, IReadOnlyList<UsedTest> Tests) ScoreWoehler(
        TestTable table, V1.CompareModelsRequest comparison, double confidence)
    {
        var score = new V1.ModelScore
        {
            Model = V1.Model.Woehler,
            Method = V1.FitMethod.Likelihood,
            StartsAtStrength = false,
            RepresentsDamage = false,
        };
        var request = new V1.FitCurvesRequest
        {
            ScatterDistribution = comparison.ScatterDistribution,
            StressMeasure = comparison.StressMeasure,
            IncludePoints = comparison.IncludePoints,
            Confidence = confidence,
        };
        try
        {
            FitRequestMapping.RefuseSettingsOfCurves(request, "Woehler");
            var fit = WoehlerFit.Of(table, ToOptions(request));
            var response = ToMessage(table, fit, request);
            (score.Material, score.ParameterCount) = (response.Material, fit.ParameterCount);
            (score.LogLikelihood, score.RmsLog10) = (fit.LogLikelihood, fit.RmsLog10);
            score.Fits.Add(response.Fits);
            score.Warnings.AddRange(fit.FitWarnings.Select(WarningMapping.ToMessage));
            fit.Aicc.IfFinite(value => score.Aicc = value);
            fit.CrossValidatedRmsLog10.IfFinite(value => score.CrossValidatedRmsLog10 = value);
            return (score, fit.UsedTests());
        }
        catch (InvalidInputException error)
        {
            score.NotFittedReason = error.Problem;
            return (score, []);
        }
    }

    public static V1.FitCurvesResponse FitWalker(V1.FitCurvesRequest request, CancellationToken cancellation)
    {
        FitRequestMapping.RefuseSettingsOfCurves(request, "Walker");
        var table = FitRequestMapping.ToTable(request);
        var fit = WalkerFit.Of(table, request.HeldParameters, FitMapping.Confidence(request), cancellation);
        var material = MaterialOf(table, new V1.PiecewiseCurve
        {
            Measure = V1.StressMeasure.Amplitude,
            StressMpa = fit.Stress.Value,
            Cycles = WalkerFit.ReferenceCycles,
            Slope = fit.Slope.Value,
            StressRatio = -1,
            MeanStress = new V1.MeanStressCorrection { Walker = new V1.WalkerCorrection { Exponent = fit.Exponent.Value } },
            LifeScatter = fit.LifeScatter,
            TestedRange = ToMessage(fit.TestedRange),
        });
        var curve = new V1.CurveFit
        {
            StressRatio = -1,
            Failures = fit.Failures,
            Runouts = fit.Runouts,
            LogLikelihood = fit.LogLikelihood,
            RmsLog10 = fit.RmsLog10,
            Slope = fit.Slope.Value,
            Parameters = { new[] { fit.Stress, fit.Slope, fit.Exponent }.Select(CurveFitMapping.ToMessage) },
            ScatterLog10 = CurveFitMapping.ToMessage(fit.ScatterLog10),
        };
        var used = fit.UsedTests();
        AddPoints(curve, material, used, request.IncludePoints, kneeCycles: null);
        return new V1.FitCurvesResponse
        {
            Material = material,
            Fits = { curve },
            Tests = { request.IncludeTests ? used.Select(test => ToMessage(test, fit)) : [] },
            Equation = "N = 1e6 * (stress_mpa / S)^slope, with S = max^(1 - walker_exponent) * amplitude^walker_exponent",
            Warnings = { table.Warnings.Concat(fit.FitWarnings).Select(WarningMapping.ToMessage) },
        };
    }

    private static WoehlerOptions ToOptions(V1.FitCurvesRequest request) => new()
    {
        FiniteLifeFailures = Selection(request) switch
        {
            V1.FiniteLifeFailures.AboveRunouts => FiniteLifeFailures.AboveRunouts,
            V1.FiniteLifeFailures.All => FiniteLifeFailures.All,
            _ => FiniteLifeFailures.FromHighestRunout,
        },
        InRanges = request.StressMeasure == V1.StressMeasure.Range,
        HeldParameters = request.HeldParameters,
        Confidence = FitMapping.Confidence(request),
    };

    private static V1.FiniteLifeFailures Selection(V1.FitCurvesRequest request) => request.Woehler?.FiniteLifeFailures switch
    {
        null or V1.FiniteLifeFailures.Unspecified => V1.FiniteLifeFailures.FromHighestRunout,
        { } given => FitRequestMapping.Known(given, "woehler.finite_life_failures"),
    };

    private static V1.FitCurvesResponse ToMessage(TestTable table, WoehlerFit fit, V1.FitCurvesRequest request)
    {
        var material = MaterialOf(table, new V1.PiecewiseCurve
        {
            Measure = request.StressMeasure == V1.StressMeasure.Range ? V1.StressMeasure.Range : V1.StressMeasure.Amplitude,
            StressMpa = fit.FatigueLimit.Value,
            Cycles = fit.KneeCycles.Value,
            Slope = fit.Slope.Value,
            StressRatio = fit.KneeStressRatio,
            MinerVariant = V1.MinerVariant.Original,
            LifeScatter = fit.LifeScatter.Value,
            StressScatter = fit.StressScatter.Value,
            TestedRange = ToMessage(fit.TestedRange),
        });
        ParameterEstimate[] parameters = [fit.Slope, fit.FatigueLimit, fit.KneeCycles, fit.LifeScatter, fit.StressScatter];
        var curve = new V1.CurveFit
        {
            Failures = fit.Failures,
            Runouts = fit.Runouts,
            LogLikelihood = fit.LogLikelihood,
            RmsLog10 = fit.RmsLog10,
            Slope = fit.Slope.Value,
            Parameters = { parameters.Select(CurveFitMapping.ToMessage) },
            ScatterLog10 = CurveFitMapping.ToMessage(fit.ScatterLog10),
            Woehler = new V1.WoehlerFit { FiniteLifeFailures = Selection(request), FailuresInSlope = fit.FailuresInSlope },
        };
        fit.StressRatio.IfFinite(value => curve.StressRatio = value);
        var used = fit.UsedTests();

        // The fit's own points show what the tests show, which is a level line below the knee.
        AddPoints(curve, material, used, request.IncludePoints, fit.KneeCycles.Value);
        if (request.Woehler is { MinerVariant: not V1.MinerVariant.Unspecified } settings)
        {
            material.Piecewise.MinerVariant = FitRequestMapping.Known(settings.MinerVariant, "woehler.miner_variant");
        }

        return new V1.FitCurvesResponse
        {
            Material = material,
            Fits = { curve },
            Tests = { request.IncludeTests ? used.Select(FitMapping.ToMessage) : [] },
            Equation = "N = cycles * (stress_mpa / S)^slope above the fatigue limit stress_mpa",
        };
    }

    private static V1.Material MaterialOf(TestTable table, V1.PiecewiseCurve curve)
    {
        var material = FitMapping.WithStrengths(table.Strengths);
        (material.Piecewise, material.FormatVersion) = (curve, FitMapping.ExtendedFormatVersion);
        return material;
    }

    private static V1.TestedRange ToMessage(TestedRange range) => new() { MinCycles = range.MinCycles, MaxCycles = range.MaxCycles };

    private static V1.UsedTest ToMessage(UsedTest test, WalkerFit fit)
    {
        var message = FitMapping.ToMessage(test);
        if (test is { Use: TestUse.Fitted, Test: { MinStress: { } min } tested })
        {
            message.EquivalentAmplitudeMpa = fit.EquivalentAmplitude(new Cycle(tested.MaxStress, min));
        }

        return message;
    }

    private static Material ToCore(V1.Material fitted)
    {
        try
        {
            return MaterialMapping.ToCore(fitted);
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException(
                "tests",
                $"The tests give a curve whose {error.Field.Split('.')[^1]} is implausible. Check the columns and their units, or add tests over a wider range of stress.");
        }
    }

    private static void AddPoints(V1.CurveFit curve, V1.Material material, IEnumerable<UsedTest> tests, bool drawn, double? kneeCycles)
    {
        var evaluator = new CurveEvaluator(ToCore(material));
        CurvePoint At(double cycles) => evaluator.ForLife(material.Piecewise.StressRatio, cycles);
        curve.FatigueStrengths.AddRange(CurveFitMapping.FatigueStrengths(At, cycles => cycles > kneeCycles ? null : curve.Slope));
        if (drawn)
        {
            var lives = tests.Where(test => test.Use == TestUse.Fitted).Select(test => test.Test.Cycles).ToList();
            var (shortest, longest) = (Math.Max(1, lives.Min() / 3), Math.Min(1e29, 3 * lives.Max()));
            var even = Enumerable.Range(0, DrawnPoints).Select(i => shortest * Math.Pow(longest / shortest, i / (DrawnPoints - 1.0)));
            curve.Points.AddRange(even.Append(kneeCycles ?? shortest).Distinct().Order().Select(At).Select(PointMapping.ToMessage));
        }
    }
}
