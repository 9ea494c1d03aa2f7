using CoSim.Protocol.V1;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Health.V1;
using Grpc.Net.Client;

namespace CoSim.Testing;

/// <summary>One connection of a client that has only the .proto files and stock gRPC. Every call has a deadline.</summary>
internal sealed class Client(string address, string? token = null) : IDisposable
{
    private static readonly Method<byte[], SimulateResponse> Simulate = new(
        MethodType.DuplexStreaming,
        SimulationService.Descriptor.FullName,
        nameof(Simulate),
        Marshallers.Create(bytes => bytes, bytes => bytes),
        Marshallers.Create(response => response.ToByteArray(), SimulateResponse.Parser.ParseFrom));

    public GrpcChannel Channel { get; } =
        GrpcChannel.ForAddress($"http://{address}", new() { HttpHandler = new SocketsHttpHandler { UseProxy = false } });

    public CallOptions Options =>
        new(token is null ? [] : [new("authorization", $"Bearer {token}")], DateTime.UtcNow.AddMinutes(5));

    public Call Call(bool gzip = false) => new(Channel.CreateCallInvoker().AsyncDuplexStreamingCall(
        Simulate, null, gzip ? Options.WithHeaders([new("grpc-internal-encoding-request", "gzip")]) : Options));

    public async Task<GetStatusResponse> Status() =>
        await new StatusService.StatusServiceClient(Channel).GetStatusAsync(new(), Options);

    /// <summary>Asks until the status is as wanted.</summary>
    public async Task<GetStatusResponse> Status(Func<GetStatusResponse, bool> isWanted)
    {
        for (var deadline = Options.Deadline; ; await Task.Delay(10))
        {
            var status = await Status();
            if (isWanted(status))
            {
                return status;
            }

            if (DateTime.UtcNow > deadline)
            {
                throw new TimeoutException($"The status stayed {status}");
            }
        }
    }

    public async Task<bool> IsHealthy(string service = "") =>
        (await new Health.HealthClient(Channel).CheckAsync(new() { Service = service }, Options)).Status
        == HealthCheckResponse.Types.ServingStatus.Serving;

    /// <summary>Runs a whole simulation.</summary>
    public async Task<List<SimulateResponse>> Play(IEnumerable<SimulateRequest> requests)
    {
        using var call = Call();
        return await call.Play(requests);
    }

    public void Dispose() => Channel.Dispose();
}

/// <summary>One simulation's stream. It sends bytes, so that they can be wrong.</summary>
internal sealed class Call(AsyncDuplexStreamingCall<byte[], SimulateResponse> call) : IDisposable
{
    public Task Send(byte[] request) => call.RequestStream.WriteAsync(request);

    /// <summary>Null if the server has closed the stream with no error.</summary>
    public async Task<SimulateResponse?> Read() => await call.ResponseStream.MoveNext() ? call.ResponseStream.Current : null;

    public async Task<SimulateResponse?> Ask(byte[] request)
    {
        // A write fails, or never ends, if the server refuses it half way. The reason comes with the read.
        var write = Send(request);
        var response = await Read();
        await write.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return response;
    }

    public Task<SimulateResponse> Ask(params IEnumerable<Protocol.V1.Command> commands) =>
        Ask(new SimulateRequest { Commands = { commands } }.ToByteArray());

    public async Task<List<SimulateResponse>> Play(IEnumerable<SimulateRequest> requests)
    {
        var responses = new List<SimulateResponse>();
        foreach (var request in requests)
        {
            responses.Add(await Ask(request.ToByteArray()));
        }

        return responses;
    }

    public void Dispose() => call.Dispose();
}
