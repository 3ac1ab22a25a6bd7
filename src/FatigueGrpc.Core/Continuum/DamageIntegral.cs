using MathNet.Numerics.Integration;

namespace FatigueGrpc.Core.Continuum;

/// <summary>
/// The one integral behind every continuum life. With the excess v = ln(σa/((1 − D)·σf)), by which the effective amplitude passes
/// the fatigue limit, it is H(v) = ∫ e^−(b+1)u / t(u) du from v to ∞. It depends on b and γ alone, so it is tabulated once.
/// </summary>
internal sealed class DamageIntegral
{
    private const double Step = 0.1;
    private const double PieceGrowth = 1.2;

    // e^−36 is below the precision of a double.
    private const double Negligible = 36;

    private static readonly GaussLegendreRule Gauss = new(0, 1, 3);

    private readonly double _b;
    private readonly double _gamma;
    private readonly double _firstLogExcess;

    // ln(H·e^(b+1)v) and its slope against ln v. It runs smoothly from a slope of −1 at the fatigue limit to a constant.
    private readonly double[] _values;
    private readonly double[] _slopes;

    public DamageIntegral(double b, double gamma)
    {
        _b = b;
        _gamma = gamma;
        _firstLogExcess = Math.Log(1e-8 / (b + gamma));
        var count = 2 + (int)((Math.Log(Negligible / Math.Min(b, gamma)) - _firstLogExcess) / Step);
        _values = new double[count];
        _slopes = new double[count];

        var upper = ExcessAt(count);
        var scaled = 1 / ((b + 1) * Drive(upper));
        for (var i = count - 1; i >= 0; i--)
        {
            var excess = ExcessAt(i);
            scaled = (scaled * Math.Exp((b + 1) * (excess - upper))) + ScaledBetween(excess, upper);
            _values[i] = Math.Log(scaled);
            _slopes[i] = excess * (b + 1 - (1 / (Drive(excess) * scaled)));
            upper = excess;
        }
    }

    /// <summary>t at an excess above 0, written so that neither γ = b nor a small excess cancels.</summary>
    public double Drive(double excess)
    {
        var p = _b * excess;
        var q = _gamma * excess;
        if (p + q < 0.01)
        {
            var series = 1 - ((p + q) / 3) + (((p * p) + (p * q) + (q * q)) / 12) - ((p + q) * ((p * p) + (q * q)) / 60);
            return 2 * q * excess * series;
        }

        return 4 * excess * (MeanDecay(p) - (Math.Exp(-Math.Min(p, q)) * MeanDecay(Math.Abs(p - q))));
    }

    /// <summary>ln H at an excess above 0.</summary>
    public double Log(double excess) => Interpolate((Math.Log(excess) - _firstLogExcess) / Step) - ((_b + 1) * excess);

    private static double MeanDecay(double x) => x == 0 ? 1 : -LogMath.ExpM1(-x) / x;

    private double ExcessAt(int node) => Math.Exp(_firstLogExcess + (node * Step));

    // In pieces over which the exponential falls by e^−0.5 at first, and by more as it comes to matter less.
    private double ScaledBetween(double from, double to)
    {
        var span = Math.Min(to - from, Negligible / (_b + 1));
        var sum = 0.0;
        for (var (start, end) = (0.0, 0.0); start < span; start = end)
        {
            end = Math.Min(span, (PieceGrowth * start) + (0.5 / (_b + 1)));
            for (var point = 0; point < Gauss.Order; point++)
            {
                var offset = double.Lerp(start, end, Gauss.GetAbscissa(point));
                sum += (end - start) * Gauss.GetWeight(point) * Math.Exp(-(_b + 1) * offset) / Drive(from + offset);
            }
        }

        return sum;
    }

    private double Interpolate(double node)
    {
        if (node <= 0)
        {
            return _values[0] - (node * Step);
        }

        if (node >= _values.Length - 1)
        {
            return _values[^1];
        }

        var i = (int)node;
        var x = node - i;
        var rise = _values[i + 1] - _values[i];
        var bend = ((1 - x) * ((Step * _slopes[i]) - rise)) + (x * (rise - (Step * _slopes[i + 1])));
        return _values[i] + (x * (rise + ((1 - x) * bend)));
    }
}
