using System.Runtime.CompilerServices;

namespace FatigueGrpc.Cli.Tests.Signals;

/// <summary>Keeps the tool's lists of sent files out of the home folder of whoever runs the tests.</summary>
internal static class LocalData
{
    [ModuleInitializer]
    internal static void Redirect()
    {
        var folder = Directory.CreateTempSubdirectory("fatigue-local-");
        Environment.SetEnvironmentVariable("XDG_DATA_HOME", folder.FullName);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => folder.Delete(recursive: true);
    }
}
