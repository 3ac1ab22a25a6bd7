using System.Globalization;
using System.Text.RegularExpressions;
using FatigueGrpc.Core;
using FatigueGrpc.Core.Damage;
using FatigueGrpc.Server.Mapping;
using FatigueGrpc.Server.Storage;

namespace FatigueGrpc.Server.Tracking;

/// <summary>A stored specimen in memory, for the length of one call: its tracker, and what it has gained since its last commit.</summary>
internal sealed partial class TrackedSpecimen
{
    private readonly string _id;
    private readonly LifeTracker _tracker;
    private readonly LoadSequence _sequence;
    private readonly LoadJournal _journal;
    private readonly StageRecord _stages;
    private readonly LifeUsedCache _lifeUsed;
    private volatile SpecimenDetails _details;
    private LoadState _committed;
    private List<V1.HistoryPoint> _newPoints = [];
    private List<LifeReading> _newReadings = [];
    private long _loadUnixMs;

    /// <exception cref="InvalidInputException">The state does not go with the definition, or with itself.</exception>
    public TrackedSpecimen(StoredSpecimen stored, Core.Materials.Material material)
    {
        (_id, _committed, _details, _loadUnixMs) = (stored.Definition.Id, stored.State, stored.Details, stored.State.LoadUnixMs);
        (_sequence, _journal, _stages) =
            (new(_committed.Position, _committed.Crc32, _committed.Marks), new(stored), new(stored.Checkpoint.Stages));
        _tracker = LifeTracker.Resume(material, SettingsOf(stored.Definition), stored.Checkpoint.Bytes);
        _lifeUsed = new(_tracker);
        var crc32 = stored.Checkpoint.Crc32;
        foreach (var load in LoadJournal.Read(stored.Journal))
        {
            _tracker.Apply(load, report: null, CancellationToken.None);
            _stages.Add(load);
            crc32 = LoadItems.Crc32(crc32, load, LoadItems.Count(load));
        }

        var applied = _tracker.SamplesApplied + _tracker.StagesApplied;
        if (applied != Position)
        {
            throw new InvalidInputException(
                "progress.position", $"This is {Position}, but the checkpoint has had {applied} samples and stages.");
        }

        if (crc32 != _sequence.Crc32)
        {
            throw new InvalidInputException("", $"The journal of its latest load does not match its checksum.");
        }
    }

    public long Position => _sequence.Position;

    public int FailedRules => _tracker.FailedRules;

    public double CyclesApplied => _tracker.CyclesApplied;

    public double LifeUsed => _lifeUsed.Exact();

    /// <summary>The details as last seen. A commit sets them while the next messages are being applied.</summary>
    public SpecimenDetails Details
    {
        get => _details;
        set => _details = value;
    }

    public static StoredCheckpoint FirstCheckpoint(V1.Specimen definition, Core.Materials.Material material)
    {
        var matrix = InvalidInputException.Within("matrix_settings", () => CountingMapping.ToCore(definition.MatrixSettings));
        return new(0, 0, new LifeTracker(material, SettingsOf(definition), matrix).Checkpoint(), Stages: []);
    }

    /// <summary>Applies what is new of a load at a position. A refusal changes nothing.</summary>
    public void Apply(long? position, V1.Load load, CancellationToken cancellationToken)
    {
        if (position is not >= 0)
        {
            throw new InvalidInputException(
                "position",
                $"This is missing or negative. Give the number of samples and stages before this load; the specimen has had {Position}.");
        }

        LoadItems.RefuseOtherKinds(load);
        var repeated = _sequence.Repeated(position.Value, load);
        if (repeated > 0 && repeated == LoadItems.Count(load))
        {
            return;
        }

        var fresh = repeated == 0 ? load : LoadItems.Skip(load, repeated);
        try
        {
            _tracker.Apply(fresh, report: null, cancellationToken);
        }
        catch (InvalidInputException refusal)
        {
            throw AsSent(refusal, repeated).Within("load");
        }

        if (LoadItems.Count(fresh) > 0)
        {
            Record(fresh);
        }
    }

    public V1.LoadProgress Progress() => new() { Position = Position, LoadCrc32 = _sequence.Crc32 };

    public V1.LifeStatus Status() =>
        StatusMapping.ToMessage(_tracker.Status(survived: Details.Fields.Outcome?.Kind != V1.SpecimenOutcomeKind.Broken));

    public V1.RangeMeanMatrix? Matrix() => _tracker.Matrix() is { } matrix ? CountingMapping.ToMessage(matrix) : null;

    public V1.StageList? Stages() => _stages.ToMessage();

    public StoredCheckpoint Checkpoint() => new(Position, _sequence.Crc32, _tracker.Checkpoint(), _stages.ToBytes());

    public V1.HistoryPoint Point(bool withLifeUsed = true)
    {
        var damages = _tracker.Rules.Zip(_tracker.Damages(), (rule, damage) => new V1.RuleDamage { Rule = (V1.Rule)rule, Damage = damage });
        var point = new V1.HistoryPoint
        {
            Position = Position,
            Time = SpecimenMapping.LoadTime(_loadUnixMs),
            CyclesApplied = _tracker.CyclesApplied,
            Damages = { damages },
        };
        if (withLifeUsed)
        {
            point.LifeUsed = LifeUsed;
        }

        return point;
    }

    /// <summary>
    /// The state as it is now, to follow the one taken before, and the readings since then that alarms are checked against.
    /// If that commit fails, this object is of no more use.
    /// </summary>
    public (SpecimenCommit Commit, List<LifeReading> Readings) TakeCommit()
    {
        var checkpoint = _journal.NeedsCheckpoint ? Checkpoint() : null;
        if (checkpoint is not null)
        {
            _journal.RestartFrom(checkpoint);
        }

        var lifeUsed = _lifeUsed.Recent();
        var state = new LoadState(
            _committed.Revision + 1, _committed.WriterId, Position, _sequence.Crc32, _loadUnixMs, _sequence.MarksToBytes(), lifeUsed);
        var commit =
            new SpecimenCommit(_id, _committed.Position, state, _newPoints) { Journal = _journal.TakeEntry(), Checkpoint = checkpoint };
        var readings = _newReadings;
        readings.Add(new(Position, lifeUsed));
        (_committed, _newPoints, _newReadings) = (state, [], []);
        return (commit, readings);
    }

    private static LifeSettings SettingsOf(V1.Specimen definition) =>
        InvalidInputException.Within("settings", () => LoadMapping.ToCore(definition.Settings));

    // The tracker counted from the first new item, and the caller counts from the first that it sent.
    private static InvalidInputException AsSent(InvalidInputException refusal, int skipped) => new(
        Index().Replace(refusal.Field, index => $"{int.Parse(index.ValueSpan, CultureInfo.InvariantCulture) + skipped}"),
        $"{refusal.Problem}");

    [GeneratedRegex(@"(?<=\[)\d+")]
    private static partial Regex Index();

    private void Record(V1.Load load)
    {
        var before = Position;
        _sequence.Add(load);
        _journal.Add(load);
        _stages.Add(load);
        _loadUnixMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

        // Life used can fall again when the load changes, so each message counts, however many share a commit.
        if (AlarmRules.OpenLevels(Details.Fields).Any())
        {
            _newReadings.Add(new(Position, LifeUsed));
        }

        if (HistoryTable.TakesPoint(before, Position))
        {
            var needsNoForecast = load.Stages is not null || _tracker.Rules is [Rule.Miner];
            _newPoints.Add(Point(needsNoForecast || HistoryTable.TakesForecast(before, Position)));
        }
    }
}
