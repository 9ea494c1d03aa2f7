namespace CoSim.Protocol;

/// <summary>
/// Has .NET handle a message on the thread that received it. A round trip's own work takes microseconds, and every
/// hand-over to the thread pool takes longer than that.
/// </summary>
internal static class InlineSockets
{
    private const string Variable = "DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS";

    /// <summary>The runtime reads this only from the environment, and only before its first socket.</summary>
    public static void Prefer() =>
        Environment.SetEnvironmentVariable(Variable, Environment.GetEnvironmentVariable(Variable) ?? "1");
}
