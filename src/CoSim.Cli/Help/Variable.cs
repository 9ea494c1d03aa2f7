using CoSim.Core;
using CoSim.Files;
using CoSim.Protocol;

namespace CoSim.Cli;

/// <summary>An environment variable, as <c>--help</c> describes it.</summary>
internal sealed record Variable(string Name, string Meaning)
{
    public static Variable Options { get; } =
        new(SessionRequest.OverridesVariable, "Options that override the chips' own, such as \"margin=2\".");

    public static Variable Report { get; } = new(ReportFile.Variable, "The default for --report.");

    public static IReadOnlyList<Variable> ForOwnParts { get; } =
    [
        new(PartTextFile.Variable, "More files for --parts, separated by colons."),
        new(PluginLoader.Variable, "More files for --plugin, separated by colons."),
    ];

    public static Variable Token { get; } = new(ServerLink.TokenVariable, "The server's access token.");

    /// <summary>For a command that asks a server only when it has <c>--server</c>.</summary>
    public static IReadOnlyList<Variable> ForALink { get; } =
    [
        Token,
        new(ServerLink.AuthorityVariable, "A PEM file of the authorities to trust for an https:// server."),
        new(ServerLink.TimeoutVariable, "Seconds to wait for a silent server."),
    ];

    public static IReadOnlyList<Variable> ForAServer { get; } =
        [new(ServerLink.ServerVariable, "The default for --server: HOST:PORT, an https:// URL or unix:PATH."), .. ForALink];
}
