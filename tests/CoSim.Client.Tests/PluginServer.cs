using CoSim.Simulator.Tests;

namespace CoSim.Client.Tests;

internal enum Where
{
    InProcess,
    Server,
}

/// <summary>A real <c>cosim serve</c> on loopback, with a token and with this assembly as its plugin.</summary>
internal sealed class PluginServer : IDisposable
{
    public const string Token = "test-token";

    private static readonly Lazy<PluginServer> SharedServer = new(() => new());

    private readonly Scratch scratch = new();

    public PluginServer()
    {
        Job = new([.. Command(Dll), "--address-file", scratch["address"]], null, $"COSIM_TOKEN={Token}");
        Job.WaitFor("listening on");
        Address = File.ReadAllText(scratch["address"]).Trim();
    }

    public static string Dll => typeof(Plugin).Assembly.Location;

    public static PluginServer Shared => SharedServer.Value;

    public Job Job { get; }

    public string Address { get; }

    public static string[] Command(params string[] plugins) =>
        [Repository.Cosim, "serve", "--listen", "127.0.0.1:0", .. plugins.SelectMany(dll => new[] { "--plugin", dll })];

    public static ChipSetup Setup(Where where, int? grade = null, string options = "", TextWriter? log = null) => new()
    {
        Grade = grade,
        Options = options,
        Server = where == Where.Server ? Shared.Address : null,
        Token = Token,
        Log = log ?? TextWriter.Null,
    };

    /// <summary>Runs a command of <c>cosim</c> against this server.</summary>
    public Outcome Ask(params string[] arguments) =>
        Job.Run([Repository.Cosim, .. arguments, "--server", Address], null, $"COSIM_TOKEN={Token}");

    public void Dispose()
    {
        Job.Dispose();
        scratch.Dispose();
    }

    [SetUpFixture]
    internal sealed class Lifetime
    {
        [OneTimeTearDown]
        public void StopSharedServer()
        {
            if (SharedServer.IsValueCreated)
            {
                Shared.Dispose();
            }
        }
    }
}
