using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

internal sealed class ResidueFlag
{
    public Option<Residue?> Option { get; } = Flag.Choice<Residue>(
        "--residue", "How to count the ranges that are open at the end: as half cycles (the default), closed by repeating, or not at all.");

    /// <summary>The sentence that tells the reader of an answer which rule was used.</summary>
    public static string Sentence(Residue residue) => residue switch
    {
        Residue.Repeat => "The residue is closed into whole cycles by repeating the record.",
        Residue.Discard => "The residue is discarded, so the largest ranges are left out.",
        _ => "The residue is counted as half cycles.",
    };

    public Residue Read(Session session) => session.Get(Option) ?? Residue.Half;
}
