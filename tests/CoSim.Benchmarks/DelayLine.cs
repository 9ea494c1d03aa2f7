using System.Net;
using System.Net.Sockets;

namespace CoSim.Benchmarks;

/// <summary>Passes loopback connections on to a server, and adds at least 1 ms before each piece of its answers.</summary>
internal sealed class DelayLine : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);

    public DelayLine(string server)
    {
        listener.Start();
        _ = AcceptAsync(IPEndPoint.Parse(server));
    }

    public string Address => $"{listener.LocalEndpoint}";

    public void Dispose() => listener.Dispose();

    private static void Copy(Socket from, Socket to, int delay) => new Thread(() =>
    {
        var buffer = new byte[1 << 20];
        try
        {
            for (int count; (count = from.Receive(buffer)) > 0; to.Send(buffer.AsSpan(0, count)))
            {
                Thread.Sleep(delay);
            }
        }
        catch (Exception ended) when (ended is SocketException or ObjectDisposedException)
        {
            // The other direction has closed both sockets.
        }

        to.Dispose();
    })
    { IsBackground = true }.Start();

    private async Task AcceptAsync(IPEndPoint server)
    {
        while (true)
        {
            var client = await listener.AcceptSocketAsync();
            var upstream = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            client.NoDelay = true;
            upstream.Connect(server);
            Copy(client, upstream, delay: 0);
            Copy(upstream, client, delay: 1);
        }
    }
}
