using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace FatigueGrpc.Browser.Tests;

/// <summary>An open page, with what it has asked for and what has gone wrong in it.</summary>
public sealed class Visit : IAsyncDisposable
{
    public Visit(IPage page)
    {
        Page = page;
        page.Request += (_, request) => Requests.Enqueue((request.Method, request.Url));
        page.PageError += (_, error) => Faults.Enqueue(error);
        page.Dialog += (_, dialog) =>
        {
            Faults.Enqueue($"A script opened a dialog: {dialog.Message}");
            _ = dialog.DismissAsync();
        };
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                Faults.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    public ConcurrentQueue<(string Method, string Url)> Requests { get; } = new();

    public ConcurrentQueue<string> Faults { get; } = new();

    public ILocatorAssertions Expect(string selector) => Assertions.Expect(Page.Locator(selector));

    public Task<bool> ScrollsSidewaysAsync() =>
        Page.EvaluateAsync<bool>("document.documentElement.scrollWidth > document.documentElement.clientWidth");

    public async ValueTask DisposeAsync() => await Page.Context.CloseAsync();
}
