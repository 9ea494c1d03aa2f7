namespace CoSim.Client.Tests;

internal enum Where
{
    InProcess,
    Server,
}

/// <summary>Servers with a token, and with this assembly as their plugin.</summary>
[SetUpFixture]
internal sealed class PluginServer
{
    public const string Token = "test-token";

    private static readonly Lazy<Server> SharedServer = new(() => Start(Dll));

    public static string Dll => typeof(Plugin).Assembly.Location;

    public static Server Shared => SharedServer.Value;

    public static Server Start(string dll) => new(["--plugin", dll], $"COSIM_TOKEN={Token}");

    public static ChipSetup Setup(Where where, int? grade = null, string options = "", TextWriter? log = null) => new()
    {
        Grade = grade,
        Options = options,
        Server = where == Where.Server ? Shared.Address : null,
        Token = Token,
        Log = log ?? TextWriter.Null,
    };

    [OneTimeTearDown]
    public void StopSharedServer()
    {
        if (SharedServer.IsValueCreated)
        {
            Shared.Dispose();
        }
    }
}
