using CoSim.Protocol;
using CoSim.Protocol.V1;
using Grpc.Core;

namespace CoSim.Server;

/// <summary>The service behind <c>cosim parts --server</c> and <c>cosim shim --server</c>.</summary>
internal sealed class PartEndpoint(ServerOptions options) : PartService.PartServiceBase
{
    public override Task<ListPartsResponse> ListParts(ListPartsRequest request, ServerCallContext context)
    {
        // An older client would refuse the whole list for one part with more limits than grades.
        var parts = options.Parts.Where(part => request.KnowsGradeNames || part.Grades.Count == part.GradeNames.Count);
        return Task.FromResult(new ListPartsResponse { Parts = { parts.Select(PartWire.ToWire) } });
    }
}
