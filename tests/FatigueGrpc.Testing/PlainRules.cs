namespace FatigueGrpc.Testing;

/// <summary>Four damage rules, as their formulas are written. None of them declares a failure.</summary>
public sealed class PlainRules(double residualStrengthExponent = 1)
{
    private const double N0 = PlainLevels.StaticCycles;

    private double _undamagedCycles;
    private double _lastLife = 1;

    public double IsoDamage { get; private set; }

    public double Miner { get; private set; }

    public double ResidualStrength { get; private set; }

    /// <summary>r at the last level.</summary>
    public double MansonHalford { get; private set; }

    public double MansonHalfordAt(double life) => Math.Pow(MansonHalford, Math.Pow(_lastLife / life, 0.4));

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
            (MansonHalford, _lastLife) = (MansonHalfordAt(level.Life) + (cycles / level.Life), level.Life);
        }
    }
}
