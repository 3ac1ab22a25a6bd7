using FatigueGrpc.Core.Damage.Estimation;
using FatigueGrpc.Core.Damage.Pipeline;
using FatigueGrpc.Core.Materials;

namespace FatigueGrpc.Core.Damage.Spectra;

/// <summary>A load without an order, with its lives looked up. Miner's rule takes it as one stage at its equivalent level.</summary>
internal sealed class SpectrumLevels
{
    /// <exception cref="InvalidInputException">A rule needs the order of the cycles, or the material cannot give their lives.</exception>
    public SpectrumLevels(LoadSpectrum spectrum, double? seconds, PredictionSetup setup, CancellationToken cancellation)
    {
        if (Array.Find(setup.Rules, rule => rule.Kind != Rule.Miner) is { } rule)
        {
            throw new InvalidInputException(
                string.Empty, $"These cycles have no order, and {rule.Name} depends on the order. Ask for Miner's rule alone.");
        }

        var levels = spectrum.LevelsIn(setup, cancellation);
        var (cycles, profile, extrapolated, overloads) = (0.0, default(LoadProfile), 0.0, 0.0);
        foreach (var (level, count) in levels)
        {
            var damage = level.MinerSumOf(count);
            cycles += count;
            profile += damage * LoadProfile.Of(level.Cycle, Math.Clamp(level.LogLife, 0, Level.LogUnlimited), level.ScatterLog10);
            extrapolated += level.Extrapolated ? damage : 0;
            overloads += level is { Overload: true, IsStatistical: true } ? damage : 0;
        }

        var times = spectrum.CyclesPerSecond is null ? 1 : seconds ?? 0;
        (Kind, Cycles) = (spectrum.Kind, times * cycles);
        Levels = times > 0 ? levels.ConvertAll(each => (each.Level, times * each.Cycles)) : [];
        SecondsPerCycle = spectrum.CyclesPerSecond is null ? seconds / cycles : 1 / cycles;
        (ExtrapolatedShare, OverloadShare) = profile.Weight > 0 ? (extrapolated / profile.Weight, overloads / profile.Weight) : (0, 0);
        Equivalent = levels.Find(each => each.Level is { Overload: true, IsStatistical: false }) is { Cycles: > 0 } overload
            ? overload.Level
            : EquivalentOf(profile, cycles);
    }

    public SpectrumKinds Kind { get; }

    public List<(Level Level, double Cycles)> Levels { get; }

    public double Cycles { get; }

    public double? SecondsPerCycle { get; }

    /// <summary>A level with the same damage in each cycle; for a histogram that reaches the strength, that overload.</summary>
    public Level Equivalent { get; }

    public double ExtrapolatedShare { get; }

    /// <summary>The share of the damage that comes from a distribution's chance of reaching the static strength.</summary>
    public double OverloadShare { get; }

    private static Level EquivalentOf(LoadProfile profile, double cycles) => Level.Equivalent(
        profile.Weight > 0 ? Cycle.Unchecked(profile.Max / profile.Weight, profile.Min / profile.Weight) : default,
        Math.Log(cycles / profile.Weight),
        profile.MeanScatter);
}
