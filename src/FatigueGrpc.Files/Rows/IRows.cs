namespace FatigueGrpc.Files.Rows;

/// <summary>The rows of a text file or a sheet, one at a time.</summary>
internal interface IRows : IDisposable
{
    /// <summary>The file, and the sheet if there are several, as messages name it.</summary>
    string Source { get; }

    /// <summary>What stands between cells; null in a sheet.</summary>
    char? Separator { get; }

    double? Progress { get; }

    /// <summary>The next row has not come down the pipe yet.</summary>
    bool WouldWait { get; }

    bool MoveNext();

    /// <summary>A copy of the current row.</summary>
    Row Current();

    /// <summary>
    /// One cell of the current row, without a copy, if the row is plainly data: it is as wide as given and starts with no word.
    /// Otherwise empty, and <see cref="Current"/> must decide.
    /// </summary>
    ReadOnlySpan<char> PlainCell(int column, int width);
}
