using System.IO.Pipes;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace FatigueGrpc.Cli.Output;

/// <summary>Standard output for answers, and standard error for notes, warnings and errors.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    private const int PipedWidth = 80;

    /// <summary>Standard output as it is, for text that is already escaped.</summary>
    public TextWriter Output => output;

    public TextWriter Error => error;

    public int Width { get; private init; } = PipedWidth;

    /// <summary>Whether a person is watching standard error.</summary>
    public bool ShowsProgress { get; private init; }

    private bool ShowsBold { get; init; }

    public static Terminal OfProcess()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (Console.IsOutputRedirected)
        {
            return new(new StreamWriter(OpenRedirectedOutput(), utf8), Console.Error) { ShowsProgress = !Console.IsErrorRedirected };
        }

        var plain = OperatingSystem.IsWindows() || Environment.GetEnvironmentVariable("NO_COLOR") is { Length: > 0 }
            || Environment.GetEnvironmentVariable("TERM") is null or "dumb";
        return new(Console.Out, Console.Error)
        {
            Width = Console.WindowWidth >= 40 ? Math.Min(Console.WindowWidth, 120) : PipedWidth,
            ShowsProgress = !Console.IsErrorRedirected,
            ShowsBold = !plain,
        };
    }

    public void Headline(string text)
    {
        foreach (var line in PlainText.Wrap(PlainText.Inert(text), Width))
        {
            output.WriteLine(ShowsBold ? $"\e[1m{line}\e[0m" : line);
        }
    }

    public void Paragraph(string text) => WriteLines(PlainText.Wrap(PlainText.Inert(text), Width));

    public void Show(Table table)
    {
        if (table.IsShown)
        {
            output.WriteLine();
            Paragraph(table.Title);
            WriteLines(new TextTable(table, Width).Lines());
        }
    }

    /// <summary>One line on standard error, unwrapped so that it can be searched for.</summary>
    public void Note(string text) => error.WriteLine(PlainText.Inert(text));

    private void WriteLines(IEnumerable<string> lines)
    {
        foreach (var line in lines)
        {
            output.WriteLine(line);
        }
    }

    // The console's own stream hides a closed pipe, so `specimens watch | head` would never end.
    private static Stream OpenRedirectedOutput()
    {
        if (!OperatingSystem.IsWindows())
        {
            using var probe = new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!probe.CanSeek)
            {
                return new AnonymousPipeClientStream(PipeDirection.Out, new SafePipeHandle(1, ownsHandle: false));
            }
        }

        return Console.OpenStandardOutput();
    }
}
