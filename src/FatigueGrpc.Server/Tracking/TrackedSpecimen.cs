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
    private readonly PositionLedger _ledger;
    private LoadState _committed;
    private List<V1.HistoryPoint> _newPoints = [];
    private long _loadUnixMs;

    /// <exception cref="InvalidInputException">The state does not go with the definition, or with itself.</exception>
    public TrackedSpecimen(StoredSpecimen stored, Core.Materials.Material material)
    {
        (_id, _committed, _loadUnixMs) = (stored.Definition.Id, stored.State, stored.State.LoadUnixMs);
        _ledger = new(_committed.Position, _committed.Crc32, _committed.Marks);
        _tracker = LifeTracker.Resume(material, SettingsOf(stored.Definition), _committed.Checkpoint);
        var applied = _tracker.SamplesApplied + _tracker.StagesApplied;
        if (applied != Position)
        {
            throw new InvalidInputException(
                "progress.position", $"This is {Position}, but the checkpoint has had {applied} samples and stages.");
        }
    }

    public long Position => _ledger.Position;

    public int FailedRules => _tracker.FailedRules;

    public static byte[] FirstCheckpoint(V1.Specimen definition, Core.Materials.Material material)
    {
        var matrix = InvalidInputException.Within("matrix_settings", () => CountingMapping.ToCore(definition.MatrixSettings));
        return new LifeTracker(material, SettingsOf(definition), matrix).Checkpoint();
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

        var repeated = _ledger.Repeated(position.Value, load);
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

    public V1.LoadProgress Progress() => new() { Position = Position, LoadCrc32 = _ledger.Crc32 };

    public V1.LifeStatus Status() => StatusMapping.ToMessage(_tracker.Status());

    public V1.RangeMeanMatrix? Matrix() => _tracker.Matrix() is { } matrix ? CountingMapping.ToMessage(matrix) : null;

    public V1.HistoryPoint Point() => new()
    {
        Position = Position,
        Time = SpecimenMapping.LoadTime(_loadUnixMs),
        CyclesApplied = _tracker.CyclesApplied,
        Damages = { _tracker.Rules.Zip(_tracker.Damages(), (rule, damage) => new V1.RuleDamage { Rule = (V1.Rule)rule, Damage = damage }) },
    };

    /// <summary>The state as it is now, to follow the one taken before. If that commit fails, this object is of no more use.</summary>
    public SpecimenCommit TakeCommit()
    {
        var state = new LoadState(
            _committed.Revision + 1,
            _committed.WriterId,
            Position,
            _ledger.Crc32,
            _loadUnixMs,
            _ledger.MarksToBytes(),
            _tracker.Checkpoint());
        var commit = new SpecimenCommit(_id, _committed.Position, state, _newPoints);
        (_committed, _newPoints) = (state, []);
        return commit;
    }

    private void Record(V1.Load load)
    {
        var before = Position;
        _ledger.Add(load);
        _loadUnixMs = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        if (HistoryTable.TakesPoint(before, Position))
        {
            _newPoints.Add(Point());
        }
    }

    private static LifeSettings SettingsOf(V1.Specimen definition) =>
        InvalidInputException.Within("settings", () => LoadMapping.ToCore(definition.Settings));

    // The tracker counted from the first new item, and the caller counts from the first that it sent.
    private static InvalidInputException AsSent(InvalidInputException refusal, int skipped) => new(
        Index().Replace(refusal.Field, index => $"{int.Parse(index.ValueSpan, CultureInfo.InvariantCulture) + skipped}"),
        $"{refusal.Problem}");

    [GeneratedRegex(@"(?<=\[)\d+")]
    private static partial Regex Index();
}
