using FatigueGrpc.Core;
using FatigueGrpc.Server.Storage;
using FatigueGrpc.V1;
using Google.Protobuf.WellKnownTypes;

namespace FatigueGrpc.Server.Mapping;

/// <summary>The fields that an UpdateSpecimen request changes.</summary>
internal sealed class SpecimenUpdate
{
    private const string LabelPrefix = "labels.";

    private static readonly Dictionary<string, Action<Specimen, Specimen>> Fields = new()
    {
        ["labels"] = (given, details) =>
        {
            details.Labels.Clear();
            details.Labels.Add(given.Labels);
        },
        ["group"] = (given, details) => details.Group = given.Group,
        ["alarm_settings"] = (given, details) => details.AlarmSettings = given.AlarmSettings?.Clone(),
        ["alarm_settings.life_used_levels"] = (given, details) => details.AlarmSettings = Join(given.AlarmSettings, details.AlarmSettings),
        ["alarm_settings.quiet_seconds"] = (given, details) => details.AlarmSettings = Join(details.AlarmSettings, given.AlarmSettings),
        ["outcome"] = (given, details) => details.Outcome = given.Outcome?.Clone(),
        ["part_start"] = (given, details) => details.PartStart = given.PartStart?.Clone(),
    };

    private readonly Specimen _given;
    private readonly HashSet<string> _paths;

    public SpecimenUpdate(UpdateSpecimenRequest request)
    {
        var choices = $"{string.Join(", ", Fields.Keys)} or {LabelPrefix}KEY";
        if (request.UpdateMask is not { Paths: [_, ..] paths })
        {
            throw new InvalidInputException("update_mask", $"This is missing. Name the fields to change: {choices}.");
        }

        foreach (var (i, path) in paths.Index().Where(path => !Fields.ContainsKey(path.Item) && KeyIn(path.Item) is null))
        {
            throw new InvalidInputException($"update_mask.paths[{i}]", $"'{path}' is not a field that can be changed. Give {choices}.");
        }

        (_given, _paths) = (request.Specimen, [.. paths.Select(path => AsGiven(path, request.Specimen))]);
    }

    /// <summary>The specimen's details after the change, checked.</summary>
    public Specimen ApplyTo(StoredSpecimen stored, double cyclesApplied)
    {
        var details = stored.Details.Fields.Clone();
        foreach (var path in _paths)
        {
            if (KeyIn(path) is not { } key)
            {
                Fields[path](_given, details);
            }
            else if (_given.Labels.TryGetValue(key, out var value))
            {
                details.Labels[key] = value;
            }
            else
            {
                details.Labels.Remove(key);
            }
        }

        if (_paths.Contains("outcome") && details.Outcome is { } outcome)
        {
            outcome.Cycles = outcome.HasCycles ? outcome.Cycles
                : cyclesApplied > 0 ? cyclesApplied
                : throw new InvalidInputException(
                    "specimen.outcome.cycles", $"The specimen has had no cycles. Give the cycle of the outcome.");
            outcome.RecordTime = Timestamp.FromDateTimeOffset(DateTimeOffset.UtcNow);
        }

        return InvalidInputException.Within("specimen", () => DetailsMapping.Checked(details, stored.State.Position));
    }

    // A generated JSON client writes the path of the label rig_no as labels.rigNo, and leaves the label itself as it is.
    private static string AsGiven(string path, Specimen given) => KeyIn(path) is { } key && !given.Labels.ContainsKey(key)
        && given.Labels.Keys.FirstOrDefault(label => InCamelCase(label) == key) is { } label ? LabelPrefix + label : path;

    private static string InCamelCase(string name) =>
        string.Concat(name.Split('_').Select((word, i) => i > 0 && word.Length > 0 ? char.ToUpperInvariant(word[0]) + word[1..] : word));

    private static string? KeyIn(string path) =>
        path.Length > LabelPrefix.Length && path.StartsWith(LabelPrefix, StringComparison.Ordinal) ? path[LabelPrefix.Length..] : null;

    private static AlarmSettings Join(AlarmSettings? levelsFrom, AlarmSettings? quietFrom)
    {
        var joined = quietFrom?.Clone() ?? new();
        joined.LifeUsedLevels.Clear();
        joined.LifeUsedLevels.Add(levelsFrom?.LifeUsedLevels ?? []);
        return joined;
    }
}
