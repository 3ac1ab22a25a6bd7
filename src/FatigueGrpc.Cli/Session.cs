using System.CommandLine;
using FatigueGrpc.Cli.Output;
using FatigueGrpc.Cli.Reports;
using FatigueGrpc.Client;
using FatigueGrpc.V1;

namespace FatigueGrpc.Cli;

/// <summary>One run of one command: its arguments, its server, and what it has told the user.</summary>
internal sealed class Session(ParseResult arguments, Terminal terminal, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly Lock saying = new();
    private Task<Connection>? connection;

    public ParseResult Arguments => arguments;

    public Terminal Terminal => terminal;

    public CancellationToken Cancellation => cancellation;

    public InputNames Names { get; } = new(arguments.CommandResult.Command);

    public Provenance Provenance { get; } = new();

    /// <summary>How to resume if the command stops after it has done part of its work.</summary>
    public string? HowToResume { get; set; }

    public T? Get<T>(Option<T> flag) => arguments.GetValue(flag);

    public T[] All<T>(Option<T[]> flag) => arguments.GetValue(flag) ?? [];

    public string Get(Argument<string> argument) => arguments.GetRequiredValue(argument);

    public bool Has(Option flag) => arguments.GetResult(flag) is { Implicit: false };

    /// <summary>Fills an optional field of a request, which must stay absent where its flag is.</summary>
    public void IfGiven<T>(Option<T?> flag, Action<T> set)
        where T : struct
    {
        if (Get(flag) is { } value)
        {
            set(value);
        }
    }

    /// <summary>Starts connecting, so that the server comes up while the files are read.</summary>
    public void Connect(Func<Task<Connection>> open) => connection = Task.Run(open, CancellationToken.None);

    public async Task<FatigueClient> ClientAsync() => (await connection!).Client;

    /// <summary>Reads on another thread, so that Ctrl-C works while a pipe has no data.</summary>
    public Task<T> ReadAsync<T>(Func<T> read) => Task.Run(read, cancellation).WaitAsync(cancellation);

    /// <summary>Says how an input was interpreted. The readers start a warning with "Warning: ".</summary>
    public void Note(string text)
    {
        const string Prefix = "Warning: ";
        if (text.StartsWith(Prefix, StringComparison.Ordinal))
        {
            Warn(text[Prefix.Length..]);
            return;
        }

        SayOnce(Provenance.Inputs, text, text);
    }

    public void Warn(IEnumerable<Warning> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn(Names.Explain(warning));
        }
    }

    public void Warn(string text) => SayOnce(Provenance.Warnings, text, $"warning: {text}");

    public async ValueTask DisposeAsync()
    {
        // A failure to connect has been reported already, or was overtaken by another error.
        await ((Task?)connection ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connection is { IsCompletedSuccessfully: true })
        {
            await (await connection).DisposeAsync();
        }
    }

    // Channels are read in parallel, and a reader may still be running after an interruption.
    private void SayOnce(List<string> record, string text, string line)
    {
        lock (saying)
        {
            if (!record.Contains(text) && !cancellation.IsCancellationRequested)
            {
                record.Add(text);
                terminal.Note(line);
            }
        }
    }
}
