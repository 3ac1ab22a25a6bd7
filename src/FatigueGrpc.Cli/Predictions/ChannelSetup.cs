using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Predictions;

/// <summary>Each channel's material and settings: those of the command line, unless a row of the --channels table replaces them.</summary>
internal sealed class ChannelSetup(Session session, LoadArgument load, Material common, ReadOptions options)
{
    private readonly Dictionary<string, Material> materials = [];
    private readonly HashSet<ChannelSettings> used = [];
    private FileRows<ChannelSettings>? table;

    /// <summary>How to open the signal. Without --column, the table also chooses the channels.</summary>
    public ReadOptions Options => load.ForScale(session, options with
    {
        Columns = options.Columns.Count == 0 ? [.. Rows.Select(row => row.Channel)] : options.Columns,
        AnyUnit = Rows.Any(row => row.ScaleMpa is not null),
    });

    private IReadOnlyList<ChannelSettings> Rows => table?.Items ?? [];

    public async Task ReadAsync(string path, MaterialArgument material)
    {
        table = await session.ReadAsync(() => ChannelTable.Read(path, options.WithoutFlags()));
        foreach (var (index, row) in Rows.Index().Where(each => each.Item.Material is { } name && !materials.ContainsKey(name)))
        {
            // A file is looked for beside the table first.
            var beside = Path.Combine(Path.GetDirectoryName(path) ?? "", row.Material!);
            try
            {
                materials[row.Material!] = await material.ReadAnotherAsync(session, File.Exists(beside) ? beside : row.Material!, options);
            }
            catch (BadInputException error)
            {
                throw new BadInputException($"{table.Where(index)}: {error.Message}");
            }
        }
    }

    /// <summary>A row that names the channel wins over the first whose pattern fits it.</summary>
    public (Material Material, LifeSettings Settings) Of(SignalChannel channel)
    {
        var settings = load.Settings(session, channel);
        var fitting = Rows.Where(each => channel.IsCalled(each.Channel)).ToList();
        var row = fitting.OrderBy(each => each.Channel.AsSpan().ContainsAny('*', '?')).FirstOrDefault();
        lock (used)
        {
            used.UnionWith(fitting);
        }

        if (channel.UnitProblem is { } problem && row?.ScaleMpa is null && !load.IsScaled(session))
        {
            throw new BadInputException(problem);
        }

        if (row is not null)
        {
            Apply(row, settings);
        }

        ScaleNotes.WarnOfSecondConversion(session, channel, settings.Signal);
        return (row?.Material is { } name ? materials[name] : common, settings);
    }

    /// <summary>A misspelt name would leave its channel with the wrong material.</summary>
    public void CheckEveryRowWasUsed(IEnumerable<SignalChannel> unread)
    {
        used.UnionWith(unread.SelectMany(channel => Rows.Where(row => channel.IsCalled(row.Channel))));
        foreach (var (index, row) in Rows.Index().Where(each => !used.Contains(each.Item)))
        {
            var problem = $"{table!.Where(index)}: no channel that was read is called {Wording.Quote(row.Channel)}";
            session.Warn(options.Columns.Contains("*")
                ? throw new BadInputException($"{problem}. Correct the name; fatigue inspect lists the channels.")
                : $"{problem}, so this row has no effect.");
        }
    }

    private static void Apply(ChannelSettings row, LifeSettings settings)
    {
        static void Set(double? value, Action<double> set)
        {
            if (value is { } given)
            {
                set(given);
            }
        }

        DesignFactors Factors() => settings.DesignFactors ??= new DesignFactors();
        Set(row.ScaleMpa, value => settings.Signal.ScaleMpa = value);
        Set(row.OffsetMpa, value => settings.Signal.OffsetMpa = value);
        Set(row.Scf, value => Factors().StressConcentrationFactor = value);
        Set(row.ThicknessMm, value => Factors().ThicknessMm = value);
        Set(row.SafetyFactor, value => Factors().SafetyFactor = value);
        Set(row.Dff, value => Factors().DesignFatigueFactor = value);
    }
}
