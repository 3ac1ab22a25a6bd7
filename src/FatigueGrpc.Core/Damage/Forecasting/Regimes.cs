namespace FatigueGrpc.Core.Damage.Forecasting;

/// <summary>
/// Divides a signal, epoch by epoch, into regimes of steady damage rate, by a cumulative-sum test. "Lately" is the present regime
/// if it is new, as after an operator's change; if the load has been through the like before, it is a pattern, and "lately" is all of it.
/// </summary>
internal sealed class Regimes
{
    // In standard deviations of an epoch's log rate: the drift that is let pass, and the sum beyond it that ends a regime.
    private const double Allowance = 0.5;
    private const double Alarm = 6;

    // Large cycles come in clumps, which doubles the deviation that independent ones would give.
    private const double Clumping = 2;
    private const double LeastDeviation = 0.004;

    // Below this deviation a regime is one level, such as an operator sets.
    private const double SteadyDeviation = 0.01;
    private const double LongestSwing = 10_000;
    private const double HarshestSwing = 1.5;

    // A regime this long is not taken for part of a pattern, and is forgotten when it ends. Older load fades by halves.
    private const double LongestPatternBlock = 200_000;
    private const double Memory = 4_000_000;
    private const int MaxEnded = 32;

    private readonly List<(double LogRate, double Cycles)> _ended = [];
    private LoadSummary _past = new();
    private LoadSummary _present = new();

    // The epochs since the sum last left 0: the start of a new regime if it reaches the alarm. The first straddles the change.
    private LoadSummary _firstSuspect = new();
    private LoadSummary _suspect = new();
    private double _sum;

    /// <summary>The cycles before the present regime that are still remembered.</summary>
    public double PastCycles => _past.Cycles;

    public static Regimes Read(BinaryReader reader, int bins)
    {
        var regimes = new Regimes
        {
            _past = LoadSummary.Read(reader, bins),
            _present = LoadSummary.Read(reader, bins),
            _firstSuspect = LoadSummary.Read(reader, bins),
            _suspect = LoadSummary.Read(reader, bins),
            _sum = reader.ReadNumber(double.MinValue),
        };
        for (var count = reader.ReadCount(MaxEnded); count > 0; count--)
        {
            regimes._ended.Add((reader.ReadNumber(double.MinValue), reader.ReadNumber(0)));
        }

        return regimes;
    }

    public void Write(BinaryWriter writer, int bins)
    {
        foreach (var summary in (ReadOnlySpan<LoadSummary>)[_past, _present, _firstSuspect, _suspect])
        {
            summary.Write(writer, bins);
        }

        writer.Write(_sum);
        writer.Write7BitEncodedInt(_ended.Count);
        foreach (var (logRate, cycles) in _ended)
        {
            writer.Write(logRate);
            writer.Write(cycles);
        }
    }

    /// <summary>Takes over the sums of a finished epoch, leaving it empty.</summary>
    public void Add(LoadSummary epoch)
    {
        var step = _present.Epochs == 0 ? 0 : DeviationsOf(epoch);
        var carried = Math.Abs(_sum) + (Math.Sign(_sum) * step) - Allowance;
        if (_sum != 0 && carried > 0)
        {
            _sum = Math.Sign(_sum) * carried;
            epoch.MoveInto(_suspect);
        }
        else
        {
            AcquitSuspects();
            _sum = Math.Sign(step) * Math.Max(0, Math.Abs(step) - Allowance);
            epoch.MoveInto(_sum == 0 ? _present : _firstSuspect);
        }

        if (Math.Abs(_sum) > Alarm && _suspect.Epochs > 0)
        {
            BeginRegime();
        }

        if (_past.Cycles + _present.Cycles > Memory)
        {
            _past.Halve();
            _present.Halve();
        }
    }

    /// <summary>The stretch that the forecast takes to go on, ending in the unfinished epoch, and whether that is the whole signal.</summary>
    public (LoadSummary Window, bool IsWhole) Lately(LoadSummary openEpoch)
    {
        var window = new LoadSummary().Add(_present).Add(_firstSuspect).Add(_suspect).Add(openEpoch);
        var isWhole = _ended.Count == 0 || (_past.Cycles > 0 && (HasBeenBefore() || IsSwing()));
        return (isWhole ? window.Add(_past) : window, isWhole);
    }

    private static double DeviationOf(LoadSummary summary) => (Clumping * Math.Sqrt(summary.ChanceVariance / summary.Epochs)) + LeastDeviation;

    private static bool AreAlike((double LogRate, double Cycles) ended, LoadSummary regime)
    {
        var epochs = regime.Epochs * Math.Min(1, ended.Cycles / regime.Cycles);
        return Math.Abs(ended.LogRate - regime.LogRate) < 0.02 + (2 * DeviationOf(regime) / Math.Sqrt(Math.Max(1, epochs)));
    }

    private bool HasBeenBefore() => _ended.Exists(ended => AreAlike(ended, _present) && (2 * ended.Cycles) + 512 >= _present.Cycles);

    /// <summary>Short, uneven regimes are the swings of one load, cut at random. A far harsher one is believed at once, for safety.</summary>
    private bool IsSwing() =>
        (_present.Epochs < 2 || DeviationOf(_present) > SteadyDeviation)
        && _present.Cycles <= LongestSwing
        && _ended.TrueForAll(ended => ended.Cycles <= LongestSwing)
        && _present.LogRate < _past.LogRate + HarshestSwing;

    private double DeviationsOf(LoadSummary epoch) => (epoch.LogRate - _present.LogRate) / DeviationOf(_present);

    private void AcquitSuspects()
    {
        if (_sum != 0)
        {
            _firstSuspect.MoveInto(_present);
            _suspect.MoveInto(_present);
        }
    }

    private void BeginRegime()
    {
        var longest = _ended.Where(ended => AreAlike(ended, _present)).Select(ended => ended.Cycles).Append(_present.Cycles).Max();
        _ended.RemoveAll(ended => AreAlike(ended, _present));
        if (_ended.Count == MaxEnded)
        {
            _ended.RemoveAt(0);
        }

        _ended.Add((_present.LogRate, longest));
        var forgets = _present.Cycles > LongestPatternBlock;
        _present.MoveInto(_past);
        _firstSuspect.MoveInto(_past);
        if (forgets)
        {
            _past.Clear();
        }

        _suspect.MoveInto(_present);
        _sum = 0;
    }
}
