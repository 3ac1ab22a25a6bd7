using System.Diagnostics;
using System.Globalization;
using FatigueGrpc.Client;
using FatigueGrpc.Server;
using FatigueGrpc.Server.Tests.Support;
using FatigueGrpc.Testing;
using FatigueGrpc.V1;

namespace FatigueGrpc.Benchmarks.Soak;

/// <summary>
/// Runs rigs through faults, and fails unless every rig finishes with the state of an undisturbed run. Each SDK has one rig
/// behind the balancer and one on a replica itself. FATIGUE_SOAK_FAULTS and FATIGUE_SOAK_SEED set the length and the sequence.
/// </summary>
internal sealed class SoakBenchmark : IBenchmark
{
    // What cutting a signal at other places may change of its damage, since a rig may join messages that it sends again.
    private const double CutTolerance = 1e-6;

    public string Name => "soak";

    public bool IsRatio => false;

    public async Task RunAsync(Action<string, double> report)
    {
        if (Installation.Absence is { } reason)
        {
            Console.Error.WriteLine($"The soak is skipped: {reason}");
            return;
        }

        var (count, seed, clock) = (Setting("FATIGUE_SOAK_FAULTS", 20), Setting("FATIGUE_SOAK_SEED", 1), Stopwatch.StartNew());
        var installation = new Installation(await PostgresCluster.CreateAsync());
        await using (installation)
        {
            await installation.StartAsync();
            var faults = new Faults(installation, seed);
            Rig[] rigs =
                [.. "dotnet python node".Split(' ').SelectMany(sdk => "balanced direct".Split(' '), (sdk, route) => (sdk, route))
                    .Select((rig, i) => new Rig(rig.sdk, rig.route, (10 * seed) + i))];
            using var client = new FatigueClient(installation.AddressOf(0));
            await Task.WhenAll(rigs.Select(rig => client.CreateSpecimenAsync(Definition(rig))));
            using var stopping = new CancellationTokenSource();
            var runs = Task.WhenAll(rigs.Select(
                (rig, i) => rig.RunAsync(i % 2 == 0 ? installation.Balancer : installation.AddressOf(i / 2 % 2), stopping.Token)));
            await Task.WhenAll(rigs.Select(rig => rig.Opened));
            try
            {
                await faults.RunAsync(count);
            }
            finally
            {
                await stopping.CancelAsync();
                await runs;
            }

            var ended = (await runs).OfType<string>().ToList();
            ended.ForEach(installation.Problems.Enqueue);
            report("soak_faults", faults.Counts.Values.Sum());
            faults.Counts.ToList().ForEach(kind => report($"soak_faults_{kind.Key}", kind.Value));
            report("soak_samples", rigs.Sum(rig => rig.Sent.Sum(samples => samples.Length)));
            report("soak_reconnections", rigs.Sum(rig => rig.Reconnections));
            report("soak_rigs_ended", ended.Count);
            report("soak_states_differing", await CountDifferencesAsync(installation, rigs));
        }

        report("soak_problems", installation.Problems.Count);
        report("soak_minutes", clock.Elapsed.TotalMinutes);
        if (!installation.Problems.IsEmpty)
        {
            throw new InvalidOperationException($"The soak failed.\n{string.Join('\n', installation.Problems.Take(20))}");
        }
    }

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    private static CreateSpecimenRequest Definition(Rig rig) => new() { SpecimenId = rig.Id, Material = PlainMaterial.Alclad.ToMessage() };

    private static async Task<int> CountDifferencesAsync(Installation installation, Rig[] rigs)
    {
        using var folder = new DiskFolder();
        await using var quiet = await FatigueServer.StartPrivateAsync(folder.Path);
        using var undisturbed = new FatigueClient(quiet.GrpcAddress, new() { ApiKey = quiet.ApiKey });
        using var disturbed = new FatigueClient(installation.AddressOf(0));
        var differing = 0;
        foreach (var rig in rigs)
        {
            await undisturbed.CreateSpecimenAsync(Definition(rig));
            await using (var stream = await undisturbed.OpenRigStreamAsync(rig.Id, RigStart.AtEnd))
            {
                foreach (var samples in rig.Sent)
                {
                    await stream.SendSamplesAsync(samples);
                }

                await stream.CompleteAsync();
            }

            var request = new GetSpecimenRequest { SpecimenId = rig.Id };
            var (expected, actual) =
                ((await undisturbed.GetSpecimenAsync(request)).Specimen, (await disturbed.GetSpecimenAsync(request)).Specimen);
            if (!AreEqual(expected, actual))
            {
                differing++;
                installation.Problems.Enqueue(
                    $"{rig.Id} should have {expected.Progress} {expected.Status}, but has {actual.Progress} {actual.Status}");
            }
        }

        return differing;
    }

    // The progress has a checksum of every sample, in order.
    private static bool AreEqual(Specimen expected, Specimen actual) =>
        expected.Progress.Equals(actual.Progress)
        && expected.Status.CyclesApplied == actual.Status.CyclesApplied
        && expected.Status.Outcomes.Count == actual.Status.Outcomes.Count
        && expected.Status.Outcomes.Zip(actual.Status.Outcomes).All(
            pair => pair.First.Damage > 0 && Math.Abs(pair.First.Damage - pair.Second.Damage) <= CutTolerance * pair.First.Damage);
}
