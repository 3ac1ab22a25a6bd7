namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>The highest peak since any moment of a signal: the peaks that no later one has reached, oldest and highest first.</summary>
internal sealed class PeakRecord
{
    /// <summary>
    /// A rig's noise moves a set peak by less than this share. Chance brings two so close now and then, but seldom three.
    /// </summary>
    public const double NearPeak = 0.005;

    private const int MaxEntries = 16;

    // Chance never brings two peaks this close; a load that repeats does.
    private const double SamePeak = 1e-7;

    private const int MaxTies = 2;

    private readonly List<Entry> _entries = [];

    public static PeakRecord Read(BinaryReader reader)
    {
        var record = new PeakRecord();
        for (var count = reader.ReadCount(MaxEntries); count > 0; count--)
        {
            record._entries.Add(new Entry(reader.ReadNumber(0), reader.ReadNumber(0), reader.ReadNumber(0), reader.ReadCount(MaxTies)));
        }

        return record;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_entries.Count);
        foreach (var entry in _entries)
        {
            writer.Write(entry.StressShare);
            writer.Write(entry.Cycle);
            writer.Write(entry.Period);
            writer.Write7BitEncodedInt(entry.Ties);
        }
    }

    public void Add(double stressShare, double cycle)
    {
        var added = new Entry(stressShare, cycle, 0, 0);
        while (_entries.Count > 0 && _entries[^1].StressShare <= stressShare * (1 + NearPeak))
        {
            var last = _entries[^1];
            _entries.RemoveAt(_entries.Count - 1);
            if (last.StressShare >= stressShare * (1 - NearPeak))
            {
                // Neighbouring groups may share one clump of high peaks, which is no tie.
                var period = cycle - last.Cycle;
                var ties = Math.Abs(last.StressShare - stressShare) <= SamePeak ? MaxTies : period > RecentLoad.GroupPoints ? 1 : 0;
                added = new Entry(Math.Max(stressShare, last.StressShare), cycle, period, Math.Min(MaxTies, last.Ties + ties));
            }
        }

        if (_entries.Count == MaxEntries)
        {
            // The two nearest in height become one, with the higher peak and the later time: that errs towards safety.
            var index = Enumerable.Range(1, MaxEntries - 1).MinBy(i => _entries[i - 1].StressShare - _entries[i].StressShare);
            _entries[index - 1] = _entries[index - 1] with { Cycle = _entries[index].Cycle };
            _entries.RemoveAt(index);
        }

        _entries.Add(added);
    }

    public Entry HighestSince(double cycle) => _entries.Find(entry => entry.Cycle >= cycle);

    /// <summary>A peak, when it last came, how long before that it came, and how often it has come again.</summary>
    public readonly record struct Entry(double StressShare, double Cycle, double Period, int Ties)
    {
        public bool Recurs => Ties == MaxTies;
    }
}
