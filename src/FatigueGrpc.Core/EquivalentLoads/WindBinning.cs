namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>A range of wind speeds.</summary>
/// <param name="From">Its lower edge, in m/s.</param>
/// <param name="To">Its upper edge, in m/s.</param>
/// <param name="Probability">The share of all time in which the wind is in this bin.</param>
/// <param name="Records">How many records fall in it.</param>
public readonly record struct WindBin(double From, double To, double Probability, int Records);

/// <summary>Sorts records into wind bins, and shares each bin's time among its records.</summary>
internal sealed class WindBinning
{
    // Realisations of one nominal wind speed have means that differ by less than this, in m/s.
    private const double SameSpeed = 0.5;

    private readonly WindDistribution _wind;
    private readonly IReadOnlyList<LoadCase> _cases;
    private readonly double[] _edges;
    private readonly Dictionary<int, int> _binOfCase = [];
    private readonly Dictionary<int, Group> _groupOfCase = [];
    private readonly Dictionary<Group, double> _recordedSeconds = [];

    public WindBinning(WindDistribution wind, IReadOnlyList<LoadCase> cases)
    {
        (_wind, _cases) = (wind, cases);
        double[] limits = [.. new[] { wind.CutIn, wind.CutOut }.OfType<double>()];
        List<int> binned = [.. Enumerable.Range(0, cases.Count).Where(i => cases[i].WindSpeed is not null)];
        var apart = wind.BinEdges.Count > 0 ? [] : ParkedInOperation(binned);
        List<int> others = [.. binned.Except(apart)];
        var edges = wind.BinEdges.Count > 0 ? wind.BinEdges : EdgesBetween([.. others.Select(i => SpeedOf(cases[i])).Order()], limits);
        _edges = [.. edges.Concat(limits).Distinct().Order()];
        foreach (var i in others)
        {
            // Outside the range of operation all records share the time, whether or not they are marked as parked.
            var bin = _binOfCase[i] = BinOf(i);
            Add(i, new(_edges[bin], _edges[bin + 1], IsOperating(bin) ? cases[i].Parked : null));
        }

        if (apart.Count > 0)
        {
            AddParked(apart);
        }

        var records = _binOfCase.CountBy(record => record.Value).ToDictionary();
        Bins = [.. _edges.Zip(_edges.Skip(1)).Select(
            (bin, i) => new WindBin(bin.First, bin.Second, wind.Probability(bin.First, bin.Second), records.GetValueOrDefault(i)))];
    }

    public IReadOnlyList<WindBin> Bins { get; }

    public IEnumerable<Warning> Warnings
    {
        get
        {
            var empty = Bins.Where(
                (bin, i) => IsOperating(i) ? !_recordedSeconds.ContainsKey(new(bin.From, bin.To, false)) : bin.Records == 0).ToList();
            if (empty.Count > 0)
            {
                yield return new(
                    "wind_bin_without_records",
                    $"{empty.Count} of the wind bins lack records, beginning with {empty[0].From:G4} to {empty[0].To:G4} m/s. They hold {100 * empty.Sum(bin => bin.Probability):G3} % of the time, which is assumed to do no damage. Add records, or use wider bins.",
                    "wind.bin_edges_m_per_s");
            }

            if (_wind.Availability == 1 && _recordedSeconds.Keys.Any(group => group.Parked == true))
            {
                yield return new(
                    "parked_records_unused",
                    $"Parked records between cut-in and cut-out have no weight, because the availability is 1. Give the availability, or the cut-in and cut-out speeds.",
                    "wind.availability");
            }
        }
    }

    public int? BinOfCase(int index) => _binOfCase.TryGetValue(index, out var bin) ? bin : null;

    /// <summary>How many times the record with this index occurs in a life of so many seconds.</summary>
    public double RepeatsOf(int index, double lifeSeconds)
    {
        var group = _groupOfCase[index];
        var share = group.Parked is not { } parked ? 1 : parked ? 1 - _wind.Availability : _wind.Availability;
        return lifeSeconds * _wind.Probability(group.From, group.To) * share / _recordedSeconds[group];
    }

    private static int IndexIn(double[] edges, double speed)
    {
        var found = Array.BinarySearch(edges, speed);
        return Math.Clamp(found >= 0 ? found : ~found - 1, 0, edges.Length - 2);
    }

