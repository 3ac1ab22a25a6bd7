using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Testing;
using Google.Protobuf;

namespace FatigueGrpc.Benchmarks;

/// <summary>The calculations within the calls of <see cref="CallBenchmark"/>, without a server, to show where the time goes.</summary>
internal sealed class CallWorkBenchmark : IBenchmark
{
    private const int Repeats = 20;

    public string Name => "call-work";

    public bool IsRatio => false;

    public Task RunAsync(Action<string, double> report)
    {
        var (chunks, streamed, next) = (Signals.NarrowBand(100 * 8192).Chunk(8192).ToArray(), new LifeTracker(Dd16), 0);
        var alclad = PlainMaterial.Alclad.ToCore();
        Stage[] published =
            [new(Cycle.FromRatio(276, -0.2), 20_000), new(Cycle.FromRatio(276, 0.2), 50_000), new(Cycle.FromRatio(276, 0.5), 0)];
        Stage[] untested = [new(new(250, 0), 30_000), new(new(300, 240), 200_000), new(new(200, 70), 0)];
        LifeTracker Applied(Stage[] stages)
        {
            var tracker = new LifeTracker(alclad);
            tracker.Apply(stages);
            return tracker;
        }

        void Stream()
        {
            // A new part every hundred messages, so that it never fails.
            streamed = next % chunks.Length == 0 ? new LifeTracker(Dd16) : streamed;
            streamed.Apply(new Core.Counting.Samples(chunks[next++ % chunks.Length]));
        }

        (string Name, Action Work)[] parts =
        [
            ("stream_apply", Stream),
            ("stream_apply_and_status", () =>
            {
                Stream();
                streamed.Status();
            }),
            ("unary_apply", () => Applied(published)),
            ("unary_apply_and_status", () => Applied(published).Status()),
            ("unary_apply_status_and_message", () => StatusMapping.ToMessage(Applied(published).Status()).ToByteArray()),
            ("unary_untested_ratios_apply", () => Applied(untested)),
            ("unary_untested_ratios_apply_and_status", () => Applied(untested).Status()),
        ];
        var seconds = Timing.BestSeconds(500, [.. parts.Select(part => Repeated(part.Work))]);
        foreach (var ((name, _), best) in parts.Zip(seconds))
        {
            report($"{name}_us", 1e6 * best / Repeats);
        }

        return Task.CompletedTask;
    }

    private static Core.Materials.Material Dd16 { get; } = PlainMaterial.Dd16.ToCore();

    private static Action Repeated(Action work) => () =>
    {
        for (var i = 0; i < Repeats; i++)
        {
            work();
        }
    };
}
