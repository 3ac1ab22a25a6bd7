namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>The stretch of a signal that a forecast takes to go on.</summary>
/// <param name="Summary">Its sums.</param>
/// <param name="IsWhole">Whether it is all of the signal that is remembered.</param>
/// <param name="FollowsChange">Whether its damage rate is notably not that of the whole signal.</param>
/// <param name="LatestSeverity">The damage rate of the very latest cycles over its own; 1 where they are too few to tell.</param>
internal readonly record struct LoadWindow(SignalSegment Summary, bool IsWhole, bool FollowsChange, double LatestSeverity);

/// <summary>
/// Divides a signal, epoch by epoch, into regimes of steady damage rate, by a cumulative-sum test. The recent load is the present regime
/// if it is new, as after an operator's change, and all of the signal if that regime is part of a pattern.
/// </summary>
internal sealed class Regimes
{
    // In standard deviations of an epoch's log rate: the drift that is let pass, and the sum beyond it that ends a regime.
    private const double Allowance = 0.5;
    private const double Alarm = 6;

    // Differences of log rate: one that is worth a word, and one that is followed before the test has seen it.
    private const double NotableChange = 0.05;
    private const double Jump = 1.5;

    // Where few cycles do the damage, chance alone ends regimes. A change is reported only beyond this many standard deviations.
    private const double BeyondChance = 3;

    // How many cycles must share the damage for it to be a level, and not a chance peak: to say so, and to follow it.
    private const double CyclesToTell = 10;
    private const double CyclesToFollow = 32;

    // A regime this long is not taken for part of a pattern, and is forgotten when it ends. Older load fades by halves.
    private const double LongestPatternBlock = 200_000;
    private const double Memory = 4_000_000;

    private RegimeHistory _history = new();
    private SignalSegment _past = new();
    private SignalSegment _present = new();

    // The epochs since the sum last left 0: the start of a new regime if it reaches the alarm. The first straddles the change.
    private SignalSegment _firstCandidate = new();
    private SignalSegment _candidate = new();
    private double _sum;

    public static Regimes Read(BinaryReader reader, int bins) => new()
    {
        _past = SignalSegment.Read(reader, bins),
        _present = SignalSegment.Read(reader, bins),
        _firstCandidate = SignalSegment.Read(reader, bins),
        _candidate = SignalSegment.Read(reader, bins),
        _sum = reader.ReadNumber(double.MinValue),
        _history = RegimeHistory.Read(reader),
    };

    public void Write(BinaryWriter writer, int bins)
    {
        foreach (var summary in (ReadOnlySpan<SignalSegment>)[_past, _present, _firstCandidate, _candidate])
        {
            summary.Write(writer, bins);
        }

        writer.Write(_sum);
        _history.Write(writer);
    }

    /// <summary>Takes over the sums of a finished epoch, leaving it empty.</summary>
    public void Add(SignalSegment epoch)
    {
        var step = _present.Epochs == 0 ? 0 : (epoch.LogRate - _present.LogRate) / _present.Deviation;
        var carried = Math.Abs(_sum) + (Math.Sign(_sum) * step) - Allowance;
        if (_sum != 0 && carried > 0)
        {
            _sum = Math.Sign(_sum) * carried;
            epoch.MoveInto(_candidate);
        }
        else
        {
            RejectChange();
            _sum = Math.Sign(step) * Math.Max(0, Math.Abs(step) - Allowance);
            epoch.MoveInto(_sum == 0 ? _present : _firstCandidate);
        }

        if (Math.Abs(_sum) > Alarm && _candidate.Epochs > 0)
        {
            BeginRegime();
        }

        if (_past.Cycles + _present.Cycles > Memory)
        {
            _past.Halve();
            _present.Halve();
        }
    }

    /// <summary>The window ends in the unfinished epoch.</summary>
    public LoadWindow RecentWindow(SignalSegment openEpoch)
    {
        var latest = new SignalSegment().Add(_firstCandidate).Add(_candidate).Add(openEpoch);
        var window = new SignalSegment().Add(_present).Add(latest);
        latest = openEpoch.EffectiveCycles >= CyclesToFollow && !(openEpoch.LogRate < latest.LogRate) ? openEpoch : latest;
        var accustomed = Math.Max(_present.LogRate, _history.SeverestSwing(_present));
        if (latest.EffectiveCycles >= CyclesToFollow && latest.LogRate > accustomed + Jump)
        {
            return new(latest, IsWhole: false, FollowsChange: true, 1);
        }

        var isWhole = _history.IsEmpty || (_past.Cycles > 0 && (_history.IsPatternWith(_present) || _history.IsSwing(_present, _past)));
        var whole = new SignalSegment().Add(window).Add(_past);
        window = isWhole ? whole : window;
        var followsChange = Math.Abs(window.LogRate - whole.LogRate) > NotableChange && whole.DeviationsOf(window) > BeyondChance;
        latest = latest.EffectiveCycles >= CyclesToTell ? latest : _present;
        return new(window, isWhole, followsChange, latest.Cycles > 0 ? Math.Exp(latest.LogRate - window.LogRate) : 1);
    }

    private void RejectChange()
    {
        if (_sum != 0)
        {
            _firstCandidate.MoveInto(_present);
            _candidate.MoveInto(_present);
        }
    }

    private void BeginRegime()
    {
        _history.Add(_present);

        // A first candidate epoch that is harsher than both its neighbours held a short block of its own.
        if (_firstCandidate.LogRate > Math.Max(_present.LogRate, _candidate.LogRate) + NotableChange)
        {
            _history.Add(_firstCandidate);
        }

        var forgets = _present.Cycles > LongestPatternBlock;
        _present.MoveInto(_past);
        _firstCandidate.MoveInto(_past);
        if (forgets)
        {
            _past.Clear();
        }

        _candidate.MoveInto(_present);
        _sum = 0;
    }
}
