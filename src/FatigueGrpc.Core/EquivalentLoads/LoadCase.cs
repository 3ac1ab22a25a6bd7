namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>
/// One record's results, and how much of a life it stands for: its repeats, its hours or its wind speed. If no case has any of these,
/// the records fill the design life in proportion to their durations or, without a design life, occur once each.
/// </summary>
public sealed record LoadCase
{
    /// <summary>The length of the record, in seconds. It is needed with hours or a wind speed.</summary>
    public double? DurationSeconds { get; init; }

    /// <summary>How many times the record occurs in the whole life.</summary>
    public double? Repeats { get; init; }

    /// <summary>How many hours of the whole life it stands for.</summary>
    public double? Hours { get; init; }

    /// <summary>Its mean wind speed, in m/s.</summary>
    public double? WindSpeed { get; init; }

    /// <summary>Whether the turbine is parked or idling.</summary>
    public bool Parked { get; init; }

    /// <summary>The record's equivalent loads.</summary>
    public IReadOnlyList<EquivalentLoad> EquivalentLoads { get; init; } = [];

    /// <summary>The Miner sum of one pass of the record.</summary>
    public double? DamageSum { get; init; }

    /// <summary>Whether a stress in the record reached a static strength.</summary>
    public bool Overloaded { get; init; }

    internal int Weights => (Repeats is null ? 0 : 1) + (Hours is null ? 0 : 1) + (WindSpeed is null ? 0 : 1);

    /// <summary>Checks the case, and that it has the same kinds of result as the first one.</summary>
    internal LoadCase Checked(LoadCase first, bool isWeighted, bool hasDesignLife)
    {
        if (isWeighted && Weights != 1)
        {
            throw new InvalidInputException("repeats", $"Give the case exactly one of repeats, hours and a wind speed.");
        }

        Guard.InRange(Repeats ?? 0, 0, 1e18, "repeats");
        Guard.InRange(Hours ?? 0, 0, 1e12, "hours");
        Guard.InRange(WindSpeed ?? 0, 0, WindDistribution.HighestSpeed, "wind_speed_m_per_s");
        Guard.InRange(DurationSeconds ?? 0, 0, 1e15, "duration_seconds");
        if (Repeats is null && (isWeighted || hasDesignLife) && !(DurationSeconds >= 1e-9))
        {
            throw new InvalidInputException(
                "duration_seconds",
                $"A case that stands for a share of time needs the length of its record. Give the duration or the sample rate.");
        }

        if (DamageSum is null != first.DamageSum is null)
        {
            throw new InvalidInputException(
                "damage_sum", $"Only some of the cases have a damage sum. Give one for every case, or for none.");
        }

        Guard.InRange(DamageSum ?? 0, 0, 1e100, "damage_sum");
        CheckLoads(first);
        return this;
    }

    private void CheckLoads(LoadCase first)
    {
        if (EquivalentLoads.Count > EquivalentLoadSettings.MaxSlopes)
        {
            throw new InvalidInputException("equivalent_loads", $"There are too many. Give at most {EquivalentLoadSettings.MaxSlopes}.");
        }

        for (var i = 0; i < EquivalentLoads.Count; i++)
        {
            var field = $"equivalent_loads[{i}].single_cycle_range";
            EquivalentLoadSettings.CheckedSlope(EquivalentLoads[i].Slope, $"equivalent_loads[{i}].slope");
            Guard.InRange(
                EquivalentLoads[i].SingleCycleRange
                    ?? throw new InvalidInputException(field, $"This number is missing. Pass on the equivalent load as counting gave it."),
                0,
                1e100,
                field);
        }

        if (!EquivalentLoads.Select(Kind).SequenceEqual(first.EquivalentLoads.Select(Kind)))
        {
            throw new InvalidInputException(
                "equivalent_loads",
                $"The slopes, their order or the residue rule differ from those of the first case. Count every record with the same settings.");
        }

        static (double, Counting.Residue) Kind(EquivalentLoad load) => (load.Slope, load.Residue);
    }
}
