using System.Diagnostics;
using Xunit;

namespace FatigueGrpc.Testing;

public static class Eventually
{
    /// <summary>Long enough for a machine that is busy with much else.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(3);

    public static Task TrueAsync(Func<bool> condition) => TrueAsync(() => Task.FromResult(condition()));

    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        var start = Stopwatch.GetTimestamp();
        while (!await condition())
        {
            Assert.True(Stopwatch.GetElapsedTime(start) < Patience, "The condition did not come true.");
            await Task.Delay(10);
        }
    }
}
