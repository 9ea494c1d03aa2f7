using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Protocol;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Cli;

/// <summary>Whose parts a command describes: CoSim's own, or with <c>--server</c> a server's.</summary>
internal sealed class PartSource
{
    public Option<string> Server { get; } = new("--server")
    {
        Description = "Ask this server, which knows its plugins' parts too.",
        HelpName = "ADDR",
    };

    public IReadOnlyList<Part> Parts(ParseResult parsed) => parsed.GetValue(Server) is { } address
        ? Ask(ServerLink.To(address, Server.Name))
        : Catalog.Parts;

    /// <summary>With no <c>--server</c>, a name that CoSim does not know is looked up at <c>COSIM_SERVER</c>.</summary>
    public Part Find(ParseResult parsed, string name) => parsed.GetValue(Server) is not null || IsBuiltIn(name)
        ? Part.Find(Parts(parsed), name)
        : Find(name, ServerLink.From(Environment.GetEnvironmentVariable));

    /// <summary>Only a plugin's part costs a question, which an older server could not answer.</summary>
    public static Part Find(string name, ServerLink? link) =>
        Part.Find(link is null || IsBuiltIn(name) ? Catalog.Parts : Ask(link), name);

    private static bool IsBuiltIn(string name) => Part.Search(Catalog.Parts, name) is not null;

    private static Part[] Ask(ServerLink link) =>
    [
        .. ServerChannel.Ask(link, (channel, call) => new V1.PartService.PartServiceClient(channel).ListParts(new(), call))
            .Parts.Select(PartWire.ToCore),
    ];
}
