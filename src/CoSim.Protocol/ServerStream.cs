using CoSim.Core;
using CoSim.Protocol.V1;
using Grpc.Core;

namespace CoSim.Protocol;

/// <summary>One gRPC stream, as blocking round trips that never wait longer than the link's timeout.</summary>
internal sealed class ServerStream : IDisposable
{
    /// <summary>
    /// nginx cannot pass a stream on once a draining server has refused it, but it gives the next stream to the next
    /// server. With half of them draining, one run in a million would draw no other.
    /// </summary>
    private const int MaxAttemptsToOpen = 20;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(100);

    private readonly ServerLink link;
    private readonly ServerChannel channel;
    private AsyncDuplexStreamingCall<SimulateRequest, SimulateResponse> call;

    public ServerStream(ServerLink link)
    {
        this.link = link;
        channel = new(link);
        call = Call();
    }

    public long RoundTrips { get; private set; }

    public SimulateResponse Exchange(SimulateRequest request, Time now)
    {
        var exchange = RoundTrips == 0 ? OpenAsync(request) : ExchangeAsync(request);
        try
        {
            // Slices are counted, not the clock: a simulator that was stopped at a breakpoint while it waited must
            // not blame the server for that time.
            for (var waited = TimeSpan.Zero; !exchange.Wait(Slice); waited += Slice)
            {
                if (waited + Slice >= link.Timeout)
                {
                    throw Lost(now, channel.Silence);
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

    private AsyncDuplexStreamingCall<SimulateRequest, SimulateResponse> Call() =>
        new SimulationService.SimulationServiceClient(channel.Grpc).Simulate(channel.Headers);

    private async Task<SimulateResponse?> OpenAsync(SimulateRequest request)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return await ExchangeAsync(request).ConfigureAwait(false);
            }
            catch (RpcException refusal) when (
                attempt < MaxAttemptsToOpen
                && refusal.Status is { StatusCode: StatusCode.Unavailable, DebugException: null })
            {
                call.Dispose();
                call = Call();
            }
        }
    }

    private async Task<SimulateResponse?> ExchangeAsync(SimulateRequest request)
    {
        // The write can fail, or never end, if the server refuses it half way. The reason comes with the read.
        var write = call.RequestStream.WriteAsync(request);
        if (!await call.ResponseStream.MoveNext().ConfigureAwait(false))
        {
            return null;
        }

        await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.ResponseStream.Current;
    }

    private Exception Explain(Exception failure, Time now) => (failure as RpcException)?.Status switch
    {
        { StatusCode: StatusCode.InvalidArgument } status => new InputException(status.Detail),
        _ when RoundTrips == 0 => Lost(now, channel.WhyUnusable(failure)),
        { DebugException: null, StatusCode: not StatusCode.Unavailable } => new ServerLostException(
            $"the server at {link.Address} ended the run at simulated time {now}: {ServerChannel.WhyLost(failure)}."),
        _ => Lost(now, ServerChannel.WhyLost(failure)),
    };

    private ServerLostException Lost(Time now, string cause) =>
        new($"{(RoundTrips == 0 ? "cannot use" : "lost")} the server at {link.Address} at simulated time {now}: {cause}.");
}
