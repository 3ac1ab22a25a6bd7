namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>The highest peak since any moment of a signal: the peaks that no later one has reached, oldest and highest first.</summary>
internal sealed class PeakRecord
{
    private const int MaxEntries = 16;

    // Chance never brings two peaks this close; a load that repeats does.
    private const double SamePeak = 1e-7;

    private readonly List<Entry> _entries = [];

    public static PeakRecord Read(BinaryReader reader)
    {
        var record = new PeakRecord();
        for (var count = reader.ReadCount(MaxEntries); count > 0; count--)
        {
            record._entries.Add(new Entry(reader.ReadNumber(0), reader.ReadNumber(0), reader.ReadNumber(0)));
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
        }
    }

    public void Add(double stressShare, double cycle)
    {
        var period = 0.0;
        while (_entries.Count > 0 && _entries[^1].StressShare <= stressShare + SamePeak)
        {
            var last = _entries[^1];
            period = last.StressShare >= stressShare - SamePeak ? cycle - last.Cycle : 0;
            _entries.RemoveAt(_entries.Count - 1);
        }

        if (_entries.Count == MaxEntries)
        {
            // The two nearest in height become one, with the higher peak and the later time: that errs towards safety.
            var index = Enumerable.Range(1, MaxEntries - 1).MinBy(i => _entries[i - 1].StressShare - _entries[i].StressShare);
            _entries[index - 1] = _entries[index - 1] with { Cycle = _entries[index].Cycle };
            _entries.RemoveAt(index);
        }

        _entries.Add(new Entry(stressShare, cycle, period));
    }

    public Entry HighestSince(double cycle) => _entries.Find(entry => entry.Cycle >= cycle);

    /// <summary>A peak, when it last came, and how long before that the very same peak came; 0 if it never did.</summary>
    public readonly record struct Entry(double StressShare, double Cycle, double Period);
}
