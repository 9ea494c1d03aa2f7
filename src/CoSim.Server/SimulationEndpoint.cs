using System.Security.Cryptography;
using System.Text;
using CoSim.Core;
using CoSim.Protocol;
using CoSim.Protocol.V1;
using Grpc.Core;
using Microsoft.Extensions.Hosting;

namespace CoSim.Server;

/// <summary>
/// The gRPC service. Whatever goes wrong in one stream ends that stream alone, with a status that says why.
/// </summary>
internal sealed class SimulationEndpoint(ServerOptions options, IHostApplicationLifetime lifetime)
    : SimulationService.SimulationServiceBase
{
    private long simulations;

    public override async Task Simulate(
        IAsyncStreamReader<SimulateRequest> requestStream,
        IServerStreamWriter<SimulateResponse> responseStream,
        ServerCallContext context)
    {
        Authenticate(context);
        var number = Interlocked.Increment(ref simulations);
        options.Log($"simulation {number} opened");
        using var simulation = new HostedSimulation(options.Parts);
        var outcome = "the client went away";
        try
        {
            while (!simulation.HasEnded && await requestStream.MoveNext(lifetime.ApplicationStopping))
            {
                await responseStream.WriteAsync(Answer(simulation, requestStream.Current));
            }

            outcome = simulation.HasEnded ? "finished" : outcome;
        }
        catch (OperationCanceledException) when (lifetime.ApplicationStopping.IsCancellationRequested)
        {
            outcome = "the server is shutting down";
            throw new RpcException(new(StatusCode.Unavailable, outcome));
        }
        catch (RpcException refusal)
        {
            outcome = refusal.Status.Detail;
            throw;
        }
        finally
        {
            options.Log($"simulation {number} freed at {simulation.Now}: {outcome}");
        }
    }

    private static SimulateResponse Answer(HostedSimulation simulation, SimulateRequest request)
    {
        try
        {
            return simulation.Answer(request);
        }
        catch (InputException mistake)
        {
            throw new RpcException(new(StatusCode.InvalidArgument, Shorten(mistake.Message)));
        }
        catch (Exception fault) when (fault is not RpcException)
        {
            var cause = Shorten($"a model failed: {fault.GetType().Name}: {fault.Message}");
            throw new RpcException(new(StatusCode.Internal, cause));
        }
    }

    /// <summary>A status travels in a header, which clients and proxies limit to a few kilobytes.</summary>
    private static string Shorten(string message) =>
        message.Length <= 2000 ? message : $"{message[..1000]} ... {message[^1000..]}";

    private void Authenticate(ServerCallContext context)
    {
        if (options.Token is { } token && !CryptographicOperations.FixedTimeEquals(
            Encoding.UTF8.GetBytes(context.RequestHeaders.GetValue("authorization") ?? ""),
            Encoding.UTF8.GetBytes(ServerLink.Authorization(token))))
        {
            throw new RpcException(
                new(StatusCode.Unauthenticated, $"it needs its access token in {ServerLink.TokenVariable}"));
        }
    }
}
