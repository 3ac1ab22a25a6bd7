namespace FatigueGrpc.Files.Signals.Time;

/// <summary>A signal's times. The first give the sample rate; all are watched for gaps and for steps backwards.</summary>
internal sealed class SampleClock
{
    /// <summary>How many times the rate is taken from.</summary>
    public const int FirstTimes = 256;

    // Among uneven times, a step of so many usual ones is a gap.
    private const double LongPause = 100;

    private readonly string _source;
    private readonly string _label;
    private readonly Action<string> _note;
    private readonly double? _step;
    private readonly double _tick;
    private readonly bool _standsStill;
    private readonly ClockReading _start;
    private double _origin;
    private double _first = double.NaN;
    private double _last;
    private long _lastIndex;
    private bool _hasGap;
    private bool _runsBackwards;

    public SampleClock(double[] firstSeconds, string? date, string source, string label, Action<string> note)
    {
        (_source, _label, _note) = (source, label, note);
        (RateHz, _origin) = (SampleRate.Of(firstSeconds), firstSeconds.FirstOrDefault());
        var steps = firstSeconds.Zip(firstSeconds.Skip(1), (before, after) => after - before).Where(step => step > 0).Order().ToList();
        _tick = steps.Count > 0 ? steps[(steps.Count - 1) / 2] : 0;

        // Peaks and valleys come at uneven times, and have no usual step to measure a gap by.
        var isMostlyEven = 5 * steps.Count(step => Math.Abs(step - _tick) <= 0.1 * _tick) > 3 * (firstSeconds.Length - 1);
        _step = 1 / RateHz ?? (isMostlyEven && steps.Count > 1 ? _tick : null);
        _start = new(date, _origin, _origin, _step, _tick);
        _standsStill = 2 * steps.Count < firstSeconds.Length - 1;
    }

    /// <summary>Null if the first times are not evenly spaced.</summary>
    public double? RateHz { get; }

    /// <summary>The times so far, if the first ones are finite. It may be asked for on another thread.</summary>
    public ClockReading? Reading => double.IsFinite(_start.First + _tick + _origin) ? _start with { Origin = _origin } : null;

    /// <summary>From the first time to the last one seen; null if time has run backwards.</summary>
    public double? ElapsedSeconds => _runsBackwards || double.IsNaN(_first) ? null : _last - _first;

    /// <summary>The time between samples. The rate has six digits, so the whole record's step is taken where the two agree.</summary>
    public double? StepSeconds => ElapsedSeconds / _lastIndex is { } mean && Math.Abs((mean * RateHz ?? 0) - 1) < 1e-5 ? mean : 1 / RateHz;

    /// <summary>Takes the time of a sample. Samples may be left out in between.</summary>
    public void Observe(long index, double seconds)
    {
        if (!double.IsFinite(seconds) || (seconds == _last && !double.IsNaN(_first)))
        {
            return;
        }

        if (double.IsNaN(_first))
        {
            _first = seconds;
        }
        else if (seconds < _last && !_runsBackwards)
        {
            _runsBackwards = true;
            _note($"Warning: {_source}: {_label} runs backwards by {_last - seconds:G6} s {Place(index)}. "
                + "The samples are counted in the order of the file. If it is not sorted by time, sort it; "
                + "if it is a table of several records or channels, choose one with --where or --rows.");
        }
        else if (!_hasGap && seconds - _last - ((index - _lastIndex) * _step) is { } missing && missing > Tolerance(seconds))
        {
            _hasGap = true;
            _note($"Warning: {_source}: {_label} has a gap of {missing:G4} s {Place(index)}, and there may be more. "
                + "Load during a gap is not counted, and the duration leaves the gap out if the file has a sample rate.");
        }
        else if (!_hasGap && _step is null && _tick > 0 && seconds - _last > LongPause * _tick * (index - _lastIndex))
        {
            _hasGap = true;
            _note($"Warning: {_source}: {_label} has a gap of {seconds - _last:G4} s {Place(index)}, and there may be more. "
                + "The duration includes the gaps, but load during them is not counted. If the load went on, the life is too long.");
        }

        (_last, _lastIndex, _origin) = (seconds, index, seconds - (index * (_step ?? 0)));
    }

    public void End()
    {
        if (!_hasGap && ElapsedSeconds is > 0 and var elapsed && _lastIndex > FirstTimes && _lastIndex / elapsed is var mean
            && RateHz is { } rate && Math.Abs(mean - rate) > 0.02 * rate)
        {
            _note($"Warning: {_source}: {_label} begins at {rate:G6} samples a second, but the mean of the file is {mean:G4}. "
                + "Durations use the first rate. Give --sample-rate to use another.");
        }

        if (_standsStill && RateHz is null && ElapsedSeconds is > 0 and var span && span < 100 * Math.Max(_tick, Math.Min(span, 1)))
        {
            _note($"Warning: {_source}: {_label} is the same for many samples in a row, so the duration of {span:G4} s is only "
                + "roughly known. Give --sample-rate.");
        }
    }

    // Times are often written with six digits, so their rounding grows with them.
    private double Tolerance(double seconds) => (1.5 * Math.Max(_step ?? 0, _tick)) + (1e-5 * Math.Abs(seconds - _first));

    private string Place(long index) =>
        index - _lastIndex > 1 ? $"between samples {_lastIndex} and {index} (counted from 0)" : $"at sample {index} (counted from 0)";
}
