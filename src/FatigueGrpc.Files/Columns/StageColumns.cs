using FatigueGrpc.Files.Rows;
using FatigueGrpc.V1;

namespace FatigueGrpc.Files.Columns;

/// <summary>The columns of one stage: its cycle, and how many of it.</summary>
internal sealed class StageColumns(ColumnReader columns, int block = 0)
{
    public StressColumns Stresses { get; } = new(columns, block);

    public CyclesColumn Cycles { get; } = CyclesColumn.Require(columns, block);

    public Stage Read(Row row) => Read(row, Cycles.Read(row));

    public Stage Read(Row row, double cycles) => Stresses.GivesOnlyRanges
        ? new Stage { StressRangeMpa = Stresses.ReadRange(row), Cycles = cycles }
        : Stresses.Read(row) switch
        {
            { Ratio: { } ratio } ends => new Stage { MaxStressMpa = ends.Max, StressRatio = ratio, Cycles = cycles },
            { Min: { } min } ends => new Stage { MaxStressMpa = ends.Max, MinStressMpa = min, Cycles = cycles },
            var ends => new Stage { MaxStressMpa = ends.Max, Cycles = cycles },
        };
}
