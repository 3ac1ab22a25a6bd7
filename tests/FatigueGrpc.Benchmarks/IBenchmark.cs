namespace FatigueGrpc.Benchmarks;

/// <summary>A group of figures measured in one run. Every class that implements this is found and offered by name.</summary>
internal interface IBenchmark
{
    /// <summary>The word that selects it on the command line.</summary>
    string Name { get; }

    /// <summary>Whether <c>ratios</c> includes it.</summary>
    bool IsRatio { get; }

    /// <summary>Measures, and reports each figure under a snake_case name.</summary>
    Task RunAsync(Action<string, double> report);
}
