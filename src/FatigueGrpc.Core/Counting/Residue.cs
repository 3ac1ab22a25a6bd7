namespace FatigueGrpc.Core.Counting;

/// <summary>How to count the residue: the ranges that are still open when a signal ends.</summary>
public enum Residue
{
    /// <summary>Each open range counts as half a cycle, as in ASTM E1049.</summary>
    Half = 1,

    /// <summary>The residue is closed into whole cycles, as if the record repeated without end.</summary>
    Repeat = 2,

    /// <summary>Only closed cycles count.</summary>
    Discard = 3,
}
