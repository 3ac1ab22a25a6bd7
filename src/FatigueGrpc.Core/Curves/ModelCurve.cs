namespace FatigueGrpc.Core.Curves;

/// <summary>
/// A curve given by one of the catalogue's equations. Each subclass has a static <c>Definition</c>, by which the catalogue finds it.
/// </summary>
public abstract class ModelCurve : SnCurve
{
    private readonly double[] _parameters;

    private protected ModelCurve(CurveModel model, double[] parameters, CurveBasis basis)
    {
        (Model, _parameters, Basis) = (model, parameters, basis);
        Strength = model.NeedsStrength ? basis.Strength.GetValueOrDefault() : double.PositiveInfinity;
    }

    /// <summary>Its form.</summary>
    public CurveModel Model { get; }

    /// <summary>Its parameters, in the order of the model's.</summary>
    public IReadOnlyList<double> Parameters => _parameters;

    /// <inheritdoc/>
    public sealed override double? StaticCycles => Basis.StaticCycles ?? Model.DefaultStaticCycles;

    /// <inheritdoc/>
    public sealed override IReadOnlyList<double> Constants => [Model.Code, .. _parameters, Basis.Strength ?? 0, StaticCycles ?? 0];

    internal CurveBasis Basis { get; }

    /// <summary>Why parameters that are each within range still give no curve; null where they give one.</summary>
    internal virtual FormattableString? InvalidReason => null;

    /// <summary>The equation stops falling at this stress, so no failure that it is fitted to may lie below it.</summary>
    internal virtual double LowestDescribedStress => 0;

    /// <summary>σu; +∞ for an equation that does not hold it.</summary>
    private protected double Strength { get; }

    /// <inheritdoc/>
    public sealed override double LogLife(double peakStress) => peakStress > Strength ? double.NegativeInfinity : LogLifeAt(peakStress);

    /// <inheritdoc/>
    public sealed override double PeakStress(double logLife) => Math.Clamp(StressAt(logLife), 0, Strength);

    /// <summary>ln Nf at a stress that is not above <see cref="Strength"/>.</summary>
    private protected abstract double LogLifeAt(double stress);

    /// <summary>The stress at ln Nf. It may fall outside 0 to <see cref="Strength"/>.</summary>
    private protected abstract double StressAt(double logLife);

    /// <summary>ln(σu/σ).</summary>
    private protected double Drop(double stress) => Math.Log(Strength / stress);

    /// <summary>The inverse of an equation that has none in closed form, between a fatigue limit and the strength.</summary>
    private protected double SolveForStress(double logLife, double limit = 0)
    {
        // The double logarithm resolves stresses next to either end.
        double Stress(double position) => Math.Min(Strength, limit + ((Strength - limit) * Math.Exp(-Math.Exp(position))));

        const double Farthest = 6.3;
        var position = CurveMath.Solve(position => LogLifeAt(Stress(position)), logLife, -38, Farthest);
        return position == Farthest ? limit : Stress(position);
    }

    private protected FormattableString? LimitProblem(double limit) => limit < Strength
        ? null
        : (FormattableString)$"The fatigue limit {limit} is not below the strength {Strength}. Give both in MPa.";
}
