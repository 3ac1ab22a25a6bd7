using System.CommandLine;
using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>What a prediction assumes about the load before and after the one that it is given.</summary>
internal sealed partial class PredictionFlags
{
    private readonly Option<Continuation?> continuation = Flag.Choice<Continuation>(
        "--continuation", "The load that is assumed to follow. Default: repeat, except after untimed stages on fitted curves.");

    public Option<string> Duration { get; } = Flag.Text(
        "--duration", "TIME", "How long the stages, histogram, Weibull distribution or PSD last, such as 600s, 3h or 20years.");

    public Option<bool> Repeat { get; } = Flag.Switch("--repeat", "Apply the load again and again until every rule predicts failure.");

    public Option<bool> Survived { get; } = Flag.Switch(
        "--survived", "The load was really applied and the part is still whole: also estimate the life that such a survivor has left.");

    public Option<string> Resume { get; } = Flag.Text(
        "--checkpoint", "FILE", "Continue from this saved state. Give the same material and flags as when it was saved.");

    public Option<string> Save { get; } = Flag.Text("--save-checkpoint", "FILE", "Save the state after the load, to continue from later.");

    public Option[] All => [Repeat, Duration, continuation, Survived, Resume, Save];

    public bool IsPartOfLoad(Session session) => session.Has(Resume) || session.Has(Save);

    public void Check(Session session) => ToolCommand.Refuse(
        session, session.Has(Repeat) ? [Save, Survived, continuation] : [],
        "cannot go with --repeat, which applies the load until failure.");

    /// <summary>The status that --checkpoint names, or an empty one.</summary>
    public LifeStatus ReadEarlier(Session session, ReadOptions options) => session.Get(Resume) is not { } path ? new LifeStatus()
        : JsonFile.Read<LifeStatus>(path, options) is { Checkpoint.IsEmpty: false } earlier ? earlier
        : throw new BadInputException($"{Resume.Name} names a file without a checkpoint. Make one with {Save.Name}.");

    /// <param name="session">The command line.</param>
    /// <param name="material">The material.</param>
    /// <param name="settings">The settings of the damage rules.</param>
    /// <param name="earlier">The state before this load.</param>
    /// <param name="load">The load, or null for a signal, whose samples follow.</param>
    public PredictLifeRequest Request(Session session, Material material, LifeSettings settings, LifeStatus earlier, Load? load)
    {
        var request = new PredictLifeRequest
        {
            Material = material,
            Settings = settings,
            Repeat = session.Get(Repeat),
            Checkpoint = earlier.Checkpoint,
            IncludeCheckpoint = session.Has(Save),
        };
        if (load is null)
        {
            ToolCommand.Refuse(session, [Duration], "is not for a signal. Its times or --sample-rate give its duration.");
        }
        else
        {
            request.Loads.Add(session.Get(Duration) is { } time ? new Load(load) { DurationSeconds = Seconds(time) } : load);
        }

        settings.Survived = session.Get(Survived);
        settings.Continuation = (session.Get(continuation), load) switch
        {
            (null, _) when !request.Repeat && StandsForService(material, earlier, request.Loads.SingleOrDefault()) => Continuation.Repeat,
            (Continuation.Repeat, _) => Continuation.Repeat,
            (Continuation.LastStage, null) => throw new BadInputException("A signal has no last stage. Give --continuation recent-load."),
            (Continuation.RecentLoad, not null) => throw new BadInputException(
                "--continuation recent-load is for a signal. Give --continuation last-stage."),
            _ => Continuation.Unspecified,
        };
        return request;
    }

    // A record, or a spectrum for a design check, is a sample of the service load. A test sequence is not: it goes on at its last level.
    private static bool StandsForService(Material material, LifeStatus earlier, Load? load) => load switch
    {
        null => earlier.StagesApplied == 0,
        { Stages.Stages: var stages } => stages is [.., { Cycles: > 0 }] && (load.HasDurationSeconds || material.Piecewise is not null),
        _ => load.Psd is null,
    };

    private double Seconds(string text)
    {
        var parts = TimePattern().Match(text.Trim().ToLowerInvariant()).Groups;
        double? unit = parts["unit"].Value switch
        {
            "s" or "sec" or "second" or "seconds" => 1,
            "min" or "minute" or "minutes" => 60,
            "h" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => 86400,
            "week" or "weeks" => 7 * 86400,
            "y" or "yr" or "a" or "year" or "years" => 365.25 * 86400,
            _ => null,
        };
        return double.TryParse(parts["number"].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && number * unit is > 0 and < double.PositiveInfinity and var seconds
                ? seconds
                : throw new BadInputException(
                    $"{Duration.Name} takes a positive time with its unit, such as 600s, 10min, 3h, 7days or 20years, not \"{text}\".");
    }

    [GeneratedRegex(@"^(?<number>[0-9.]+(e[-+]?[0-9]+)?)\s*(?<unit>[a-z]+)$")]
    private static partial Regex TimePattern();
}
