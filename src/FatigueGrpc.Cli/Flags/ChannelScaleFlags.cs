using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The signal flags of the commands without a material, where a table may give each channel its own scale and offset.</summary>
internal sealed class ChannelScaleFlags
{
    private readonly SignalFlags signal = new();
    private readonly Option<string> table = Flag.Text(
        "--channels", "TABLE", "A table with the columns channel, scale and offset. Without --column it also chooses the channels.");

    public Option[] Stresses => [.. signal.Stresses, table];

    public Option[] All => [.. signal.All, table];

    public async Task<ChannelScales> ReadAsync(Session session, ReadOptions options)
    {
        var path = session.Get(table);
        var rows = path is null ? [] : (await session.ReadAsync(() => ChannelTable.Read(path, options.WithoutFlags()))).Items;
        if (rows.Any(row => row with { ScaleMpa = null, OffsetMpa = null } != new ChannelSettings(row.Channel)))
        {
            session.Warn($"Only the scale and the offset of {path} are used here. Its materials and factors apply to predict.");
        }

        var columns = options.Columns.Count == 0 ? [.. rows.Select(row => row.Channel)] : options.Columns;
        return new ChannelScales(session, signal, rows) { Path = path, Reading = options with { AnyUnit = true, Columns = columns } };
    }
}

/// <summary>How each channel's samples are scaled in one run.</summary>
internal sealed class ChannelScales(Session session, SignalFlags signal, IReadOnlyList<ChannelSettings> rows)
{
    private readonly HashSet<ChannelSettings> used = [];

    public required string? Path { get; init; }

    public required ReadOptions Reading { get; init; }

    /// <summary>A row that names the channel wins over the first whose pattern fits it, and either over the flags.</summary>
    public (SignalSettings Settings, bool IsScaled) Of(SignalChannel channel, double? sampleRateHz = null)
    {
        var fitting = rows.Where(row => channel.IsCalled(row.Channel)).OrderBy(row => row.Channel.AsSpan().ContainsAny('*', '?')).ToList();
        lock (used)
        {
            used.UnionWith(fitting);
        }

        var (settings, own) = (signal.Read(session, sampleRateHz), fitting.FirstOrDefault());
        settings.OffsetMpa = own?.OffsetMpa ?? settings.OffsetMpa;
        if (own?.ScaleMpa is { } scale)
        {
            settings.ScaleMpa = scale;
        }

        ScaleNotes.WarnOfSecondConversion(session, channel, settings);
        return (settings, settings.HasScaleMpa);
    }

    /// <summary>A misspelt name would otherwise leave its channel unscaled without a word.</summary>
    public void WarnOfUnusedRows()
    {
        if (rows.Except(used).Select(row => row.Channel).ToList() is [_, ..] unused)
        {
            session.Warn($"These rows of {Path} match no channel that was counted: {Wording.List(unused)}.");
        }
    }
}
