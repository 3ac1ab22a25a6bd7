using FatigueGrpc.Benchmarks;

var all = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();
var chosen = all
    .Where(benchmark => args.Contains(benchmark.Name) || args.Contains("all") || (args.Contains("ratios") && benchmark.IsRatio))
    .ToList();

if (chosen.Count == 0)
{
    Console.Error.WriteLine($"Name what to measure: ratios, all, {string.Join(", ", all.Select(benchmark => benchmark.Name))}.");
    return 2;
}

foreach (var benchmark in chosen)
{
    await benchmark.RunAsync((name, value) => Console.WriteLine($"{name} {value:0.####}"));
}

return 0;
