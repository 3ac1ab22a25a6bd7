namespace FatigueGrpc.Core.Materials;

/// <summary>
/// n* across one sector, as polynomials in the weight of its second ray, since a search takes as long as ten lives. A piece is built
/// when it is first needed and never changes, so an answer does not depend on what was asked before.
/// </summary>
/// <param name="search">Finds n* at a weight from 0 to 1.</param>
internal sealed class ExponentTable(Func<double, double> search)
{
    private const int Pieces = 32;
    private const double Tolerance = 1e-10;

    // n* has kinks, and is steep beside a static ray. What is still rough after so many halvings is searched for each time.
    private const int MaxSplits = 9;

    private readonly Piece?[] _pieces = new Piece?[Pieces];

    public double At(double weight)
    {
        var (index, width) = (Math.Min((int)(weight * Pieces), Pieces - 1), 1.0 / Pieces);
        var from = index * width;
        ref var slot = ref _pieces[index];
        for (var splits = 0; splits <= MaxSplits; splits++)
        {
            // Threads that race build the same piece.
            var piece = slot ??= Build(from, width);
            if (piece.Coefficients is { } coefficients)
            {
                return Chebyshev.Evaluate(coefficients, (2 * (weight - from) / width) - 1);
            }

            width /= 2;
            var isUpper = weight >= from + width;
            from += isUpper ? width : 0;
            slot = ref isUpper ? ref piece.Upper : ref piece.Lower;
        }

        return search(weight);
    }

    private Piece Build(double from, double width)
    {
        var values = new double[Chebyshev.Points];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = search(from + (width * (Chebyshev.Node(i) + 1) / 2));
        }

        return new Piece(Chebyshev.Interpolate(values, stride: 1) <= Tolerance * values[0] ? values : null);
    }

    private sealed class Piece(double[]? coefficients)
    {
        public Piece? Lower;
        public Piece? Upper;

        public double[]? Coefficients => coefficients;
    }
}