    /// <summary>Edges halfway between different speeds, except where a limit of operation already separates them.</summary>
    private static List<double> EdgesBetween(double[] speeds, double[] limits)
    {
        var (edges, first) = (new List<double>(), speeds[0]);
        for (var i = 1; i < speeds.Length; i++)
        {
            var isSeparated = limits.Any(limit => speeds[i - 1] < limit && limit <= speeds[i]);
            if (isSeparated || speeds[i] - first >= SameSpeed - 1e-9)
            {
                edges.AddRange(isSeparated ? [] : [(speeds[i - 1] + speeds[i]) / 2]);
                first = speeds[i];
            }
        }

        double[] inner = [.. edges.Concat(limits.Where(limit => speeds[0] < limit && limit <= speeds[^1])).Order()];
        var (isOpenBelow, isOpenAbove) = (!limits.Any(limit => limit <= speeds[0]), !limits.Any(limit => limit > speeds[^1]));
        if (inner.Length == 0 && (isOpenBelow || isOpenAbove))
        {
            throw new InvalidInputException(
                "wind.bin_edges_m_per_s",
                $"All records have a wind speed of about {speeds[0]:G3} m/s, so the width of their bin is unknown. Give the bin edges, or the cut-in and cut-out speeds.");
        }

        // An outer bin reaches as far beyond its speeds as it does on its inner side.
        edges.AddRange(isOpenBelow ? [Math.Max(0, speeds[0] - (inner[0] - speeds.Last(speed => speed < inner[0])))] : []);
        edges.AddRange(isOpenAbove ? [speeds[^1] + Math.Max(SameSpeed / 2, speeds.First(speed => speed >= inner[^1]) - inner[^1])] : []);
        return edges;
    }

    /// <summary>The parked records at speeds that the operating records cover. They must not move the edges of those.</summary>
    private List<int> ParkedInOperation(List<int> binned)
    {
        var operating = binned.Where(i => !_cases[i].Parked).Select(i => SpeedOf(_cases[i])).ToList();
        if (operating.Count == 0)
        {
            return [];
        }

        var (lowest, highest) = (_wind.CutIn ?? (operating.Min() - SameSpeed), _wind.CutOut ?? (operating.Max() + SameSpeed));
        return binned.FindAll(i => _cases[i] is { Parked: true, WindSpeed: var speed } && speed >= lowest && speed < highest);
    }

    /// <summary>Gives these records bins of their own, across the range of operation.</summary>
    private void AddParked(List<int> parked)
    {
        var operating = _groupOfCase.Where(record => !_cases[record.Key].Parked).Select(record => record.Value).ToList();
        double[] limits = [_wind.CutIn ?? operating.Min(group => group.From), _wind.CutOut ?? operating.Max(group => group.To)];
        double Speed(int index) => Math.Max(limits[0], Math.Min(SpeedOf(_cases[index]), Math.BitDecrement(limits[1])));
        double[] edges = [.. EdgesBetween([.. parked.Select(Speed).Order()], limits).Concat(limits).Order()];
        foreach (var i in parked)
        {
            var bin = IndexIn(edges, Speed(i));
            _binOfCase[i] = IndexIn(_edges, Speed(i));
            Add(i, new(edges[bin], edges[bin + 1], Parked: true));
        }
    }

    private void Add(int index, Group group)
    {
        _groupOfCase[index] = group;
        _recordedSeconds[group] = _recordedSeconds.GetValueOrDefault(group) + _cases[index].DurationSeconds!.Value;
    }

    /// <summary>An operating record at the cut-in or cut-out speed belongs between the two, even if its mean is slightly outside.</summary>
    private double SpeedOf(LoadCase record)
    {
        var (speed, lowest, highest) = (record.WindSpeed!.Value, _wind.CutIn ?? 0, Math.BitDecrement(_wind.CutOut ?? double.MaxValue));
        return !record.Parked && speed > lowest - SameSpeed && speed < highest + SameSpeed ? Math.Clamp(speed, lowest, highest) : speed;
    }

    private int BinOf(int index)
    {
        var speed = SpeedOf(_cases[index]);
        if (speed < _edges[0] || speed > _edges[^1])
        {
            throw new InvalidInputException(
                $"cases[{index}].wind_speed_m_per_s",
                $"The wind speed {speed:G4} m/s is outside the bins, which span {_edges[0]:G4} to {_edges[^1]:G4} m/s. Add a bin edge, or leave the record out.");
        }

        return IndexIn(_edges, speed);
    }

    private bool IsOperating(int bin) => !(_edges[bin] < _wind.CutIn || _edges[bin] >= _wind.CutOut);

    /// <summary>Records that share their time. Parked is null outside the range of operation.</summary>
    private readonly record struct Group(double From, double To, bool? Parked);
}
