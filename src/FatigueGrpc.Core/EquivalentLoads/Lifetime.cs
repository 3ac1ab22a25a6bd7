namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>The contribution of one load case to a <see cref="Lifetime"/>.</summary>
/// <param name="Repeats">How many times the record occurs in the life.</param>
/// <param name="Hours">The time that it stands for, if its duration is known.</param>
/// <param name="EquivalentLoadShares">Its share of the damage at each slope.</param>
/// <param name="DamageShare">Its share of the Miner sum.</param>
/// <param name="WindBin">The index of its bin in <see cref="Lifetime.WindBins"/>, if it has a wind speed.</param>
public sealed record LoadCaseShare(
    double Repeats, double? Hours, IReadOnlyList<double> EquivalentLoadShares, double? DamageShare, int? WindBin);

/// <summary>The equivalent loads and the Miner sum of a life made of load cases. Damage is added up; ranges are never averaged.</summary>
public sealed class Lifetime
{
    private const int MaxCases = 100_000;
    private const double HoursPerYear = 365.25 * 24;

    /// <summary>Weights the cases and adds them up.</summary>
    /// <param name="cases">The records, each counted on its own.</param>
    /// <param name="years">The design life. It is needed if a case has a wind speed.</param>
    /// <param name="wind">The distribution of wind speeds. It is needed if a case has a wind speed.</param>
    /// <param name="cycles">The number of cycles of the lifetime equivalent loads. Null: 1 Hz.</param>
    /// <param name="allowedSum">The largest lifetime Miner sum that passes.</param>
    /// <exception cref="InvalidInputException">A value is missing or out of range, or the cases do not match.</exception>
    public Lifetime(
        IReadOnlyList<LoadCase> cases,
        double? years = null,
        WindDistribution? wind = null,
        EquivalentCycles? cycles = null,
        double allowedSum = 1)
    {
        AllowedSum = Guard.InRange(allowedSum, 1e-12, 1e6, "allowed_sum");
        Check(cases, years is not null);
        var lifeHours = years is { } given ? Guard.InRange(given, 1e-9, 1e6, "design_life_years") * HoursPerYear : (double?)null;
        var binning = BinningOf(cases, wind, lifeHours);
        var unweighted = (lifeHours * 3600 / cases.Sum(record => record.DurationSeconds)) ?? 1;
        double[] repeats = [.. cases.Select((record, i) => record.WindSpeed is null
            ? record.Repeats ?? (record.Hours * 3600 / record.DurationSeconds) ?? unweighted
            : binning!.RepeatsOf(i, lifeHours!.Value * 3600))];
        double?[] hours = [.. cases.Select((record, i) => repeats[i] * record.DurationSeconds / 3600)];
        CoveredHours = hours.Any(time => time is not null) ? hours.Sum() : null;
        CoveredShare = CoveredHours / lifeHours;
        var wholeHours = lifeHours ?? (hours.All(time => time is not null) ? CoveredHours : null);

        var equivalentCycles = (cycles ?? EquivalentCycles.OneHertz).Over(wholeHours * 3600);
        if (equivalentCycles is null && cases[0].EquivalentLoads.Count > 0)
        {
            throw new InvalidInputException(
                "equivalent_cycles",
                $"An equivalent load at a frequency needs the length of the life. Give the design life, the duration or sample rate of every record, or a number of equivalent cycles.");
        }

        var totals = cases[0].EquivalentLoads.Select(
            (load, k) =>
                Total([.. cases.Select(record => record.EquivalentLoads[k].SingleCycleRange!.Value)], repeats, load.Slope)).ToList();
        EquivalentLoads = [.. cases[0].EquivalentLoads.Select(
            (load, k) => load with { SingleCycleRange = totals[k].Root, EquivalentCycles = equivalentCycles })];
        var damage = cases[0].DamageSum is null ? default : Total([.. cases.Select(record => record.DamageSum!.Value)], repeats, 1);
        DamageSum = damage.Shares is null ? null : damage.Root;
        Overloaded = cases.Where((_, i) => repeats[i] > 0).Any(record => record.Overloaded);
        DurationSeconds = wholeHours * 3600;
        LifeSeconds = Overloaded ? 0 : DamageSum > 0 && wholeHours > 0 ? DurationSeconds * allowedSum / DamageSum : null;
        Cases = [.. repeats.Select((times, i) =>
            new LoadCaseShare(times, hours[i], totals.ConvertAll(total => total.Shares[i]), damage.Shares?[i], binning?.BinOfCase(i)))];
        WindBins = binning?.Bins ?? [];
        Warnings = [.. binning?.Warnings ?? [], .. CoverageWarnings()];
    }

