namespace FatigueGrpc.Testing;

/// <summary>Four damage rules, as their formulas are written. None of them declares a failure.</summary>
public sealed class PlainRules(double residualStrengthExponent = 1)
{
    private const double N0 = PlainLevels.StaticCycles;

    private double _undamagedCycles;
    private double _lastLife = 1;
    private double _shortestLife = double.MaxValue;

    // r itself would lose its digits at the level of a ripple, where it is next to 1.
    private double _logCycleRatio = double.NegativeInfinity;

    public double IsoDamage { get; private set; }

    public double Miner { get; private set; }

    public double ResidualStrength { get; private set; }

    /// <summary>r at the last level.</summary>
    public double MansonHalford => Math.Exp(_logCycleRatio);

    public double MansonHalfordAtShortestLife => Math.Exp(LogCycleRatioAt(_shortestLife));

    public double IsoEntry(PlainLevel level) =>
        IsoDamage == 0 ? _undamagedCycles : N0 * Math.Pow(level.Life / N0, Math.Pow(IsoDamage / level.Capacity, 1 / level.Exponent));

    public void ApplyIsoDamageAndMiner(PlainLevel level, double cycles)
    {
        if (level.Life <= 1e30)
        {
            _undamagedCycles = IsoEntry(level) + cycles;
            IsoDamage = level.Capacity * Math.Pow(Math.Max(0, Math.Log(_undamagedCycles / N0)) / Math.Log(level.Life / N0), level.Exponent);
            Miner += cycles / level.Life;
        }
    }

    public void Apply(PlainLevel level, double cycles)
    {
        ApplyIsoDamageAndMiner(level, cycles);
        if (level.Life <= 1e30)
        {
            var entry = level.Life * Math.Pow(ResidualStrength / level.Capacity, 1 / residualStrengthExponent);
            ResidualStrength = level.Capacity * Math.Pow((entry + cycles) / level.Life, residualStrengthExponent);
            var (before, added) = (LogCycleRatioAt(level.Life), cycles / level.Life);
            _logCycleRatio = added < 1e-8 * Math.Exp(before) ? before + (added / Math.Exp(before)) : Math.Log(Math.Exp(before) + added);
            (_lastLife, _shortestLife) = (level.Life, Math.Min(_shortestLife, level.Life));
        }
    }

    private double LogCycleRatioAt(double life) => _logCycleRatio * Math.Pow(_lastLife / life, 0.4);
}
