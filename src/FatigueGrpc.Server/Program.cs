using System.Runtime.InteropServices;
using FatigueGrpc.Server;

// Registered before the start, since calls are accepted, and must be drained, a moment before StartAsync returns.
using var stopping = new CancellationTokenSource();
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = true;
    stopping.Cancel();
});
try
{
    await using var server = await FatigueServer.StartAsync(ServerSettings.Read(args), stopping.Token);
    await server.WaitForShutdownAsync(stopping.Token);
    return 0;
}
catch (OperationCanceledException) when (stopping.IsCancellationRequested)
{
    return 0;
}
catch (ServerStartException refusal)
{
    Console.Error.WriteLine(refusal.Message);
    return refusal.IsBadSetting ? 2 : 1;
}
