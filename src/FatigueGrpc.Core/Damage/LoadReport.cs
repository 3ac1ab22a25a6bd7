using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage;

/// <summary>One stage under one rule. Lives are +∞ where unlimited.</summary>
/// <param name="Level">What the material makes of the stage's cycle.</param>
/// <param name="CyclesToFailure">The life at this level of a part as the rule starts it; 0 at or above the strength.</param>
/// <param name="EntryCycles">
/// Ne, the cycles at this level that would have done the damage so far; null where there is no such number.
/// </param>
/// <param name="Damage">The damage when the stage ends or fails.</param>
/// <param name="RemainingCycles">Cycles left at this level when the stage ends.</param>
public readonly record struct StageOutcome(Level Level, double CyclesToFailure, double? EntryCycles, double Damage, double RemainingCycles)
{
    /// <summary>The share of the life used when the stage ends, measured at its level; null where that level does no damage.</summary>
    public double? LifeUsed { get; internal init; }
}

/// <summary>A rule's damage at one moment of a repeated load.</summary>
/// <param name="CyclesApplied">Cycles from the start of the whole load.</param>
/// <param name="Damage">The damage then.</param>
/// <param name="ResidualTensileStrength">In MPa, for rules with a residual strength.</param>
/// <param name="ResidualCompressiveStrength">The same in compression, as a magnitude.</param>
public readonly record struct TracePoint(
    double CyclesApplied, double Damage, double? ResidualTensileStrength, double? ResidualCompressiveStrength)
{
    /// <summary>The share of the life used then; null where the load never fails the part.</summary>
    public double? LifeUsed { get; internal init; }
}

/// <summary>Collects the detail of a load as it is applied. A tracker keeps none of it, so that its memory does not grow.</summary>
/// <param name="includeStages">Collect each stage's outcome.</param>
/// <param name="includeTrace">Collect the course of the damage under a repeated load.</param>
public sealed class LoadReport(bool includeStages = true, bool includeTrace = false)
{
    private const int MaxTracePoints = 500;

    private readonly Dictionary<Rule, List<StageOutcome>> _stages = [];
    private readonly Dictionary<Rule, List<TracePoint>> _traces = [];

    internal bool IncludesStages => includeStages;

    internal bool IncludesTrace => includeTrace;

    /// <summary>The stages in order, up to the one that failed. For a repeated load, those of the first pass.</summary>
    public IReadOnlyList<StageOutcome> StagesOf(Rule rule) => _stages.GetValueOrDefault(rule) ?? [];

    /// <summary>At most 500 points, from the start of a repeated load to the rule's failure.</summary>
    public IReadOnlyList<TracePoint> TraceOf(Rule rule) => _traces.GetValueOrDefault(rule) ?? [];

    internal void Add(Rule rule, in StageOutcome outcome) => ListOf(_stages, rule).Add(outcome);

    internal void Add(Rule rule, TracePoint point)
    {
        if (!includeTrace)
        {
            return;
        }

        var trace = ListOf(_traces, rule);
        if (trace.Count == MaxTracePoints)
        {
            var index = 0;
            trace.RemoveAll(_ => index++ % 2 == 1);
        }

        trace.Add(point);
    }

    /// <summary>Gives each point of a trace its life used, once the life of this part and that of a new one are known.</summary>
    internal void CompleteTrace(Rule rule, double life, double newPartLife)
    {
        if (_traces.TryGetValue(rule, out var trace) && double.IsFinite(life + newPartLife))
        {
            _traces[rule] = trace.ConvertAll(point => point with
            {
                LifeUsed = point.CyclesApplied >= life ? 1 : Math.Clamp(1 - ((life - point.CyclesApplied) / newPartLife), 0, 1),
            });
        }
    }

    private static List<T> ListOf<T>(Dictionary<Rule, List<T>> lists, Rule rule) =>
        lists.TryGetValue(rule, out var list) ? list : lists[rule] = [];
}
