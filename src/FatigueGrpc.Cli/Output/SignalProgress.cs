using Spectre.Console;

namespace FatigueGrpc.Cli.Output;

/// <summary>A progress bar on standard error, for work that keeps a person waiting.</summary>
internal static class SignalProgress
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);

    /// <summary>Waits for the work. <paramref name="progress"/> gives the share done, where it is known, and the samples.</summary>
    public static Task<T> ShowAsync<T>(Terminal terminal, Task<T> work, Func<(double? Share, long Samples)> progress) =>
        ShowAsync(terminal, work, () => progress() is var (share, samples) ? (share, Format.Count(samples, "sample")) : default);

    /// <summary>The same with any words for what is done, such as "record 12 of 300".</summary>
    public static async Task<T> ShowAsync<T>(Terminal terminal, Task<T> work, Func<(double? Share, string Done)> progress)
    {
        if (terminal.ShowsProgress && !await EndsWithinAsync(work, Patience))
        {
            var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal.Error) });
            var display = console.Progress().AutoClear(true).Columns(new ProgressBarColumn(), new TaskDescriptionColumn());
            await display.StartAsync(async context =>
            {
                var bar = context.AddTask("Reading", maxValue: 1);
                do
                {
                    Update(bar, progress());
                }
                while (!await EndsWithinAsync(work, Refresh));
            });
        }

        return await work;
    }

    private static void Update(ProgressTask bar, (double? Share, string Done) progress)
    {
        bar.IsIndeterminate = progress.Share is null;
        bar.Value = progress.Share ?? 0;
        bar.Description = $"{(progress.Share is { } share ? $"{Format.Percent(share)}, " : "")}{progress.Done}";
    }

    private static async Task<bool> EndsWithinAsync(Task work, TimeSpan time) => await Task.WhenAny(work, Task.Delay(time)) == work;
}
