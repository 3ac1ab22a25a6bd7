using FatigueGrpc.Server;

try
{
    await using var server = await FatigueServer.StartAsync(ServerSettings.Read(args));
    await server.WaitForShutdownAsync();
    return 0;
}
catch (ServerStartException refusal)
{
    Console.Error.WriteLine(refusal.Message);
    return refusal.IsBadSetting ? 2 : 1;
}
