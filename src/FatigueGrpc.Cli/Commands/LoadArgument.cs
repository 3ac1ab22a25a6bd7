using System.CommandLine;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

/// <summary>The LOAD of a command, with the flags that say how to carry damage through it.</summary>
internal sealed class LoadArgument
{
    private readonly LifeFlags life = new();
    private readonly SignalFlags signal = new();
    private readonly DesignFlags design = new();

    public Argument<string> Argument { get; } = Flag.Argument(
        "LOAD", "A table of stages, or a signal if it has no cycles column; - for standard input.");

    public Option[] Flags => [.. life.All, .. signal.All, .. design.All];

    /// <summary>A table of stages also reads as one of tests, so the error that would come of a swap misleads.</summary>
    public void RefuseSwapped(Session session, MaterialArgument material)
    {
        static bool IsJson(string path) => path.EndsWith(".json", StringComparison.OrdinalIgnoreCase);
        var (first, second) = (session.Get(material.Argument), session.Get(Argument));
        if (IsJson(second) && !IsJson(first) && File.Exists(first))
        {
            throw new BadInputException($"The arguments look swapped. MATERIAL comes first, then LOAD: {second} {first}");
        }
    }

    /// <param name="session">The command line.</param>
    /// <param name="options">How to read the file.</param>
    /// <param name="isPartOfLoad">Whether a signal may come before or after these stages, so that its flags belong to the settings.</param>
    public async Task<LoadFile> OpenAsync(Session session, ReadOptions options, bool isPartOfLoad)
    {
        var file = await session.ReadAsync(() => LoadFile.Open(session.Get(Argument), options with { AnyUnit = signal.IsScaled(session) }));
        session.Names.Add("samples", file.Source);
        if (file is StageFile { Stages: var stages })
        {
            session.Names.Add("stages", stages);
            ToolCommand.Refuse(session, isPartOfLoad ? [] : signal.All, $"is for a signal, but {file.Source} is a table of stages.");
        }

        return file;
    }

    /// <summary>A status counts stages through the whole load, of which the file may be only the end.</summary>
    public static void Warn(Session session, LoadFile file, LifeStatus status)
    {
        if (file is StageFile { Stages: var stages })
        {
            session.Names.Add("stages", stages, firstIndex: status.StagesApplied - stages.Items.Count);
        }

        session.Warn(status.Warnings);
    }

    public LifeSettings Settings(Session session, LoadFile? file)
    {
        var isSignal = file is SignalFile || signal.All.Any(session.Has);
        var settings = life.Read(session, isSignal ? signal.Read(session, (file as SignalFile)?.SampleRateHz) : null);
        settings.DesignFactors = design.Read(session);
        return settings;
    }
}
