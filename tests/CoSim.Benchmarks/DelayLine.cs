using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace CoSim.Benchmarks;

/// <summary>Passes loopback connections on to a server as a long wire would: late, but at any rate.</summary>
internal sealed class DelayLine : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly TimeSpan eachWay;

    public DelayLine(string server, TimeSpan roundTrip)
    {
        eachWay = roundTrip / 2;
        listener.Start();
        _ = AcceptAsync(IPEndPoint.Parse(server));
    }

    public string Address => $"{listener.LocalEndpoint}";

    public void Dispose() => listener.Dispose();

    private static void Start(Action work, Action after) => new Thread(() =>
    {
        try
        {
            work();
        }
        catch (Exception ended) when (ended is SocketException or ObjectDisposedException)
        {
            // The other direction has closed the socket.
        }

        after();
    })
    { IsBackground = true }.Start();

    private void Copy(Socket from, Socket to)
    {
        var wire = new BlockingCollection<(long SentAt, byte[] Bytes)>();
        void Receive()
        {
            var buffer = new byte[1 << 16];
            for (int count; (count = from.Receive(buffer)) > 0;)
            {
                wire.Add((Stopwatch.GetTimestamp(), buffer[..count]));
            }
        }

        void Deliver()
        {
            foreach (var (sentAt, bytes) in wire.GetConsumingEnumerable())
            {
                Thread.Sleep((int)Math.Max(0, Math.Ceiling((eachWay - Stopwatch.GetElapsedTime(sentAt)).TotalMilliseconds)));
                to.Send(bytes);
            }
        }

        Start(Receive, after: wire.CompleteAdding);
        Start(Deliver, after: to.Dispose);
    }

    private async Task AcceptAsync(IPEndPoint server)
    {
        while (true)
        {
            var client = await listener.AcceptSocketAsync();
            var upstream = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            client.NoDelay = true;
            upstream.Connect(server);
            Copy(client, upstream);
            Copy(upstream, client);
        }
    }
}
