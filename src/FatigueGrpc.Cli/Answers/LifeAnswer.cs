using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>A status as people read it: one life first, then what it assumes, then the damage rules as detail.</summary>
internal static class LifeAnswer
{
    /// <param name="title">What was asked.</param>
    /// <param name="status">The server's answer.</param>
    /// <param name="settings">The settings that it was made with.</param>
    /// <param name="stages">The table of stages, if the load came from one.</param>
    /// <param name="repeated">Whether the load was repeated until failure.</param>
    /// <param name="material">The material, so that the answer can say how it treats the mean stress.</param>
    /// <param name="spectrum">The load, if it is a histogram, a Weibull distribution or a PSD.</param>
    public static Answer Of(
        string title, LifeStatus status, LifeSettings? settings, FileRows<Stage>? stages = null, bool repeated = false,
        Material? material = null, Load? spectrum = null)
    {
        var check = status.DesignCheck;
        string?[] details =
        [
            LifeText.Assumption(status, repeated, spectrum is not null),
            LifeText.MedianLimit(status.Warnings),
            spectrum is null ? LifeText.TimeWithinLoad(status, repeated) : null,
            // An empty record proves nothing, so it must not read as a pass.
            check is null || (check.Passed && status.CyclesApplied == 0) ? null : DesignText.Verdict(check, repeated),
            LifeText.Survivor(status.SurvivorEstimate),
            spectrum is { Psd: not null, HasDurationSeconds: false } ? null : LifeText.Applied(status, repeated, spectrum is not null),
            repeated ? null : LifeText.Forecast(status),
            settings?.Reliability is { } reliability ? MaterialText.Reliability(reliability) : null,
            DesignText.Factors(settings?.DesignFactors, status.DesignCheck),
            DesignText.FatigueLimit(check),
            DesignText.Spectrum(spectrum),
            .. status.Warnings.Where(IsAssumption).Select(assumption => assumption.Message),
            $"{(spectrum is null ? LifeText.Basis(status) : "")} {DesignText.MeanStress(material)}".Trim(),
            .. Failures(status, stages, repeated),
            CurveNote(status),
        ];
        var unit = material is null ? "MPa" : MaterialText.Unit(material);
        return new(title, LifeText.Headline(status, repeated), status)
        {
            Details = [.. details.OfType<string>().Where(detail => detail.Length > 0)],
            Tables =
            [
                OutcomeTable.Of(status, repeated, material),
                EquivalentLoadTable.Of(status.EquivalentLoads, unit),
                .. StageTable.ForTerminal(status, stages, unit),
            ],
        };
    }

    /// <summary>The warnings that an answer does not state itself.</summary>
    public static IEnumerable<Warning> Warnings(IEnumerable<Warning> warnings) =>
        warnings.Where(warning => !IsCurveNote(warning) && !IsAssumption(warning));

    /// <summary>The same, less those about a forecast that the answer does not show. Beside a design check, only a sentence can.</summary>
    public static IEnumerable<Warning> Warnings(LifeStatus status)
    {
        var showsForecast = status is not { DesignCheck: not null, Summary.Continuation: Continuation.Repeat }
            || LifeText.Forecast(status) is not null;
        return Warnings(status.Warnings).Where(warning => showsForecast || !IsAboutForecast(warning));
    }

    public static bool IsAboutForecast(Warning warning) => warning.Code is "load_changed" or "latest_load_harsher" or "heavy_tailed_peaks";

    /// <summary>That the curve is transcribed, estimated, or in forces. It belongs in the answer itself.</summary>
    public static string CurveNote(LifeStatus status) => string.Join(' ', status.Warnings.Where(IsCurveNote).Select(note => note.Message));

    /// <summary>The notes of several curves, with a sentence that they share said once, at its last place.</summary>
    public static string CurveNotes(IEnumerable<LifeStatus> statuses)
    {
        var sentences = statuses.Select(CurveNote).Where(note => note.Length > 0).Distinct().SelectMany(note => $"{note} ".Split(". "));
        return string.Concat(sentences.Where(text => text.Length > 0).Reverse().Distinct().Reverse().Select(text => $"{text}. ")).TrimEnd();
    }

    private static bool IsAssumption(Warning warning) =>
        warning.Code is "load_without_order" or "weibull_ranges_assumed" or "gaussian_load_assumed";

    private static bool IsCurveNote(Warning warning) => warning.Code is "transcribed_curve" or "estimated_curve" or "load_life_curve";

    // Where the headline is itself the end of the life, a rule's own failure would only add a second number.
    private static IEnumerable<string> Failures(LifeStatus status, FileRows<Stage>? stages, bool repeated) =>
        from failure in status.Outcomes.Select(outcome => outcome.Failure).OfType<Failure>()
        where failure is { Cause: FailureCause.Overload, CompletedPasses: 0 } || !(repeated || status.DesignCheck is not null)

        // A stage's number counts from the start of the whole load, so it gives a row only if the file is all of that.
        let hasRow = failure.HasStage && status.StagesApplied == stages?.Items.Count
        select hasRow ? $"{stages!.Where((int)failure.Stage)}: {failure.Message}" : failure.Message;
}
