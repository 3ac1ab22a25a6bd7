using System.CommandLine;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Flags;

internal sealed class MatrixFlag
{
    public Option<double?> Option { get; } = Flag.Number(
        "--bin-width", "MPA", "The width of the range-mean matrix's bins. Default: at most 64 bins on each axis.");

    public MatrixSettings? Read(Session session) => session.Get(Option) is { } width ? new MatrixSettings { BinWidthMpa = width } : null;
}
