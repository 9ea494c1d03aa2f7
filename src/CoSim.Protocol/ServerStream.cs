using System.Net;
using System.Net.Sockets;
using CoSim.Core;
using CoSim.Protocol.V1;
using Grpc.Core;
using Grpc.Net.Client;

namespace CoSim.Protocol;

/// <summary>One gRPC stream, as blocking round trips that never wait longer than the link's timeout.</summary>
internal sealed class ServerStream : IDisposable
{
    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    private readonly ServerLink link;
    private readonly GrpcChannel channel;
    private readonly AsyncDuplexStreamingCall<SimulateRequest, SimulateResponse> call;

    public ServerStream(ServerLink link)
    {
        InlineSockets.Prefer();
        this.link = link;
        var handler = new SocketsHttpHandler { UseProxy = false, ConnectCallback = ConnectAsync };
        channel = GrpcChannel.ForAddress(link.Address.Uri, new()
        {
            HttpHandler = handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = 64 << 20,
        });
        Metadata headers = link.Token is null ? [] : [new("authorization", ServerLink.Authorization(link.Token))];
        call = new SimulationService.SimulationServiceClient(channel).Simulate(headers);
    }

    public long RoundTrips { get; private set; }

    public SimulateResponse Exchange(SimulateRequest request, Time now)
    {
        var exchange = ExchangeAsync(request);
        try
        {
            // Slices are counted, not the clock: a simulator that was stopped at a breakpoint while it waited must
            // not blame the server for that time.
            for (var waited = TimeSpan.Zero; !exchange.Wait(Slice); waited += Slice)
            {
                if (waited + Slice >= link.Timeout)
                {
                    throw Lost(now, $"no answer in {link.Timeout.TotalSeconds} s ({ServerLink.TimeoutVariable})");
                }
            }
        }
        catch (AggregateException failure)
        {
            throw Explain(failure.InnerException!, now);
        }

        RoundTrips++;
        return exchange.Result ?? throw Lost(now, "it closed the stream");
    }

    public void Dispose()
    {
        call.Dispose();
        channel.Dispose();
    }

    private async Task<SimulateResponse?> ExchangeAsync(SimulateRequest request)
    {
        try
        {
            await call.RequestStream.WriteAsync(request).ConfigureAwait(false);
        }
        catch (Exception failure) when (failure is RpcException or InvalidOperationException or IOException)
        {
            // The stream has ended. Reading gives the reason.
        }

        return await call.ResponseStream.MoveNext().ConfigureAwait(false) ? call.ResponseStream.Current : null;
    }

    private async ValueTask<Stream> ConnectAsync(SocketsHttpConnectionContext context, CancellationToken cancel)
    {
        var path = link.Address.SocketPath;
        var socket = path is null
            ? new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true }
            : new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            EndPoint endPoint = path is null ? context.DnsEndPoint : new UnixDomainSocketEndPoint(path);
            await socket.ConnectAsync(endPoint, cancel).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private Exception Explain(Exception failure, Time now) => failure switch
    {
        RpcException { StatusCode: StatusCode.InvalidArgument } refusal => new InputException(refusal.Status.Detail),
        RpcException { Status.DebugException: null } refusal => Lost(now, refusal.Status.Detail),
        _ when RoundTrips == 0 && link.Address.SocketPath is { } path && !Path.Exists(path) =>
            Lost(now, "there is no such socket"),
        RpcException { Status.DebugException: { } cause } => Lost(now, cause.GetBaseException().Message),
        _ => Lost(now, failure.GetBaseException().Message),
    };

    private ServerLostException Lost(Time now, string cause)
    {
        var what = RoundTrips == 0 ? "cannot use" : "lost";
        return new($"{what} the server at {link.Address} at simulated time {now}: {cause.TrimEnd('.')}.");
    }
}
