using FatigueGrpc.Core.Damage;

namespace FatigueGrpc.Server.Tracking;

/// <summary>Under a nonlinear rule, a signal's life used needs a forecast, which costs many times as much as a short message.</summary>
internal sealed class LifeUsedCache(LifeTracker tracker)
{
    private const double NotableDamage = 0.001;

    private (long Samples, long Stages, int FailedRules) _computedAt = (-1, -1, -1);
    private IReadOnlyList<double> _damages = [];
    private double _value;

    /// <summary>For alarms and the history.</summary>
    public double Exact()
    {
        var now = (tracker.SamplesApplied, tracker.StagesApplied, tracker.FailedRules);
        if (now != _computedAt)
        {
            (_computedAt, _damages, _value) = (now, tracker.Damages(), tracker.LifeUsed());
        }

        return _value;
    }

    /// <summary>For ordering lists: the last exact value, if only samples have come since, and they did little damage.</summary>
    public double Recent() =>
        (tracker.StagesApplied, tracker.FailedRules) == (_computedAt.Stages, _computedAt.FailedRules)
        && (tracker.SamplesApplied == _computedAt.Samples
            || tracker.Damages().Zip(_damages).All(damage => Math.Abs(damage.First - damage.Second) < NotableDamage))
            ? _value
            : Exact();
}
