using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;
using OxyPlot;

namespace FatigueGrpc.Cli.Figures;

internal static class ExponentFigure
{
    public static Figure Draw(ValidateExponentResponse response)
    {
        var figure = new Figure(
            "Margin of the damage exponent",
            "Margin of the exponent n over its minimum valid value at each stress. The exponent is not valid where the margin is negative.",
            Scale.Linear(SnPlane.PeakStress),
            Scale.Linear("Margin of n"));
        var stresses = response.Exponents.SelectMany(check => check.Points).Select(point => point.PeakStressMpa).ToList();
        figure.Line("limit of validity", Palette.Reference, [new(stresses.Min(), 0), new(stresses.Max(), 0)], thickness: 1);
        foreach (var (index, check) in response.Exponents.Index())
        {
            var name =
                $"{(check.HasStressRatio ? $"{SnPlane.RatioName(check.StressRatio)}, " : "")}n = {Format.Number(check.DamageExponent)}";
            figure.Line(name, Palette.At(index), check.Points.Select(point => new DataPoint(point.PeakStressMpa, point.Margin)));
        }

        return figure;
    }
}
