namespace FatigueGrpc.Core.Damage.Status;

/// <summary>
/// Places cycles in a signal, whose cycles and damage need not be spread evenly over its time. The rules' failures give exact samples,
/// and anything else is interpolated between them and the ends of the signal.
/// </summary>
/// <param name="soFar">A load that is all signal.</param>
/// <param name="samplesBefore">For a repeated load: the samples before its first pass.</param>
/// <param name="samplesPerPass">The samples of the record that is, or is assumed to be, repeated.</param>
internal sealed class RecordClock(LoadSoFar soFar, long samplesBefore, long samplesPerPass)
{
    private readonly (double Cycles, double Samples) _end = (soFar.Cycles, soFar.State.Samples);
    private readonly double? _rate = soFar.Setup.Signal.SampleRate;

    /// <summary>The samples from the end of the signal so far to this one.</summary>
    public double SamplesAfterEnd(double sample) => Math.Max(0, sample - _end.Samples);

    /// <summary>Null for a cycle beyond the signal so far at which no rule fails.</summary>
    public double? SampleAt(double cycles, IEnumerable<Failure?> failures)
    {
        List<(double Cycles, double Samples)> points =
        [
            .. from failure in failures
               where failure?.Sample is not null
               select (failure.Cycle, failure.Sample!.Value + (samplesBefore + (failure.CompletedPasses * samplesPerPass) ?? 0)),
        ];
        if (points.FindAll(point => point.Cycles == cycles) is [_, ..] exact)
        {
            return exact.Min(point => point.Samples);
        }

        if (!(cycles > 0 && cycles <= _end.Cycles))
        {
            return null;
        }

        points.AddRange([(0, 0), _end]);
        var (from, to) = (points.Where(point => point.Cycles < cycles).Max(), points.Where(point => point.Cycles >= cycles).Min());
        return from.Samples + ((to.Samples - from.Samples) * (cycles - from.Cycles) / (to.Cycles - from.Cycles));
    }

    /// <summary>The span with the time and the passes of so many samples.</summary>
    public LifeSpan Timed(LifeSpan span, double samples) =>
        span with { Seconds = samples / _rate, Passes = span.Passes is null ? null : samples / samplesPerPass };
}
