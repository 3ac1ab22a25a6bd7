using FatigueGrpc.Client;

namespace FatigueGrpc.Cli.Streaming;

/// <summary>What the reader and the specimens' streams tell the user, from their own threads, and the reason to stop them all.</summary>
/// <param name="session">The run of the command.</param>
/// <param name="isLive">The command follows a file or a pipe, so the user is not about to see the answer.</param>
internal sealed class StreamNotes(Session session, bool isLive) : IDisposable
{
    private readonly Lock turn = new();
    private readonly CancellationTokenSource stop = CancellationTokenSource.CreateLinkedTokenSource(session.Cancellation);
    private readonly HashSet<string> said = [];

    public bool IsLive => isLive;

    /// <summary>Ends a wait for the file when the user interrupts or a specimen's stream is lost.</summary>
    public CancellationToken Stop => stop.Token;

    public FatigueException? Lost { get; private set; }

    /// <summary>A file is read more than once, and what its reader says is shown only the first time.</summary>
    public void Note(string text)
    {
        lock (turn)
        {
            if (said.Add(text))
            {
                session.Note(text);
            }
        }
    }

    public void Warn(string text) => Note($"Warning: {text}");

    /// <summary>An event, which is shown each time that it happens.</summary>
    public void Alert(string text)
    {
        lock (turn)
        {
            session.Terminal.Note(text);
        }
    }

    public void Lose(FatigueException error)
    {
        Lost ??= error;
        stop.Cancel();
    }

    public void Dispose() => stop.Dispose();
}
