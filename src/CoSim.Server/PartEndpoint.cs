using CoSim.Protocol;
using CoSim.Protocol.V1;
using Grpc.Core;

namespace CoSim.Server;

/// <summary>The service behind <c>cosim parts --server</c> and <c>cosim shim --server</c>.</summary>
internal sealed class PartEndpoint(ServerOptions options) : PartService.PartServiceBase
{
    public override Task<ListPartsResponse> ListParts(ListPartsRequest request, ServerCallContext context) =>
        Task.FromResult(new ListPartsResponse { Parts = { options.Parts.Select(PartWire.ToWire) } });
}
