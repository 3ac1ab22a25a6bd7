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
    private readonly SignalFlags signal = new();
    private readonly OutputFlags output = new();
    private readonly ServerFlags server = new();
    private readonly ReadFlags reading = new();

    public CountCommand()
        : base("count", "Count the rainflow cycles of a signal.",
            "count examples/spectrum.csv --plot matrix.svg",
            "count rig.csv --column Force --area 70 --gate 2 --list --csv cycles.csv")
    {
        Accept([signalPath, list, matrix, binWidth.Option, .. signal.Stresses, .. output.All, .. server.Remote]);
        reading.AddTo(this);
    }

    public override async Task RunAsync(Session session)
    {
        var path = session.Get(signalPath);
        output.Check(session, [path]);
        server.Connect(session, StoreUse.None);
        var options = reading.Read(session.Arguments, session.Note) with { AnyUnit = true };
        using var file = await session.ReadAsync(() => SignalFile.Open(path, options));
        session.Names.Add("samples", file.Source);
        using var cycles = session.Get(list) ? new CycleSpool() : null;
        var feed = new SignalFeed(session, file);
        var total = await feed.WithProgressAsync(CountAsync(session, feed, cycles));
        session.Warn(total.Warnings);
        var unit = signal.IsScaled(session) ? "MPa" : file.Unit;
        await output.DeliverAsync(session, CountAnswer.Of(file.Source, unit, total, cycles, session.Get(matrix)));
    }

    private async Task<CountCyclesResponse> CountAsync(Session session, SignalFeed feed, CycleSpool? cycles)
    {
        var settings = new CountSettings
        {
            Signal = signal.Read(session),
            IncludeCycles = cycles is not null,
            Matrix = binWidth.Read(session) ?? new MatrixSettings(),
        };
        var client = await session.ClientAsync();
        var total = new CountCyclesResponse();
        await foreach (var response in client.CountCyclesAsync(settings, feed.ChunksAsync(), session.Cancellation))
        {
            cycles?.Add(response.Cycles);
            response.Cycles.Clear();
            total.MergeFrom(response);
        }

        return total;
    }
}
