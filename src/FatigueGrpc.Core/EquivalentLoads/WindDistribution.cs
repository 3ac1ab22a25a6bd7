using MathNet.Numerics;

namespace FatigueGrpc.Core.EquivalentLoads;

/// <summary>A Weibull distribution of mean wind speeds in m/s, and its division into bins. Give either the mean or the scale.</summary>
public sealed record WindDistribution
{
    internal const double HighestSpeed = 200;

    private const int MaxEdges = 1000;

    /// <summary>The shape k. The default is the Rayleigh distribution.</summary>
    public double Shape { get; init; } = 2;

    /// <summary>The long-term mean wind speed.</summary>
    public double? Mean { get; init; }

    /// <summary>The Weibull scale c.</summary>
    public double? Scale { get; init; }

    /// <summary>The edges of the bins, in rising order. Empty: halfway between the speeds of the records.</summary>
    public IReadOnlyList<double> BinEdges { get; init; } = [];

    /// <summary>The lowest wind speed of operation. Null: the first edge.</summary>
    public double? CutIn { get; init; }

    /// <summary>The highest wind speed of operation. Null: the last edge.</summary>
    public double? CutOut { get; init; }

    /// <summary>The share of the time between cut-in and cut-out in which the turbine operates.</summary>
    public double Availability { get; init; } = 1;

    /// <summary>The share of all time in which the wind is between two speeds.</summary>
    internal double Probability(double from, double to)
    {
        var scale = Scale ?? (Mean!.Value / SpecialFunctions.Gamma(1 + (1 / Shape)));
        return Math.Exp(-Math.Pow(from / scale, Shape)) - Math.Exp(-Math.Pow(to / scale, Shape));
    }

    internal WindDistribution Checked()
    {
        if (Mean is null == Scale is null)
        {
            throw new InvalidInputException("mean_m_per_s", $"Give either the long-term mean wind speed or the Weibull scale.");
        }

        Guard.InRange(Shape, 0.5, 20, "shape");
        Guard.InRange(Mean ?? Scale!.Value, 0.01, HighestSpeed, Mean is null ? "scale_m_per_s" : "mean_m_per_s");
        Guard.InRange(Availability, 0, 1, "availability");
        Guard.InRange(CutIn ?? 0, 0, HighestSpeed, "cut_in_m_per_s");
        if (Guard.InRange(CutOut ?? HighestSpeed, 0, HighestSpeed, "cut_out_m_per_s") <= (CutIn ?? 0))
        {
            throw new InvalidInputException("cut_out_m_per_s", $"The cut-out speed must be above the cut-in speed. Correct one of them.");
        }

        if (BinEdges.Count is 1 or > MaxEdges)
        {
            throw new InvalidInputException("bin_edges_m_per_s", $"Give from 2 to {MaxEdges} bin edges, or none.");
        }

        for (var i = 0; i < BinEdges.Count; i++)
        {
            if (Guard.InRange(BinEdges[i], 0, HighestSpeed, $"bin_edges_m_per_s[{i}]") <= (i == 0 ? -1 : BinEdges[i - 1]))
            {
                throw new InvalidInputException(
                    $"bin_edges_m_per_s[{i}]", $"{BinEdges[i]} is not above the edge before it. Give the edges in rising order.");
            }
        }

        return this;
    }
}
