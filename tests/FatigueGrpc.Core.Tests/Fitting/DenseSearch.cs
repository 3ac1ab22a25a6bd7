using FatigueGrpc.Core.Curves;
using FatigueGrpc.Core.Fitting;
using MathNet.Numerics.Distributions;

namespace FatigueGrpc.Core.Tests.Fitting;

/// <summary>
/// A slow search that shares nothing with the fitter but the curves: differential evolution from a wide random population,
/// on a plainly written lognormal likelihood. Like the fitter, it keeps a fatigue limit a millionth below the lowest failure.
/// </summary>
internal sealed class DenseSearch(FitOptions options, TestSeries series)
{
    private const int Generations = 400;

    private readonly Random _random = new(1);
    private readonly double _lowest = series.Failures.Min(point => point.Stress);
    private readonly double _highest = series.Failures.Max(point => point.Stress);

    public double BestLogLikelihood()
    {
        var size = 10 * (options.Model.Parameters.Count + 1);
        var population = Enumerable.Range(0, 30 * size)
            .Select(_ => (double[])[.. options.Model.Parameters.Select(Draw), Between(-3, 3)])
            .Select(genes => (Genes: genes, Fitness: Fitness(genes)))
            .OrderByDescending(member => member.Fitness)
            .Take(size)
            .ToArray();
        bool HasConverged() => population.Max(member => member.Fitness) - population.Min(member => member.Fitness) < 1e-5;
        for (var step = 0; step < Generations * size && !(step % size == 0 && HasConverged()); step++)
        {
            var leader = _random.GetItems(population, 2).MaxBy(member => member.Fitness).Genes;
            var (first, second, weight) = (population[_random.Next(size)].Genes, population[_random.Next(size)].Genes, Between(0.4, 1));
            double[] child = [.. leader.Select((gene, j) => gene + (weight * (first[j] - second[j])))];
            if (Fitness(child) is var fitness && fitness >= population[step % size].Fitness)
            {
                population[step % size] = (child, fitness);
            }
        }

        return population.Max(member => member.Fitness);
    }

    public double LogLikelihood(SnCurve curve, double scatterLog10)
    {
        var (sum, stress, median) = (0.0, 0.0, 0.0);
        foreach (var point in series.Points)
        {
            (stress, median) = (point.Stress, point.Stress == stress ? median : curve.LogLife(point.Stress));
            var z = (point.LogCycles - median) / Math.Log(10) / scatterLog10;
            sum += point.Runout ? Math.Log(Normal.CDF(0, 1, -z)) : -z * z / 2;
        }

        return sum - (series.Failures.Length * Math.Log(scatterLog10 * Math.Sqrt(2 * Math.PI)));
    }

    private double Fitness(double[] genes)
    {
        var parameters = new double[options.Model.Parameters.Count];
        for (var j = 0; j < parameters.Length; j++)
        {
            var parameter = options.Model.Parameters[j];
            var value = parameter.Scale == ParameterScale.Logarithmic ? Math.CopySign(Math.Exp(genes[j]), parameter.Lowest) : genes[j];
            parameters[j] = options.HeldParameters.GetValueOrDefault(parameter.Name, value);
            if (parameter.Scale == ParameterScale.FatigueLimit && value > _lowest * (1 - 1e-6))
            {
                return double.NegativeInfinity;
            }
        }

        var curve = options.Model.TryCreate(parameters, series.Basis);
        var fitness = curve is null || curve.LowestDescribedStress >= _lowest ? double.NaN : LogLikelihood(curve, Math.Exp(genes[^1]));
        return double.IsNaN(fitness) ? double.NegativeInfinity : fitness;
    }

    private double Draw(ModelParameter parameter) => (parameter.Scale, parameter.Name) switch
    {
        (ParameterScale.FatigueLimit, _) => Between(0, _lowest),
        (ParameterScale.Logarithmic, "fatigue_limit_mpa") => Math.Log(Between(0, _lowest)),
        (ParameterScale.Logarithmic, _) => Math.Abs(parameter.Lowest * parameter.Highest) < 1e-2 ? Between(-5, 3) : Between(-20, 20),
        (_, "log10_alpha") => Between(-150, 0),
        (_, "c0_mpa") => Between(0, 3 * _highest),
        (_, "c1_mpa" or "c2_mpa" or "c3_mpa") => _highest * Between(-1, 1) / Math.Pow(6, parameter.Name[1] - '1' + 0.5),
        (ParameterScale.Unfitted, _) => Between(2, 6),
        _ => Between(Math.Max(-10, parameter.Lowest), 20),
    };

    private double Between(double lowest, double highest) => lowest + ((highest - lowest) * _random.NextDouble());
}
