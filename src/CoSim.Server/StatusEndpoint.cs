using CoSim.Core;
using CoSim.Protocol.V1;
using Grpc.Core;

namespace CoSim.Server;

/// <summary>The service behind <c>cosim status</c>. It takes no lock that a model can hold.</summary>
internal sealed class StatusEndpoint(ServerOptions options, SessionRegistry registry) : StatusService.StatusServiceBase
{
    public override Task<GetStatusResponse> GetStatus(GetStatusRequest request, ServerCallContext context) =>
        Task.FromResult(new GetStatusResponse
        {
            ServerVersion = $"{Product.Version}",
            IsDraining = registry.IsDraining,
            MaxSimulations = (uint)options.Limits.Simulations,
            MaxChips = (uint)options.Limits.Chips,
            Simulations = { registry.Sessions.Select(session => session.Status()) },
        });
}
