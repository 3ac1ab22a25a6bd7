using System.CommandLine;
using FatigueGrpc.Cli.Commands;
using FatigueGrpc.V1;
using Method = FatigueGrpc.V1.MeanStressCorrection.MethodOneofCase;

namespace FatigueGrpc.Cli.Flags;

/// <summary>The mean-stress correction of a piecewise curve, and the yield strength.</summary>
internal sealed class MeanStressFlags
{
    private readonly Option<Method?> method = Flag.Choice<Method>(
        "--mean-stress-correction", "Correct each cycle for its mean stress. Goodman and Gerber need --strength.");

    private readonly Option<double?> fractureStrength = Flag.Number("--fracture-strength", "MPA", "For morrow: true fracture strength.");
    private readonly Option<double?> walkerExponent = Flag.Number("--walker-exponent", "GAMMA", "For walker: the exponent, such as 0.7.");
    private readonly Option<double?> sensitivity = Flag.Number("--mean-stress-sensitivity", "M", "For fkm: the sensitivity, such as 0.3.");

    private readonly Option<double?> compressionFactor = Flag.Number(
        "--compression-factor", "C", "For reduced-compression: the share of the compressive range that counts. Default: 0.6.");

    private readonly Option<bool> creditCompression = Flag.Switch(
        "--credit-compression", "For goodman, soderberg and morrow: let a compressive mean stress lengthen the life.");

    /// <summary>It belongs to the material, where Soderberg's correction finds it.</summary>
    public Option<double?> YieldStrength { get; } = Flag.Number(
        "--yield-strength", "MPA", "The yield strength. Soderberg's correction needs it, and a stress above it raises a warning.");

    public Option[] All => [method, YieldStrength, fractureStrength, walkerExponent, sensitivity, compressionFactor, creditCompression];

    /// <summary>Null without a correction. A parameter that is not given stays absent, so that the server names it.</summary>
    public MeanStressCorrection? Read(Session session)
    {
        var chosen = session.Get(method);
        void OnlyWith(Option flag, string names, params Method?[] methods) =>
            ToolCommand.Refuse(session, methods.Contains(chosen) ? [] : [flag], $"applies only with {method.Name} {names}.");
        OnlyWith(fractureStrength, "morrow", Method.Morrow);
        OnlyWith(walkerExponent, "walker", Method.Walker);
        OnlyWith(sensitivity, "fkm", Method.Fkm);
        OnlyWith(compressionFactor, "reduced-compression", Method.ReducedCompression);
        OnlyWith(creditCompression, "goodman, soderberg or morrow", Method.Goodman, Method.Soderberg, Method.Morrow);

        var credit = session.Get(creditCompression);
        MeanStressCorrection? correction = chosen switch
        {
            Method.Goodman => new() { Goodman = new() { CreditCompression = credit } },
            Method.Gerber => new() { Gerber = new() },
            Method.Soderberg => new() { Soderberg = new() { CreditCompression = credit } },
            Method.Morrow => new() { Morrow = new() { CreditCompression = credit } },
            Method.SmithWatsonTopper => new() { SmithWatsonTopper = new() },
            Method.Walker => new() { Walker = new() },
            Method.Fkm => new() { Fkm = new() },
            Method.ReducedCompression => new() { ReducedCompression = new() },
            _ => null,
        };
        session.IfGiven(fractureStrength, value => correction!.Morrow.FractureStrengthMpa = value);
        session.IfGiven(walkerExponent, value => correction!.Walker.Exponent = value);
        session.IfGiven(sensitivity, value => correction!.Fkm.Sensitivity = value);
        session.IfGiven(compressionFactor, value => correction!.ReducedCompression.Factor = value);
        return correction;
    }
}
