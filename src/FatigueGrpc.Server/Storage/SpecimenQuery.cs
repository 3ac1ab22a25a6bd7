using System.Globalization;
using Dapper;
using FatigueGrpc.Core;
using FatigueGrpc.V1;

namespace FatigueGrpc.Server.Storage;

/// <summary>The filters and order of a list of specimens, as SQL. Users' texts go in as parameters only.</summary>
internal sealed class SpecimenQuery
{
    /// <summary>After this long without load, a specimen that has no quiet_seconds of its own is listed as quiet.</summary>
    public const int DefaultQuietMs = 10_000;

    private const int MaxLabels = 64;

    private readonly ListSpecimensRequest _request;

    public SpecimenQuery(ListSpecimensRequest request)
    {
        Names.CheckedText(request.Group, Names.MaxLength, "group");
        if (request.Labels.Count > MaxLabels)
        {
            throw new InvalidInputException("labels", $"There are {request.Labels.Count} labels. Give at most {MaxLabels}.");
        }

        foreach (var (key, value) in request.Labels)
        {
            Names.CheckedText(value, int.MaxValue, $"labels[{Names.Checked(key, "labels")}]");
        }

        foreach (var (i, state) in request.States.Index().Where(state => state.Item == default || !Enum.IsDefined(state.Item)))
        {
            throw new InvalidInputException($"states[{i}]", $"{(int)state} is not a state. Give one such as SPECIMEN_STATE_RUNNING.");
        }

        _request = Enum.IsDefined(request.Order)
            ? request
            : throw new InvalidInputException("order", $"{(int)request.Order} is not an order. Give SPECIMEN_ORDER_LIFE_USED, or none.");
    }

    public bool NeedsLifeUsed => ByLifeUsed || _request.States.Contains(SpecimenState.LifeUsedUp);

    private bool ByLifeUsed => _request.Order == SpecimenOrder.LifeUsed;

    /// <summary>The condition under which a specimen is in a state at the time @now.</summary>
    public static string Condition(SpecimenState state) => state switch
    {
        SpecimenState.New => "outcome = 0 AND load_position = 0",
        SpecimenState.Running => $"outcome = 0 AND load_position > 0 AND load_unix_ms + coalesce(quiet_ms, {DefaultQuietMs}) > @now",
        SpecimenState.Quiet => $"outcome = 0 AND load_position > 0 AND load_unix_ms + coalesce(quiet_ms, {DefaultQuietMs}) <= @now",
        SpecimenState.Broken => $"outcome = {(int)SpecimenOutcomeKind.Broken}",
        SpecimenState.Stopped => $"outcome = {(int)SpecimenOutcomeKind.Stopped}",
        SpecimenState.Alarm => "life_alarms + quiet_alarms > 0",
        SpecimenState.LifeUsedUp => "life_used >= 1",
        _ => throw new ArgumentOutOfRangeException(nameof(state)),
    };

    /// <summary>What the token of the page after this specimen holds.</summary>
    public string KeyOf(StoredSpecimen specimen) =>
        ByLifeUsed ? FormattableString.Invariant($"{specimen.State.LifeUsed ?? 0:R} {specimen.Definition.Id}") : specimen.Definition.Id;

    /// <summary>A query over the specimens' tables, cut down to one page of this list.</summary>
    public (string Sql, DynamicParameters Values) Restrict(string select, PageRequest page)
    {
        var values = new DynamicParameters(new { page.Limit, _request.Group, now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() });
        List<string> conditions = [After(page.After, values)];
        if (_request.HasGroup)
        {
            conditions.Add("group_name = @Group");
        }

        if (_request.States.Count > 0)
        {
            conditions.Add(string.Join(" OR ", _request.States.Distinct().Select(Condition)));
        }

        foreach (var (i, (key, value)) in _request.Labels.Index())
        {
            values.Add($"key{i}", key);
            values.Add($"value{i}", value);
            conditions.Add($"""
                (SELECT label_value FROM fatigue_labels AS label WHERE label.specimen_id = state.specimen_id AND label_key = @key{i})
                    = @value{i}
                """);
        }

        // The ids are sorted and cut first, so that only the page's checkpoints are read.
        var order = ByLifeUsed ? "coalesce(life_used, 0) DESC, specimen_id" : "specimen_id";
        var filter = string.Join(") AND (", conditions);
        var ids = $"SELECT specimen_id FROM {SpecimenOverview.Tables} WHERE ({filter}) ORDER BY {order} LIMIT @Limit";
        return ($"{select} WHERE specimen_id IN ({ids}) ORDER BY {order}", values);
    }

    private string After(string key, DynamicParameters values)
    {
        if (!ByLifeUsed || key.Length == 0)
        {
            values.Add("afterId", key);
            return "specimen_id > @afterId";
        }

        if (key.Split(' ', 2) is not [var number, var id]
            || !double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var lifeUsed) || !double.IsFinite(lifeUsed))
        {
            throw PageRequest.BadToken();
        }

        values.AddDynamicParams(new { afterId = id, afterLife = lifeUsed });
        return "coalesce(life_used, 0) < @afterLife OR coalesce(life_used, 0) = @afterLife AND specimen_id > @afterId";
    }
}
