using FatigueGrpc.Client;
using FatigueGrpc.V1;
using Specimens = FatigueGrpc.V1.SpecimenService.SpecimenServiceClient;

namespace FatigueGrpc.Server.Tests.Support;

/// <summary>Short ways to play a test stand's operator, with a load whose life used is known by hand.</summary>
internal static class Stand
{
    /// <summary>
    /// The published life of Alclad at 224 MPa and R = 0.2. At one level, life used is the cycles over this under every rule.
    /// </summary>
    public const double Life = 273_787;

    public static Load ShareOfLife(double share) => Loads.FromStages(Loads.StageAtRatio(224, 0.2, share * Life));

    public static async Task<Specimen> CreateAsync(this Specimens specimens, string id, Action<CreateSpecimenRequest> adjust)
    {
        var request = new CreateSpecimenRequest { SpecimenId = id, Material = Rigs.Alclad() };
        adjust(request);
        return (await specimens.CreateSpecimenAsync(request)).Specimen;
    }

    public static Task<Specimen> CreateWithAlarmsAsync(this Specimens specimens, params double[] levels) =>
        specimens.CreateAsync(Rigs.Id, request => request.AlarmSettings = new() { LifeUsedLevels = { levels } });

    /// <summary>Updates the specimen that the values name, or else the usual one.</summary>
    public static async Task<Specimen> UpdateAsync(this Specimens specimens, Specimen values, params string[] paths)
    {
        values.Id = values.Id.Length > 0 ? values.Id : Rigs.Id;
        return (await specimens.UpdateSpecimenAsync(new() { Specimen = values, UpdateMask = new() { Paths = { paths } } })).Specimen;
    }

    public static Task<Specimen> RecordAsync(this Specimens specimens, string id, SpecimenOutcome outcome) =>
        specimens.UpdateAsync(new() { Id = id, Outcome = outcome }, "outcome");

    public static async Task<Specimen> AcknowledgeAsync(this Specimens specimens, params int[] numbers) =>
        (await specimens.AcknowledgeAlarmsAsync(new() { SpecimenId = Rigs.Id, AlarmNumbers = { numbers } })).Specimen;

    public static async Task<List<Alarm>> AlarmsAsync(this Specimens specimens, string id = Rigs.Id) =>
        [.. (await specimens.GetAsync(id)).Specimen.Alarms];

    public static async Task<List<string>> IdsAsync(this Specimens specimens, ListSpecimensRequest request)
    {
        List<string> ids = [];
        do
        {
            var page = await specimens.ListSpecimensAsync(request);
            ids.AddRange(page.Specimens.Select(specimen => specimen.Id));
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);
        return ids;
    }
}
