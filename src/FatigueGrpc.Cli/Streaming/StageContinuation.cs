using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>Joins a table of stages to the load before it: a running total that goes on, and a last row that has been completed.</summary>
internal sealed class StageContinuation(LoadSource source, StageFile file, SpecimenFeed feed, StreamNotes notes)
{
    private List<OpenRow> completed = [];
    private double? totalBefore;

    /// <summary>Changes the table, and each later reading of it.</summary>
    public void Amend(double? before)
    {
        var openRows = feed.LastFile?.OpenRows ?? [];
        source.Amend = table =>
        {
            if (before is { } total)
            {
                table.CountFrom(total);
            }

            completed = [.. openRows.Where(row => row.Complete(table))];
        };
        source.Amend(file);
        totalBefore = before;
        if (before > 0)
        {
            notes.Note($"{file.Stages.Where(0)} stands for the {Format.Count(file.Stages.Items[0].Cycles, "cycle")} since --total-before.");
        }

        if (completed is [.., var row] && row.End.Position == feed.LastFile!.Length)
        {
            notes.Note($"{file.Stages.Where((int)row.End.Position)} was sent when it was half written, with "
                + $"{Format.Count(row.Written, "cycle")}. Its other cycles follow as a stage of their own.");
        }
    }

    /// <summary>Asks about a running total that may go on from the load so far, since its first row would hold all of that again.</summary>
    public void CheckTotal(Dictionary<SpecimenFeed, LoadStart> starts)
    {
        if (file.LastTotal is null || totalBefore is not null || feed.End.Position == 0 || (starts[feed].Mark ?? feed.End) != feed.End)
        {
            return;
        }

        var (first, before) = (file.Stages.Items[0].Cycles, feed.LastFile?.Total ?? feed.Status.CyclesApplied);
        if (first >= before)
        {
            throw new BadInputException($"{file.Stages.Where(0)}: the running total of {Format.Count(first)} may include the "
                + $"{Format.Count(before, "cycle")} that {feed.Id} has had, so nothing was sent. If the count goes on from there, "
                + $"give --total-before {Format.Exact(before)}; if it began again at 0, give --total-before 0.");
        }

        notes.Warn($"The running total of {file.Source} is counted from 0, so its first row is {Format.Count(first, "cycle")}. "
            + "For a log that goes on from an earlier total, give that with --total-before.");
    }

    /// <summary>Remembers the table once it is sent.</summary>
    public void Record() => feed.Sent.Record(new(file.Source, feed.Start!.Mark!.Value.Position, feed.HadOfFile)
    {
        Total = file.LastTotal,
        OpenRows = source.IsWhole ? [.. completed, OpenRow.LastOf(file)] : completed,
    });
}
