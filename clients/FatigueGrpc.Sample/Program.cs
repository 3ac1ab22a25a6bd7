// Fits PETG, checks its exponent and predicts its life. Start `fatigue serve`, then run this, with the address if it is another.
using FatigueGrpc.Client;
using FatigueGrpc.V1;

var address = new Uri(args.FirstOrDefault() ?? "http://localhost:50051");
using var client = new FatigueClient(address, new() { ApiKey = Environment.GetEnvironmentVariable("FATIGUE_API_KEY") });

// The tests and the published curve are Kim and Huang's, J. Compos. Sci. 5 (2021) 76.
double[] stresses = [50, 49, 48, 47, 46, 44, 43, 40, 38, 35, 33, 30, 25, 23, 20];
double[] logLives = [3.73, 3.8, 4.09, 4.17, 4.25, 4.43, 4.49, 4.63, 4.74, 4.83, 4.91, 4.99, 5.11, 5.2, 5.27];
var tests = stresses.Zip(logLives, (s, n) => new FatigueTest { MaxStressMpa = s, StressRatio = 0.4, Cycles = Math.Pow(10, n) });
var curve = new Curve { StressRatio = 0.4, KimZhang = new() { Log10Alpha = -7.016, Beta = 1.031 }, DamageExponent = 10.1 };
var petg = new Material { TensileStrengthMpa = 52, Curves = { curve } };

try
{
    var fitted = (await client.FitCurvesAsync(new() { Tests = { tests }, TensileStrengthMpa = 52 })).Material.Curves[0].KimZhang;
    Console.WriteLine($"Fitted: log alpha {fitted.Log10Alpha:F3}, beta {fitted.Beta:F3}");

    var check = (await client.ValidateExponentAsync(new() { Material = petg })).Exponents[0];
    Console.WriteLine($"Published exponent: {(check.Valid ? "valid" : "not valid")}, the least is {check.LeastValidExponent:F4}");

    await using var part = await client.OpenLifeStreamAsync(new() { Material = petg });
    await part.ApplyStagesAsync([Loads.StageAtRatio(45, 0.4, 10_000)]);
    var status = await part.ApplyStagesAsync([Loads.StageAtRatio(30, 0.4, 0)]);
    Console.WriteLine($"After 10000 cycles at 45 MPa: {status.Outcomes[0].RemainingCycles:F0} remain at 30 MPa");

    await using var rig = await client.OpenLifeStreamAsync(new() { Material = petg });
    await rig.SendSamplesAsync(Enumerable.Range(0, 20_000).Select(i => i % 2 == 0 ? 12.0 : 30 + (i % 7)).ToArray());
    status = await rig.CompleteAsync();
    Console.WriteLine($"After a signal of {status.CyclesApplied:F1} cycles: damage {status.Outcomes[0].Damage:F12}");

    await client.EvaluateCurveAsync(new() { Material = petg, Cycles = { -1 } });
}
catch (FatigueException error) when (error.FieldErrors.Count > 0)
{
    Console.WriteLine($"Refused at {error.FieldErrors[0].Field}: {error.Message}");
}
catch (FatigueException error)
{
    Console.Error.WriteLine(error.Message);
    Environment.ExitCode = 1;
}
