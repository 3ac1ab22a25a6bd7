using System.Diagnostics;
using FatigueGrpc.Server.Storage;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Commits a specimen's new load together with the alarms that it raises.</summary>
internal sealed class LoadCommitter(CommitQueue commits, SpecimenOverview overview, StandTelemetry telemetry)
{
    private static readonly TimeSpan LockPause = TimeSpan.FromMilliseconds(50);

    /// <summary>
    /// True once the state is durable; false if the specimen was written or deleted meanwhile. It takes the state before its first wait.
    /// </summary>
    public async Task<bool> TryCommitAsync(TrackedSpecimen specimen)
    {
        var (commit, readings) = specimen.TakeCommit();
        long? lockedSince = null;
        while (true)
        {
            var details = specimen.Details;
            var alarmed = AlarmRules.AfterReadings(details.Fields, readings);
            if (await commits.TryCommitAsync(commit with { DetailsRevision = details.Revision, NewDetails = alarmed }))
            {
                if (alarmed is not null)
                {
                    specimen.Details = new(details.Revision + 1, alarmed);
                    telemetry.AlarmsRaised(commit.SpecimenId, details.Fields, alarmed);
                }

                return true;
            }

            if (await overview.DetailsAsync([commit.SpecimenId], CancellationToken.None) is not [var now]
                || now.StateRevision != commit.State.Revision - 1)
            {
                return false;
            }

            // Either someone has changed the details, whose alarms must be checked again, or another session has locked the row.
            specimen.Details = now.Details;
            if (now.Details.Revision == details.Revision)
            {
                await (Stopwatch.GetElapsedTime(lockedSince ??= Stopwatch.GetTimestamp()) < Database.LockPatience
                    ? Task.Delay(LockPause)
                    : throw Database.Locked());
            }
        }
    }
}