    /// <summary>The lifetime equivalent loads, one for each slope of the cases.</summary>
    public IReadOnlyList<EquivalentLoad> EquivalentLoads { get; }

    /// <summary>The lifetime Miner sum, if the cases have damage sums.</summary>
    public double? DamageSum { get; }

    /// <summary>The largest lifetime Miner sum that passes.</summary>
    public double AllowedSum { get; }

    /// <summary>Whether a case that occurs in the life reached a static strength.</summary>
    public bool Overloaded { get; }

    /// <summary>Whether the Miner sum is within the allowed sum, without an overload.</summary>
    public bool Passed => DamageSum <= AllowedSum && !Overloaded;

    /// <summary>The design life or, without one, the time that the cases stand for, if every case has a duration.</summary>
    public double? DurationSeconds { get; }

    /// <summary>The life at which the Miner sum reaches the allowed sum. Null without damage, or if the time is unknown.</summary>
    public double? LifeSeconds { get; }

    /// <summary>The same in years of 365.25 days.</summary>
    public double? LifeYears => LifeSeconds / 3600 / HoursPerYear;

    /// <summary>The contribution of each case, in the order given.</summary>
    public IReadOnlyList<LoadCaseShare> Cases { get; }

    /// <summary>The time that the cases stand for. Null if none has a duration.</summary>
    public double? CoveredHours { get; }

    /// <summary>That time as a share of the design life. The weights are not rescaled to make it 1.</summary>
    public double? CoveredShare { get; }

    /// <summary>The wind bins, including those without a record.</summary>
    public IReadOnlyList<WindBin> WindBins { get; }

    /// <summary>Warnings about the weighting.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    private static void Check(IReadOnlyList<LoadCase> cases, bool hasDesignLife)
    {
        if (cases.Count is 0 or > MaxCases)
        {
            throw new InvalidInputException("cases", $"There are {cases.Count:N0} load cases. Give from 1 to {MaxCases:N0}.");
        }

        var isWeighted = cases.Any(record => record.Weights > 0);
        for (var i = 0; i < cases.Count; i++)
        {
            InvalidInputException.Within($"cases[{i}]", () => cases[i].Checked(cases[0], isWeighted, hasDesignLife));
        }
    }

    private static WindBinning? BinningOf(IReadOnlyList<LoadCase> cases, WindDistribution? wind, double? lifeHours) =>
        (cases.Any(record => record.WindSpeed is not null), wind, lifeHours) switch
        {
            (false, null, _) => null,
            (false, _, _) => throw new InvalidInputException(
                "wind", $"No case has a wind speed, so the wind distribution would have no effect. Give the speeds, or leave it out."),
            (_, null, _) => throw new InvalidInputException(
                "wind", $"Cases with wind speeds need the distribution of wind speeds. Give at least the long-term mean wind speed."),
            (_, _, null) => throw new InvalidInputException(
                "design_life_years", $"Cases with wind speeds need the design life. Give it in years."),
            _ => new WindBinning(InvalidInputException.Within("wind", wind.Checked), cases),
        };

    /// <summary>
    /// (Σ repeats·value^power)^(1/power) and each term's share. Values are scaled by the largest, so that no power overflows.
    /// </summary>
    private static (double Root, double[] Shares) Total(double[] values, double[] repeats, double power)
    {
        var largest = values.Where((_, i) => repeats[i] > 0).DefaultIfEmpty().Max();
        double[] terms = [.. values.Select((value, i) => value > 0 && repeats[i] > 0 ? repeats[i] * Math.Pow(value / largest, power) : 0)];
        var sum = terms.Sum();
        return (largest * Math.Pow(sum, 1 / power), Array.ConvertAll(terms, term => sum > 0 ? term / sum : 0));
    }

    // Events such as starts and stops overlap a little with the time of the wind bins, which needs no warning.
    private Warning[] CoverageWarnings() => CoveredShare > 1.01
        ? [new("cases_exceed_life",
            $"The cases stand for {100 * CoveredShare:F1} % of the design life. Check their repeats and hours, and the design life.", "design_life_years")]
        : [];
}
