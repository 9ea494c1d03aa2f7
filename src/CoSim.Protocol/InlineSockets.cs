namespace CoSim.Protocol;

/// <summary>
/// Has .NET handle a message on the thread that received it. A round trip's own work takes microseconds, and every
/// hand-over to the thread pool takes longer than that. The runtime reads these settings only from the environment, and
/// only before its first socket.
/// </summary>
internal static class InlineSockets
{
    /// <summary>With a receiving thread for each processor, as a server needs.</summary>
    public static void Prefer() => Default("DOTNET_SYSTEM_NET_SOCKETS_INLINE_COMPLETIONS");

    public static void PreferOnOneThread()
    {
        Prefer();
        Default("DOTNET_SYSTEM_NET_SOCKETS_THREAD_COUNT");
    }

    private static void Default(string variable) =>
        Environment.SetEnvironmentVariable(variable, Environment.GetEnvironmentVariable(variable) ?? "1");
}
