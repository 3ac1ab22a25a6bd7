using FatigueGrpc.Files.Columns;

namespace FatigueGrpc.Files.Checks;

/// <summary>The extremes of what a table gave. They are always reported, so that a wrong unit or column is seen at once.</summary>
internal sealed class LoadSpan(Table table, string unit = "MPa")
{
    private const int MostRatiosListed = 12;
    private const double StrongestMaterialMpa = 7000;
    private const double WeakestMaterialMpa = 1;

    private readonly SortedSet<double> _ratios = [];
    private readonly List<long> _placeholders = [];
    private double _placeholder;
    private double? _lastRatio;

    /// <summary>The stress of greater magnitude in each cycle, as a magnitude.</summary>
    public Extremes Peaks { get; } = new();

    public Extremes Stresses { get; } = new();

    public Extremes Ranges { get; } = new();

    public Extremes Ratios { get; } = new();

    public Extremes Cycles { get; } = new();

    public double TotalCycles { get; private set; }

    public void Add(long row, CycleEnds ends, double? cycles)
    {
        var min = ends.Min ?? ends.Max * ends.Ratio;
        Peaks.Add(Math.Max(Math.Abs(ends.Max), Math.Abs(min ?? 0)));
        Stresses.Add(ends.Max);
        Stresses.Add(min);
        Ranges.Add(ends.Max - min);
        if ((ends.Ratio ?? min / ends.Max) is { } ratio && double.IsFinite(ratio) && ratio != _lastRatio)
        {
            _lastRatio = ratio;
            Ratios.Add(ratio);
            if (_ratios.Count <= MostRatiosListed)
            {
                _ratios.Add(Math.Round(ratio, 2));
            }
        }

        CheckPlaceholder(row, ends.Max);
        CheckPlaceholder(row, ends.Min);
        AddCycles(row, cycles);
    }

    public void AddRange(long row, double range, double cycles)
    {
        Ranges.Add(range);
        CheckPlaceholder(row, range);
        AddCycles(row, cycles);
    }

    /// <summary>Says what was read, and warns of numbers that are unlikely to be stresses.</summary>
    /// <param name="rows">What the rows were, such as "9 tests".</param>
    /// <param name="isOneLoad">Their cycles add up.</param>
    public void Report(string rows, bool isOneLoad)
    {
        var ratios = _ratios.Count <= MostRatiosListed
            ? $"R = {string.Join(", ", _ratios.Select(Wording.Number))}"
            : $"R from {Wording.Span(Math.Round(Ratios.Lowest, 2), Math.Round(Ratios.Highest, 2))}";
        var stress = unit == "MPa" ? "stress" : "load";
        string?[] parts =
        [
            Peaks.IsEmpty ? null : $"peak {stress} {Peaks} {unit}",
            Stresses.Lowest < 0 && !Ranges.IsEmpty ? $"lowest {stress} {Wording.Number(Stresses.Lowest)} {unit}" : null,
            Ranges.IsEmpty || !isOneLoad ? null : $"range {Ranges} {unit}",
            Ratios.IsEmpty ? "no stress ratio" : ratios,
            Cycles.IsEmpty ? null : isOneLoad ? $"{Wording.Number(TotalCycles)} cycles in all" : $"{Cycles} cycles",
        ];
        table.Options.Note($"{table.Source}: {rows}: {string.Join("; ", parts.OfType<string>())}.");
        WarnOfPlaceholders();
        WarnOfSize();
    }

    private void AddCycles(long row, double? cycles)
    {
        Cycles.Add(cycles);
        TotalCycles += cycles ?? 0;
        CheckPlaceholder(row, cycles is < 0 or > 99_999 ? cycles : null);
    }

    private void CheckPlaceholder(long row, double? value)
    {
        if (value is -999 or -999.9 or -999.25 or -999.99 or 9999 or -9999 or 99_999 or -99_999 or 999_999 or -999_999 or 9_999_999
            or 99_999_999 or 999_999_999 && !(_placeholders is [.., var last] && last == row))
        {
            _placeholder = _placeholders.Count == 0 ? value.Value : _placeholder;
            _placeholders.Add(row);
        }
    }

    private void WarnOfPlaceholders()
    {
        if (_placeholders.Count > 0)
        {
            table.Options.Note($"Warning: {table.Source}, {Wording.Rows(_placeholders)}: {_placeholder} is read as a number, but is often "
                + $"written for a missing value. To leave such rows out, give --where COLUMN!={_placeholder}.");
        }
    }

    private void WarnOfSize()
    {
        var largest = Peaks.IsEmpty ? Ranges.Highest / 2 : Peaks.Highest;
        var shown = $"the largest stress {(Peaks.IsEmpty ? "amplitude " : "")}is {Wording.Number(largest)} MPa";
        var namesUnit = table.Options.Unit is not null || table.Uses.Exists(use => use.Column.IsLoad && use.Column.Heading.Unit.Length > 0);
        if (unit == "MPa" && largest > StrongestMaterialMpa && largest != Math.Abs(_placeholder))
        {
            table.Warn($"{shown}, which is more than structural materials can carry. Check the unit"
                + (namesUnit
                    ? ", the decimal mark and any --area or --modulus."
                    : ": give --unit for Pa, kPa or psi, and --area for a force."));
        }
        else if (unit == "MPa" && largest is > 0 and <= WeakestMaterialMpa && !namesUnit)
        {
            table.Warn($"{shown}. If the values are strains, give --modulus; if they are in another unit, give --unit; if they are "
                + "shares of the strength, multiply them by it. If they are right, give --unit MPa.");
        }
    }
}

/// <summary>The lowest and the highest of some numbers.</summary>
internal sealed class Extremes
{
    public double Lowest { get; private set; } = double.PositiveInfinity;

    public double Highest { get; private set; } = double.NegativeInfinity;

    public bool IsEmpty => Lowest > Highest;

    public void Add(double? value)
    {
        if (value is { } number && double.IsFinite(number))
        {
            (Lowest, Highest) = (Math.Min(Lowest, number), Math.Max(Highest, number));
        }
    }

    public override string ToString() => Wording.Span(Lowest, Highest);
}
