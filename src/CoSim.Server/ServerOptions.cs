using CoSim.Core;
using CoSim.Protocol;

namespace CoSim.Server;

/// <param name="Listen">Where to listen.</param>
/// <param name="Parts">The parts to offer.</param>
/// <param name="Log">Takes one line for each simulation that opens or ends, from any thread.</param>
/// <param name="Token">What clients must present. Null lets anyone in.</param>
/// <param name="AllowAnonymous">Lets the server listen beyond loopback with no token.</param>
internal sealed record ServerOptions(
    ServerAddress Listen, IReadOnlyList<Part> Parts, Action<string> Log, string? Token = null, bool AllowAnonymous = false);
