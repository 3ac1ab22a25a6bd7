using FatigueGrpc.Core;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Changes a specimen's details while its rig goes on: labels, group, alarms and outcome.</summary>
internal sealed class SpecimenEditor(SpecimenStore store, SpecimenReader reader, StandTelemetry telemetry)
{
    public async Task<Specimen> UpdateAsync(UpdateSpecimenRequest request, CancellationToken cancellationToken)
    {
        var id = Names.Checked(request.Specimen?.Id ?? "", "specimen.id");
        var update = new SpecimenUpdate(request);

        // The mechanics run before the transaction, which holds up the specimen's rig, and on SQLite every rig.
        var present = reader.Resume(await reader.FindAsync(id, cancellationToken));
        var (position, cycles, lifeUsed) = (present.Position, present.CyclesApplied, present.LifeUsed);
        return reader.Describe(await ChangeAsync(
            id,
            stored =>
            {
                var details = update.ApplyTo(stored, cycles);
                if (AlarmRules.OpenLevels(details).Any() && AlarmRules.Raised(details).Count() >= AlarmRules.MaxRaised)
                {
                    throw new InvalidInputException(
                        "specimen.alarm_settings", $"{AlarmRules.MaxRaised} alarms are raised. Acknowledge them first.");
                }

                var now = new LifeReading(
                    stored.State.Position, stored.State.Position == position ? lifeUsed : stored.State.LifeUsed ?? lifeUsed);
                return AlarmRules.AfterReadings(details, [now]) ?? details;
            },
            cancellationToken));
    }

    public async Task<Specimen> AcknowledgeAsync(AcknowledgeAlarmsRequest request, CancellationToken cancellationToken) =>
        reader.DescribeEvenIfDamaged(await store.ChangeDetailsAsync(
            Names.Checked(request.SpecimenId, "specimen_id"),
            stored => AlarmRules.Acknowledged(stored.Details.Fields, request.AlarmNumbers),
            cancellationToken));

    /// <summary>Checks again under the specimen's lock, since load may have come, or another replica may have been first.</summary>
    public Task RaiseQuietAlarmAsync(string id, CancellationToken cancellationToken) =>
        ChangeAsync(id, stored => AlarmRules.AfterSilence(stored) ?? stored.Details.Fields, cancellationToken);

    private async Task<StoredSpecimen> ChangeAsync(string id, Func<StoredSpecimen, Specimen> change, CancellationToken cancellationToken)
    {
        Specimen? before = null;
        var changed = await store.ChangeDetailsAsync(
            id,
            stored =>
            {
                before = stored.Details.Fields;
                return change(stored);
            },
            cancellationToken);
        telemetry.AlarmsRaised(id, before!, changed.Details.Fields);
        return changed;
    }
}
