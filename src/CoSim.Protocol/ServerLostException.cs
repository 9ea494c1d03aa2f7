namespace CoSim.Protocol;

/// <summary>
/// The server cannot go on with this simulation. The message names the address, the simulated time and the cause.
/// </summary>
internal sealed class ServerLostException(string message) : Exception(message);
