using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>
/// Kim's rule: D = Df·d^n, with Df = 1 − s and d = ln(N/N0)/ln(Nf/N0); only D passes from level to level. Its progress is ln D.
/// Until the cycles pass N0 there is no damage, and they are carried instead.
/// </summary>
internal sealed class IsoDamageRule(double staticCycles) : DamageRule
{
    private const int Run = 64;

    // How far the rate may fall, as a share of itself, before it is computed afresh. The step's error is half its square.
    private const double MaxDrift = 1e-3;

    // ln(Nf/N0) can round to 0 just below the strength.
    private const double LeastSpan = 1e-12;

    private readonly double _logStaticCycles = Math.Log(staticCycles);

    public override Rule Kind => Rule.IsoDamage;

    public override string Name => "the iso-damage rule";

    public override RuleState Start => new(double.NegativeInfinity);

    public override bool HasResidualStrength => true;

    public override double Damage(in RuleState state) => Math.Exp(state.Progress);

    public override double ProgressAtFailure(double stressShare) => Math.Log(1 - stressShare);

    public override double ShareOfDamage(in RuleState state, double rise) => -LogMath.ExpM1(-rise);

    public override double EntryCycles(in RuleState state, in Level level) =>
        double.IsNegativeInfinity(state.Progress) ? state.Carried : staticCycles * Math.Exp(LogEntry(state, level));

    /// <summary>Early in life a few cycles change the rate, and they go one by one. Later a whole run takes one evaluation.</summary>
    public override void Apply(ref RuleState state, LevelBatch levels)
    {
        Span<double> rates = stackalloc double[Run];
        Span<double> decays = stackalloc double[Run];
        for (var start = 0; start < levels.Length; start += Run)
        {
            var length = Math.Min(Run, levels.Length - start);
            if (!TryApplyRun(ref state, levels, start, rates[..length], decays[..length], Evaluate(state.Progress, levels, start, length, rates, decays)))
            {
                ApplyOneByOne(ref state, levels, start, start + length);
            }
        }
    }

    protected override void Step(ref RuleState state, in Level level, double cycles)
    {
        if (double.IsNegativeInfinity(state.Progress))
        {
            state.Carried += cycles;
            state.MoveTo(ProgressAt(Math.Max(0, Math.Log(state.Carried / staticCycles)), level));
            return;
        }

        var logEntry = LogEntry(state, level);
        var added = LogMath.Log1P(cycles / (staticCycles * Math.Exp(logEntry)));
        if (added <= logEntry)
        {
            state.Advance(added == 0 ? 0 : level.DamageExponent * LogMath.Log1P(added / logEntry));
        }
        else
        {
            state.MoveTo(ProgressAt(logEntry + added, level));
        }
    }

    /// <summary>Steps through a run with each cycle's rise corrected, to first order, for the damage that the run itself has done.</summary>
    private bool TryApplyRun(ref RuleState state, LevelBatch levels, int start, Span<double> rates, Span<double> decays, double steepestDecay)
    {
        var extrapolated = levels.Extrapolated.AsSpan(start, rates.Length);
        var (rise, extrapolatedRise) = (0.0, 0.0);
        for (var i = 0; i < rates.Length; i++)
        {
            var loss = rates[i] * decays[i];
            rise = double.MultiplyAddEstimate(rise, 1 - loss, rates[i] * (1 - (loss / 2)));
            extrapolatedRise = double.MultiplyAddEstimate(rates[i], extrapolated[i], extrapolatedRise);
        }

        var uncorrected = System.Numerics.Tensors.TensorPrimitives.Sum<double>(rates);
        if (!(uncorrected * steepestDecay <= MaxDrift))
        {
            return false;
        }

        state.Advance(rise);
        Attribute(ref state, rise, extrapolatedRise / uncorrected);
        return true;
    }

    /// <summary>For each cycle, d(ln D) = n·c/(Ne·ln(Ne/N0)), and how fast that falls as ln D rises. Returns the fastest fall.</summary>
    private double Evaluate(double logDamage, LevelBatch levels, int start, int length, Span<double> rates, Span<double> decays)
    {
        if (double.IsNegativeInfinity(logDamage))
        {
            return double.NaN;
        }

        var (one, steepest) = (Vector<double>.One, Vector<double>.Zero);
        for (var i = 0; i < length; i += Vector<double>.Count)
        {
            var exponent = new Vector<double>(levels.DamageExponent, start + i);
            var perExponent = one / exponent;
            var span = Vector.MaxNative(new Vector<double>(levels.LogLife, start + i) - Vector.Create(_logStaticCycles), Vector.Create(LeastSpan));
            var logCapacity = Vector.Log(one - new Vector<double>(levels.StressShare, start + i));
            var logEntry = span * Vector.Exp((Vector.Create(logDamage) - logCapacity) * perExponent);
            var harmful = Vector.GreaterThan<double>(new Vector<double>(levels.LifeShare, start + i), Vector<double>.Zero);
            var perEntry = new Vector<double>(levels.Count, start + i) * Vector.Exp(-logEntry - Vector.Create(_logStaticCycles));
            var decay = harmful & ((logEntry + one) * perExponent);
            (harmful & (exponent * perEntry / logEntry)).CopyTo(rates[i..]);
            decay.CopyTo(decays[i..]);
            steepest = Vector.MaxNative(steepest, decay);
        }

        Span<double> lanes = stackalloc double[Vector<double>.Count];
        steepest.CopyTo(lanes);
        return System.Numerics.Tensors.TensorPrimitives.Max<double>(lanes);
    }

    /// <summary>ln(Ne/N0).</summary>
    private double LogEntry(in RuleState state, in Level level) =>
        SpanOf(level) * Math.Exp((state.Progress - ProgressAtFailure(level.StressShare)) / level.DamageExponent);

    private double ProgressAt(double logEntry, in Level level) =>
        ProgressAtFailure(level.StressShare) + (level.DamageExponent * Math.Log(logEntry / SpanOf(level)));

    private double SpanOf(in Level level) => Math.Max(level.LogLife - _logStaticCycles, LeastSpan);
}
