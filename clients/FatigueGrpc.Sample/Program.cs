// Checks a weld on a design curve, stops a rig on an alarm, then fits PETG and predicts its life.
// Start `fatigue serve`, then run this. The only argument is the server's address, which is optional.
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
    // A weld of detail category 71 under 100,000 cycles with a range of 100 MPa.
    var stress = Enumerable.Range(0, 200_001).Select(i => i % 2 * 100.0).ToArray();
    var weld = (await client.PredictAsync("en1993-2005:71", stress)).DesignCheck;
    Console.WriteLine($"Weld: damage sum {weld.DamageSum:F4}, {(weld.Passed ? "passed" : "failed")}");

    // The same load again and again on a rig, which stops itself at 80 % of the life.
    var id = $"example-{Guid.NewGuid()}";
    var specimen = new CreateSpecimenRequest { SpecimenId = id, MaterialName = "en1993-2005:71" };
    specimen.AlarmSettings = new() { LifeUsedLevels = { 0.8 } };
    await using (var rig = await client.TrackAsync(specimen, RigStart.AtEnd))
    {
        while (rig.Alarms.Count == 0)
        {
            await rig.SendSamplesAsync(stress);
            await rig.FlushAsync();
        }

        Console.WriteLine($"Alarm at life used {rig.Alarms[0].LifeUsed:F3}");
    }

    await client.DeleteSpecimenAsync(new() { SpecimenId = id });

    var fitted = (await client.FitCurvesAsync(new() { Tests = { tests }, TensileStrengthMpa = 52 })).Material.Curves[0].KimZhang;
    Console.WriteLine($"Fitted: log alpha {fitted.Log10Alpha:F3}, beta {fitted.Beta:F3}");

    var check = (await client.ValidateExponentAsync(new() { Material = petg })).Exponents[0];
    Console.WriteLine($"Published exponent: {(check.Valid ? "valid" : "not valid")}, the minimum is {check.LeastValidExponent:F4}");

    await using var part = await client.OpenLifeStreamAsync(new() { Material = petg });
    await part.ApplyStagesAsync([Loads.StageAtRatio(45, 0.4, 10_000)]);
    var status = await part.ApplyStagesAsync([Loads.StageAtRatio(30, 0.4, 0)]);
    Console.WriteLine($"After 10000 cycles at 45 MPa: {status.Outcomes[0].RemainingCycles:F0} remain at 30 MPa");

    await using var other = await client.OpenLifeStreamAsync(new() { Material = petg });
    await other.SendSamplesAsync(Enumerable.Range(0, 20_000).Select(i => i % 2 == 0 ? 12.0 : 30 + (i % 7)).ToArray());
    status = await other.CompleteAsync();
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
