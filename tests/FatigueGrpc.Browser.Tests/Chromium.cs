using Microsoft.Playwright;

namespace FatigueGrpc.Browser.Tests;

/// <summary>A test in a real browser, skipped where there is none.</summary>
public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() =>
        Skip = Chromium.Executable is null ? "No Chromium is on the PATH, and FATIGUE_CHROMIUM is not set." : null;
}

/// <summary>One headless Chromium for the tests of a class.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const float PatienceMs = 60_000;

    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public static string? Executable { get; } = Environment.GetEnvironmentVariable("FATIGUE_CHROMIUM") is { Length: > 0 } given
        ? given
        : (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(folder => Names.Select(name => Path.Combine(folder, name)))
            .FirstOrDefault(File.Exists);

    public async Task InitializeAsync()
    {
        if (Executable is not null)
        {
            Assertions.SetDefaultExpectTimeout(PatienceMs);
            _playwright = await Playwright.CreateAsync();
            _browser = await _playwright.Chromium.LaunchAsync(
                new() { ExecutablePath = Executable, Args = ["--disable-gpu", "--disable-quic"] });
        }
    }

    public async Task DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        _playwright?.Dispose();
    }

    /// <summary>Opens a page in a fresh profile.</summary>
    public async Task<Visit> VisitAsync(Uri address, BrowserNewPageOptions? options = null)
    {
        var page = await _browser!.NewPageAsync(options);
        page.SetDefaultTimeout(PatienceMs);
        var visit = new Visit(page);
        await page.GotoAsync(address.AbsoluteUri);
        return visit;
    }
}
