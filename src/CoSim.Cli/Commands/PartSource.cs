using System.CommandLine;
using CoSim.Core;
using CoSim.Devices;
using CoSim.Protocol;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Cli;

/// <summary>Whose parts a command describes: the user's, and CoSim's or with <c>--server</c> a server's.</summary>
internal sealed class PartSource
{
    public Option<string> Server { get; } = new("--server")
    {
        Description = "Ask this server, which knows its plugins' parts too.",
        HelpName = "ADDR",
    };

    public IReadOnlyList<Part> Parts(ParseResult parsed) =>
        Parts(OwnParts.Read(parsed), parsed.GetValue(Server) is { } address ? ServerLink.To(address, Server.Name) : null);

    public static IReadOnlyList<Part> Parts(IReadOnlyList<Part> own, ServerLink? server) =>
        server is null ? Catalog.With(own) : [.. own.UnionBy(Ask(server), part => part.Name)];

    public Part Find(ParseResult parsed, string name) => parsed.GetValue(Server) is not null
        ? Part.Find(Parts(parsed), name)
        : Find(name, OwnParts.Read(parsed), () => ServerLink.From(Environment.GetEnvironmentVariable));

    /// <summary>
    /// Finds a part. The server is asked first, since its plugin can replace a newer built-in part. It is not asked for
    /// the user's own parts, nor for those of release 0.2.0, which no plugin can replace and which must work with a server
    /// too old to answer.
    /// </summary>
    public static Part Find(string name, IReadOnlyList<Part> own, Func<ServerLink?> server)
    {
        var isHere = Part.Search(own, name) is not null || Catalog.Released.Contains(name, StringComparer.OrdinalIgnoreCase);
        IReadOnlyList<Part> theirs = !isHere && server() is { } link ? Ask(link) : [];
        return Part.Search(theirs, name) ?? Catalog.Search(name, own)
            ?? Part.Find([.. Catalog.With(own).UnionBy(theirs, part => part.Name)], name);
    }

    /// <summary>
    /// Refuses a server whose copy of a plugin differs from the one that was named here, since the server would run its
    /// own.
    /// </summary>
    public static void CheckPlugins(IReadOnlyList<Part> own, ServerLink? server)
    {
        var fromPlugins = own.Where(part => part.Plugin is not null).ToList();
        if (server is null || fromPlugins.Count == 0)
        {
            return;
        }

        var theirs = Ask(server);
        foreach (var part in fromPlugins)
        {
            // A server of release 0.2.0 gives no digest, so only what it says of the part can be compared.
            if (Part.Search(theirs, part.Name) is { } other && !other.ToWire().Equals(
                (part with { PluginDigest = other.PluginDigest is "" ? "" : part.PluginDigest }).ToWire().ToCore().ToWire()))
            {
                throw new InputException(
                    $"the server's {part.Name} has other code, pins, rules or figures than the plugin's here, and would "
                    + "run in its place. Start the server again with this plugin, or run without a server.");
            }
        }
    }

    private static Part[] Ask(ServerLink link) =>
    [
        .. ServerChannel.Ask(link, (channel, call) =>
                new V1.PartService.PartServiceClient(channel).ListParts(new() { KnowsGradeNames = true }, call))
            .Parts.Select(PartWire.ToCore),
    ];
}
