namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>The kinds of regime that a signal has been through, the latest last, and whether they have risen and fallen.</summary>
internal sealed class RegimeHistory
{
    private const int MaxKinds = 32;

    // Below this deviation a regime is one level, such as an operator sets.
    private const double SteadyDeviation = 0.01;
    private const double LongestSwing = 10_000;

    private readonly List<Kind> _kinds = [];
    private bool _hasRisen;
    private bool _hasFallen;

    public bool IsEmpty => _kinds.Count == 0;

    private bool HasSwung => _hasRisen && _hasFallen;

    public static RegimeHistory Read(BinaryReader reader)
    {
        var history = new RegimeHistory { _hasRisen = reader.ReadBoolean(), _hasFallen = reader.ReadBoolean() };
        for (var count = reader.ReadCount(MaxKinds); count > 0; count--)
        {
            history._kinds.Add(new(reader.ReadNumber(double.MinValue), reader.ReadNumber(0), reader.ReadBoolean()));
        }

        return history;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(_hasRisen);
        writer.Write(_hasFallen);
        writer.Write7BitEncodedInt(_kinds.Count);
        foreach (var kind in _kinds)
        {
            writer.Write(kind.LogRate);
            writer.Write(kind.LongestCycles);
            writer.Write(kind.HasRecurred);
        }
    }

    public void Add(SignalSegment regime)
    {
        (_hasRisen, _hasFallen) = MovesWith(regime);
        var like = KindsLike(regime).ToList();
        var longest = _kinds.Where(kind => kind.IsLike(regime)).Select(kind => kind.LongestCycles).Append(regime.Cycles).Max();
        _kinds.RemoveAll(kind => kind.IsLike(regime));
        if (_kinds.Count == MaxKinds)
        {
            _kinds.RemoveAt(0);
        }

        // A kind that recurs keeps its rate, so that a drift leaves it behind.
        _kinds.Add(new(like.Count > 0 ? like[^1].LogRate : regime.LogRate, longest, HasRecurred: like.Count > 0));
    }

    /// <summary>One return may be the end of a pause. A second makes a pattern, until a regime outlasts its like twice over.</summary>
    public bool IsPatternWith(SignalSegment present) =>
        HasSwung && KindsLike(present).Any(kind => (2 * kind.LongestCycles) + 512 >= present.Cycles);

    /// <summary>Short, uneven regimes are the swings of one load, cut at random. A harsher one is believed at once, for safety.</summary>
    public bool IsSwing(SignalSegment present, SignalSegment past) =>
        (present.Deviation > SteadyDeviation || (HasSwung && present.Epochs < 2))
        && present.Cycles <= LongestSwing
        && _kinds.TrueForAll(kind => kind.LongestCycles <= LongestSwing)
        && present.LogRate < past.LogRate + (HasSwung ? 1.5 : 0.5);

    /// <summary>The highest log rate that the load is known to come back down from; −∞ unless it has gone both ways.</summary>
    public double SeverestSwing(SignalSegment present) =>
        MovesWith(present) is (true, true) ? _kinds.Max(kind => kind.LogRate) : double.NegativeInfinity;

    private (bool HasRisen, bool HasFallen) MovesWith(SignalSegment next) => IsEmpty || _kinds[^1].IsLike(next)
        ? (_hasRisen, _hasFallen)
        : (_hasRisen || next.LogRate > _kinds[^1].LogRate, _hasFallen || next.LogRate < _kinds[^1].LogRate);

    // To be like the very last kind is only to drift, unless the load has come back to that before.
    private IEnumerable<Kind> KindsLike(SignalSegment regime) =>
        _kinds.Where((kind, index) => (kind.HasRecurred || index < _kinds.Count - 1) && kind.IsLike(regime));

    private readonly record struct Kind(double LogRate, double LongestCycles, bool HasRecurred)
    {
        public bool IsLike(SignalSegment regime)
        {
            var epochs = regime.Epochs * Math.Min(1, LongestCycles / regime.Cycles);
            return Math.Abs(LogRate - regime.LogRate) < 0.02 + Math.Min(0.5, 2 * regime.Deviation / Math.Sqrt(Math.Max(1, epochs)));
        }
    }
}
