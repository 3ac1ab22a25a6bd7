using System.Globalization;

namespace FatigueGrpc.Files.Signals.Tdms;

/// <summary>Builds the chain of NI scales that turns a channel's stored numbers into its unit.</summary>
internal sealed class TdmsScale(TdmsObject owner)
{
    private const int MostScales = 16;
    private const int MostPoints = 10_000;

    /// <summary>
    /// Null if the numbers need no scaling. Throws <see cref="NotSupportedException"/> for a scale that cannot be applied.
    /// </summary>
    /// <param name="owners">The channel, its group and the file. The first of them that has scales decides.</param>
    public static Func<double, double>? Of(IEnumerable<TdmsObject> owners)
    {
        var (owner, count) = owners.Select(owner => (owner, Count(owner))).FirstOrDefault(entry => entry.Item2 > 0);
        return owner is null || owner.Text("NI_Scaling_Status") == "scaled" ? null : new TdmsScale(owner).Chain(count - 1, 0);
    }

    private static double Count(TdmsObject owner) => owner.Number("NI_Number_Of_Scales")
        ?? Enumerable.Range(1, MostScales).LastOrDefault(count => owner.Properties.ContainsKey($"NI_Scale[{count - 1}]_Scale_Type"));

    private static Func<double, double> Polynomial(double[] coefficients) => input =>
    {
        var sum = 0.0;
        for (var i = coefficients.Length - 1; i >= 0; i--)
        {
            sum = (sum * input) + coefficients[i];
        }

        return sum;
    };

    private static Func<double, double> Table(double[] inputs, double[] outputs)
    {
        if (inputs.Length != outputs.Length || inputs.Length < 2 || !inputs.All(double.IsFinite))
        {
            throw new NotSupportedException("a table of scaled values that is incomplete");
        }

        Array.Sort(inputs, outputs);
        return input =>
        {
            var found = Array.BinarySearch(inputs, input);
            var upper = Math.Clamp(found < 0 ? ~found : found, 1, inputs.Length - 1);
            var share = Math.Clamp((input - inputs[upper - 1]) / (inputs[upper] - inputs[upper - 1]), 0, 1);
            return outputs[upper - 1] + (share * (outputs[upper] - outputs[upper - 1]));
        };
    }

    // A scale without a type is a DAQmx scaler, and the input 0xFFFFFFFF is the raw data: both are the stored number.
    private Func<double, double>? Chain(double index, int depth)
    {
        var scale = string.Create(CultureInfo.InvariantCulture, $"NI_Scale[{index}]_");
        if (owner.Text($"{scale}Scale_Type") is not { } type)
        {
            return depth > 0 || index == 0 ? null : throw new NotSupportedException("a scale that the file does not describe");
        }

        var prefix = $"{scale}{type}_";
        var own = type switch
        {
            _ when depth > MostScales => throw new NotSupportedException("scales that refer to each other in a circle"),
            "Linear" => Polynomial([Number($"{prefix}Y_Intercept"), Number($"{prefix}Slope")]),
            "Polynomial" => Polynomial(Numbers($"{prefix}Coefficients", 4)),
            "Table" => Table(Numbers($"{prefix}Pre_Scaled_Values", 0), Numbers($"{prefix}Scaled_Values", 0)),
            "Strain" => Strain(prefix),
            "AdvancedAPI" => input => input,
            _ => throw new NotSupportedException($"a scale of the type {Wording.Quote(type)}"),
        };
        return Chain(owner.Number($"{prefix}Input_Source") ?? uint.MaxValue, depth + 1) is { } before ? input => own(before(input)) : own;
    }

    // The Wheatstone bridge equations of NI's "Strain Gauge Configuration Types", by DAQmx's codes for the configurations.
    private Func<double, double> Strain(string prefix)
    {
        var (factor, poisson) = (Number($"{prefix}Gage_Factor"), Number($"{prefix}Poisson_Ratio"));
        var (excitation, unstrained) = (Number($"{prefix}Voltage_Excitation"), Number($"{prefix}Initial_Bridge_Voltage"));
        var gain = Number($"{prefix}Bridge_Shunt_Calibration_Gain_Adjustment");
        var leads = 1 + (Number($"{prefix}Lead_Wire_Resistance") / Number($"{prefix}Gage_Resistance"));
        Func<double, double> bridge = Number($"{prefix}Configuration") switch
        {
            10183 => ratio => -ratio,
            10184 => ratio => -2 * ratio / (1 + poisson),
            10185 => ratio => -2 * ratio / (1 + poisson + (ratio * (1 - poisson))),
            10188 => ratio => -4 * ratio * leads / (1 + poisson + (2 * ratio * (1 - poisson))),
            10189 => ratio => -2 * ratio * leads,
            10271 or 10272 => ratio => -4 * ratio * leads / (1 + (2 * ratio)),
            _ => throw new NotSupportedException("a strain bridge of an unknown kind"),
        };
        return volts => gain * bridge((volts - unstrained) / excitation) / factor;
    }

    private double Number(string property) =>
        owner.Number(property) ?? throw new NotSupportedException($"a scale without {Wording.Quote(property)}");

    private double[] Numbers(string property, int usualCount) =>
        (owner.Number($"{property}_Size") ?? usualCount) is >= 1 and <= MostPoints and var count
        ? [.. Enumerable.Range(0, (int)count).Select(index => Number($"{property}[{index}]"))]
        : throw new NotSupportedException("a scale with an impossible number of points");
}
