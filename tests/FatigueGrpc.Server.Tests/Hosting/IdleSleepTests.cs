using FatigueGrpc.Server.Scheduling;
using FatigueGrpc.Testing;

namespace FatigueGrpc.Server.Tests.Hosting;

public sealed class IdleSleepTests
{
    private const int IdleLooks = 3;

    [Fact]
    public async Task Work_that_starts_as_the_watch_falls_asleep_does_not_stop_it_from_waking_later()
    {
        var (sleep, looks, isOver) = (new IdleSleep(IdleLooks), 0, false);
        for (var i = 0; i < IdleLooks; i++)
        {
            sleep.Looked(sawWork: false);
        }

        sleep.Wake();
        sleep.Looked(sawWork: true);
        var watch = new Thread(() =>
        {
            while (!Volatile.Read(ref isOver))
            {
                Interlocked.Increment(ref looks);
                sleep.Looked(sawWork: false);
            }
        })
        { IsBackground = true };
        watch.Start();

        for (var round = 1; round <= 3; round++)
        {
            await Eventually.TrueAsync(
                () => Volatile.Read(ref looks) >= round * (IdleLooks + 1) && watch.ThreadState.HasFlag(ThreadState.WaitSleepJoin));
            Assert.Equal(round * (IdleLooks + 1), looks);
            Volatile.Write(ref isOver, round == 3);
            sleep.Wake();
        }

        await Eventually.TrueAsync(() => !watch.IsAlive);
    }
}
