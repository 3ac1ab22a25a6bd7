using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace FatigueGrpc.Client.Tests;

/// <summary>A TCP relay on loopback, whose connections a test can break as a network would.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Link, bool> _links = new();
    private readonly Func<Uri> _server;

    public Relay(Func<Uri> server)
    {
        _server = server;
        _listener.Start();
        _ = AcceptAsync();
    }

    public Uri Address => new($"http://{_listener.LocalEndpoint}");

    /// <summary>While set, new connections are closed at once.</summary>
    public bool IsDown { get; set; }

    /// <summary>Each connection is cut once this many bytes have gone up it.</summary>
    public Func<long> BytesUntilCut { get; set; } = () => long.MaxValue;

    /// <summary>How many connections it has accepted.</summary>
    public int Connections => _links.Count;

    public void Cut() => _links.Keys.ToList().ForEach(link => link.Dispose());

    /// <summary>The open connections stay open, and nothing more comes back on them.</summary>
    public void SwallowAnswers() => _links.Keys.ToList().ForEach(link => link.SwallowsAnswers = true);

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ServeAsync(new Link(await _listener.AcceptSocketAsync()));
        }
    }

    private async Task ServeAsync(Link link)
    {
        using (link)
        {
            _links[link] = true;
            if (!IsDown)
            {
                await link.RunAsync(_server(), BytesUntilCut());
            }
        }
    }

    private sealed class Link(Socket near) : IDisposable
    {
        private readonly Socket _far = new(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };

        public bool SwallowsAnswers { get; set; }

        public async Task RunAsync(Uri server, long budget)
        {
            near.NoDelay = true;
            await _far.ConnectAsync(server.Host, server.Port);
            await Task.WhenAny(CopyAsync(near, _far, budget), CopyAsync(_far, near, long.MaxValue));
        }

        public void Dispose()
        {
            near.Dispose();
            _far.Dispose();
        }

        private async Task CopyAsync(Socket source, Socket target, long budget)
        {
            var buffer = new byte[1 << 14];
            while (budget > 0 && await source.ReceiveAsync(buffer) is > 0 and var count)
            {
                budget -= count;
                if (!(SwallowsAnswers && target == near))
                {
                    await target.SendAsync(buffer.AsMemory(0, count));
                }
            }
        }
    }
}
