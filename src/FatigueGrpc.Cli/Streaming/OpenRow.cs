using FatigueGrpc.Cli.Output;
using FatigueGrpc.Files;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>
/// The last row of a table of stages, sent without a line end. If its 25 cycles turn out to be the start of 25000,
/// the row is read from then on as two stages, of which the specimen has had the first.
/// </summary>
/// <param name="End">The table's own length and checksum, up to and with this row as it was sent.</param>
/// <param name="Cycles">The cycles of the last stage that was sent.</param>
/// <param name="Written">The row's cycles, which are more if it had been split before.</param>
internal sealed record OpenRow(LoadMark End, double Cycles, double Written)
{
    public static OpenRow LastOf(StageFile file) =>
        new(MarkOf(file.Stages.Items), file.Stages.Items[^1].Cycles, WrittenAt(file.Stages, file.Stages.Items.Count - 1));

    /// <summary>Splits the row if this is the same table and the row's cycles have gained digits.</summary>
    public bool Complete(StageFile file)
    {
        var (stages, index) = (file.Stages.Items, (int)End.Position - 1);
        if (index < 0 || index >= stages.Count || stages[index].Cycles <= Cycles
            || !Digits(WrittenAt(file.Stages, index)).StartsWith(Digits(Written), StringComparison.Ordinal)
            || MarkOf([.. stages.Take(index), new Stage(stages[index]) { Cycles = Cycles }]) != End)
        {
            return false;
        }

        file.Split(index, Cycles);
        return true;
    }

    private static double WrittenAt(FileRows<Stage> stages, int index) =>
        stages.Items.Where((_, i) => stages.Rows[i] == stages.Rows[index]).Sum(stage => stage.Cycles);

    private static LoadMark MarkOf(IEnumerable<Stage> stages) => default(LoadMark).After(new LoadPiece(default, stages.ToArray()));

    // The number may be written with an exponent, or in thousands.
    private static string Digits(double cycles) => Format.Exact(cycles).Replace(".", "", StringComparison.Ordinal).Trim('0');
}
