using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The LOAD of a command, with the flags that say how its damage is accumulated.</summary>
internal sealed class LoadArgument
{
    private readonly LifeFlags life = new();
    private readonly SignalFlags signal = new();
    private readonly DesignFlags design = new();
    private readonly EquivalentLoadFlags equivalentLoads = new();

    public Argument<string> Argument { get; } = Flag.Argument(
        "LOAD", "A table of stages, or a signal if it has no cycles column; - for standard input.");

    public Option[] Flags => [.. Groups.SelectMany(group => group.Flags)];

    /// <summary>The same flags under the headings of the help.</summary>
    public (string Heading, Option[] Flags)[] Groups =>
    [
        ("Signal", signal.All),
        ("Design factors", design.All),
        ("Damage rules", life.All),

        // Beside a MATERIAL, --frequency is a flag of the fit.
        ("Equivalent loads", [.. equivalentLoads.All.Where(flag => flag.Name != "--frequency")]),
    ];

    /// <summary>A table of stages can also be read as a table of tests, so swapped arguments would give a misleading error.</summary>
    public void RefuseSwapped(Session session, MaterialArgument material)
    {
        static bool IsJson(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        static bool IsCurveName(string name) => name.IndexOf(':') > 1 && !name.Contains('/') && !Path.Exists(name);
        var (first, second) = (session.Get(material.Argument), session.Arguments.GetValue(Argument) ?? "");
        if ((IsJson(second) || IsCurveName(second)) && !IsJson(first) && File.Exists(first))
        {
            throw new BadInputException($"The arguments look swapped. MATERIAL comes first, then LOAD: {second} {first}");
        }
    }

    /// <param name="session">The command line.</param>
    /// <param name="options">How to read the file.</param>
    /// <param name="isPartOfLoad">Whether a signal may come before or after these stages, so that its flags belong to the settings.</param>
    public async Task<LoadFile> OpenAsync(Session session, ReadOptions options, bool isPartOfLoad)
    {
        var file = await session.ReadAsync(() => LoadFile.Open(session.Get(Argument), ForScale(session, options)));
        session.Names.Add("samples", file.Source);
        if (file is StageFile { Stages: var stages })
        {
            session.Names.Add("stages", stages);
            RefuseSignalFlags(session, isPartOfLoad, $"{file.Source} is a table of stages");
        }
        else if (file is HistogramFile { Bins: var bins })
        {
            session.Names.Add("bins", bins);
            RefuseSignalFlags(session, isPartOfLoad, $"{file.Source} is a histogram");
        }

        return file;
    }

    /// <summary>Lets a signal in any unit through if --scale converts it.</summary>
    public ReadOptions ForScale(Session session, ReadOptions options) => options with { AnyUnit = options.AnyUnit || IsScaled(session) };

    public bool IsScaled(Session session) => signal.IsScaled(session);

    public void RefuseSignalFlags(Session session, bool isPartOfLoad, string reason) =>
        ToolCommand.Refuse(
            session, isPartOfLoad ? [] : signal.All, $"is for a signal, but {reason}. To multiply its stresses, give --scf.");

    /// <summary>A status counts stages through the whole load, of which the file may be only the end.</summary>
    public static void Warn(Session session, LoadFile? file, LifeStatus status)
    {
        if (file is StageFile { Stages: var stages })
        {
            session.Names.Add("stages", stages, firstIndex: status.StagesApplied - stages.Items.Count);
        }

        session.Warn(LifeAnswer.Warnings(status));
    }

    public LifeSettings Settings(Session session, LoadFile? file) =>
        Settings(session, isSignal: file is SignalFile, (file as SignalFile)?.SampleRateHz);

    public LifeSettings Settings(Session session, SignalChannel channel) => Settings(session, isSignal: true, channel.SampleRateHz);

    private LifeSettings Settings(Session session, bool isSignal, double? fileRateHz)
    {
        var settings = life.Read(session, isSignal || signal.All.Any(session.Has) ? signal.Read(session, fileRateHz) : null);
        settings.DesignFactors = design.Read(session);
        settings.EquivalentLoads = equivalentLoads.Read(session);
        return settings;
    }
}
