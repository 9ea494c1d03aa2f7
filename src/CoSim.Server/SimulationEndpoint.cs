using CoSim.Protocol.V1;
using Grpc.Core;

namespace CoSim.Server;

/// <summary>
/// The gRPC service. Whatever goes wrong in one stream ends that stream alone, with a status that says why.
/// </summary>
internal sealed class SimulationEndpoint(ServerOptions options, Roster roster, ServerMetrics metrics)
    : SimulationService.SimulationServiceBase
{
    public override async Task Simulate(
        IAsyncStreamReader<SimulateRequest> requestStream,
        IServerStreamWriter<SimulateResponse> responseStream,
        ServerCallContext context)
    {
        var client = AccessGate.Client(context.GetHttpContext());
        var tenant = Admit(client);
        options.Log(new(
            "opened", $"simulation {tenant.Number} opened by {client}", ("simulation", tenant.Number), ("client", client)));
        var ending = await tenant.Stream.RunAsync(requestStream, responseStream, tenant.Answer, context.CancellationToken);
        metrics.Ended(ending.Outcome);
        if (!tenant.Stream.ModelsReturned.IsCompleted)
        {
            Log("stuck", tenant, ending);
        }

        _ = DismissAsync(tenant, ending);
        context.Status = ending.ToStatus();
    }

    private Tenant Admit(string client)
    {
        Tenant? tenant;
        try
        {
            tenant = roster.Admit(client, metrics);
        }
        catch (RpcException refusal)
        {
            var cause = refusal.Status.Detail;
            metrics.Refused("limit");
            options.Log(new("refused", $"refused {client}: {cause}", ("client", client), ("cause", cause)));
            throw;
        }

        if (tenant is null)
        {
            // It gets no line, since each client tries many times in the hope of a balancer.
            metrics.Refused("draining");
            throw new RpcException(Ending.Shutdown.ToStatus());
        }

        return tenant;
    }

    private async Task DismissAsync(Tenant tenant, Ending ending)
    {
        await roster.DismissAsync(tenant, ending);
        Log("freed", tenant, ending);
    }

    private void Log(string what, Tenant tenant, Ending ending) => options.Log(new(
        what,
        $"simulation {tenant.Number} {what} at {tenant.Now}: {ending.Cause}",
        ("simulation", tenant.Number),
        ("outcome", ending.Outcome),
        ("cause", ending.Cause),
        ("time_ps", tenant.Now.Ps),
        ("chips", (long)tenant.Chips),
        ("violations", tenant.Violations),
        ("round_trips", tenant.RoundTrips)));
}
