using System.Numerics;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Rules;

/// <summary>
/// Kim's rule: D = Df·d^n, with Df = 1 − s and d = ln(N/N0)/ln(Nf/N0); only D passes from level to level. Its progress is ln D.
/// Until the cycles pass N0 there is no damage, and they are carried instead.
/// </summary>
internal sealed class IsoDamageRule(double staticCycles) : DamageRule
{
    private const int LongestRun = 128;
    private const double LogBound = 600;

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

    /// <summary>A run of cycles takes one evaluation of their rates. The cycle that would change those too much goes by itself.</summary>
    public override void Apply(ref RuleState state, LevelBatch levels)
    {
        Span<double> rates = stackalloc double[LongestRun + Vector<double>.Count];
        Span<double> decays = stackalloc double[LongestRun + Vector<double>.Count];
        for (var (start, run) = (0, LongestRun); start < levels.Length;)
        {
            var (length, applied) = (Math.Min(run, levels.Length - start), 0);
            if (!double.IsNegativeInfinity(state.Progress))
            {
                Evaluate(state.Progress, levels, start, length, rates, decays);
                applied = ApplyRun(ref state, rates[..length], decays, levels.Extrapolated.AsSpan(start));
            }

            if (applied < length)
            {
                ApplyOneByOne(ref state, levels, start + applied, start + ++applied);
            }

            (start, run) = (start + applied, Math.Min(LongestRun, 2 * applied));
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

    /// <summary>Corrects each cycle's rise, to first order, for the damage that the run has done. Returns how many it could take.</summary>
    private int ApplyRun(ref RuleState state, ReadOnlySpan<double> rates, ReadOnlySpan<double> decays, ReadOnlySpan<double> extrapolated)
    {
        var (i, rise, uncorrected, extrapolatedRise) = (0, 0.0, 0.0, 0.0);
        for (; i < rates.Length && (uncorrected + rates[i]) * decays[i] <= MaxDrift; i++)
        {
            var (rate, loss) = (rates[i], rates[i] * decays[i]);
            rise = double.MultiplyAddEstimate(rise, 1 - loss, rate * double.MultiplyAddEstimate(loss, -0.5, 1));
            uncorrected += rate;
            extrapolatedRise = double.MultiplyAddEstimate(rate, extrapolated[i], extrapolatedRise);
        }

        state.Advance(rise);
        Attribute(ref state, rise, extrapolatedRise / uncorrected);
        return i;
    }

    /// <summary>For each cycle, d(ln D) = n·c/(Ne·ln(Ne/N0)), and how fast that falls as ln D rises.</summary>
    private void Evaluate(double logDamage, LevelBatch levels, int start, int length, Span<double> rates, Span<double> decays)
    {
        var (one, bound, logStatic) = (Vector<double>.One, Vector.Create(LogBound), Vector.Create(_logStaticCycles));

        // Two short loops keep more cycles in flight than one long one. Between them the rates hold ln(Ne/N0).
        for (var i = 0; i < length; i += Vector<double>.Count)
        {
            var logShare = Vector.Create(logDamage) - LogMath.Log(one - new Vector<double>(levels.StressShare, start + i));
            var perExponent = one / new Vector<double>(levels.DamageExponent, start + i);
            var span = Vector.MaxNative(new Vector<double>(levels.LogLife, start + i) - logStatic, Vector.Create(LeastSpan));
            var logEntry = span * LogMath.Exp(Vector.ClampNative(logShare * perExponent, -bound, bound));
            Vector.MinNative(logEntry, bound).CopyTo(rates[i..]);
            ((logEntry + one) * perExponent).CopyTo(decays[i..]);
        }

        for (var i = 0; i < length; i += Vector<double>.Count)
        {
            var logEntry = new Vector<double>(rates[i..]);
            var harmful = Vector.GreaterThan<double>(new Vector<double>(levels.LifeShare, start + i), Vector<double>.Zero);
            var perEntry = new Vector<double>(levels.Count, start + i) * LogMath.Exp(-logEntry - logStatic);
            (harmful & (new Vector<double>(levels.DamageExponent, start + i) / logEntry * perEntry)).CopyTo(rates[i..]);
            (harmful & new Vector<double>(decays[i..])).CopyTo(decays[i..]);
        }
    }

    /// <summary>ln(Ne/N0).</summary>
    private double LogEntry(in RuleState state, in Level level) =>
        SpanOf(level) * Math.Exp((state.Progress - ProgressAtFailure(level.StressShare)) / level.DamageExponent);

    private double ProgressAt(double logEntry, in Level level) =>
        ProgressAtFailure(level.StressShare) + (level.DamageExponent * Math.Log(logEntry / SpanOf(level)));

    private double SpanOf(in Level level) => Math.Max(level.LogLife - _logStaticCycles, LeastSpan);
}
