using System.CommandLine;
using FatigueGrpc.Cli.Answers;
using FatigueGrpc.Cli.Flags;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Commands;

internal sealed class CountCommand : ToolCommand
{
    private readonly Argument<string> signalPath = Flag.Argument("SIGNAL", "A file of samples, or - for standard input.");
    private readonly Option<bool> list = Flag.Switch("--list", "List every cycle with its samples.");
    private readonly Option<bool> matrix = Flag.Switch("--matrix", "List the cells of the range-mean matrix.");
    private readonly MatrixFlag binWidth = new();
    private readonly ResidueFlag residue = new();
    private readonly ChannelScaleFlags signal = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public CountCommand()
        : base("count", "Count the rainflow cycles of a signal, or of several channels.",
            "count examples/spectrum.csv --plot matrix.svg",
            "count rig.csv --column Force --area 70 --gate 2 --list --csv cycles.csv",
            "count gauges.csv --all-columns --residue repeat --report gauges.html")
    {
        Accept("Counting", [signalPath, list, matrix, binWidth.Option, residue.Option]);
        Accept("Signal", signal.Stresses);
        Accept("Output", output.All);
        Accept("Server", server.Remote);
        Accept("Reading the file", []);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(signalPath);
        server.Connect(session, StoreUse.None);
        var scales = await signal.ReadAsync(session, reading.Read(session.Arguments, session.Note));
        output.Check(session, [path, scales.Path]);
        using var file = await session.ReadAsync(() => SignalFile.Open(path, scales.Reading));
        session.Names.Add("samples", file.Source);
        using var spool = session.Get(list) ? new CycleSpool() : null;
        var results = await new SignalFeed(session, file).ForEachChannelAsync(
            (channel, chunks) => CountAsync(session, channel, chunks, scales, spool, file.HasSeveral));
        scales.WarnOfUnusedRows();
        var channels =
            results.Select(result => result.Value ?? new ChannelCount(result.Channel.Name, "", null, null, result.Problem)).ToList();
        foreach (var channel in channels)
        {
            foreach (var warning in channel.Total?.Warnings ?? [])
            {
                session.Warn((file.HasSeveral ? $"{channel.Name}: " : "") + session.Names.Explain(warning));
            }
        }

        await output.DeliverAsync(session, file.HasSeveral
            ? ChannelCountsAnswer.Of(file.Source, channels, session.Get(matrix))
            : CountAnswer.Of(file.Source, channels[0].Unit, channels[0].Total!, channels[0].Cycles, session.Get(matrix)));
    }

    private async Task<ChannelCount> CountAsync(
        Session session,
        SignalChannel channel,
        IAsyncEnumerable<ReadOnlyMemory<double>> chunks,
        ChannelScales scales,
        CycleSpool? spool,
        bool isRanked)
    {
        var (scaling, isScaled) = scales.Of(channel);
        var settings = new CountSettings
        {
            Signal = scaling,
            IncludeCycles = spool is not null,
            Matrix = binWidth.Read(session) ?? new MatrixSettings(),
            Residue = residue.Read(session),
            EquivalentLoads = isRanked ? ChannelCountsAnswer.Ranking : null,
        };
        var client = await session.ClientAsync();
        var total = new CountCyclesResponse();
        await foreach (var response in client.CountCyclesAsync(settings, chunks, session.Cancellation))
        {
            spool?.Add(channel.Number, response.Cycles);
            response.Cycles.Clear();
            total.MergeFrom(response);
        }

        ScaleNotes.NoteStresses(session, channel, scaling);
        return new(channel.Name, isScaled ? "MPa" : channel.Unit, total, spool?.Of(channel.Number), null);
    }
}
