using FatigueGrpc.Cli.Output;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Answers;

/// <summary>The equivalent loads that come with a life status.</summary>
internal static class EquivalentLoadTable
{
    public static Table Of(IEnumerable<EquivalentLoad> loads, string unit = "MPa") => Table.Of("Damage-equivalent loads", loads)
        .Number("slope", "Slope", "", load => load.Slope, Format.Exact)
        .Number("range", "Range", unit, load => load.HasRange ? load.Range : null, Format.Parameter)
        .Number(
            "equivalent_cycles", "Equivalent cycles", "", load => load.HasEquivalentCycles ? load.EquivalentCycles : null, Format.Cycles)
        .Text("residue", "Residue", load => EnumName.Of(load.Residue));
}
