namespace CoSim.Testing;

/// <summary>A real <c>cosim serve</c> on a free loopback port.</summary>
internal sealed class Server : IDisposable
{
    private static readonly Lazy<Server> SharedServer = new(() => new());

    private readonly Scratch scratch = new();
    private readonly string[] variables;

    public Server(string listen = "127.0.0.1:0", params string[] variables)
        : this(["--listen", listen], variables)
    {
    }

    public Server(string[] flags, params string[] variables)
    {
        this.variables = variables;
        string[] listen = flags.Contains("--listen") ? [] : ["--listen", "127.0.0.1:0"];
        Job = new([Repository.Cosim, "serve", .. listen, .. flags, "--address-file", AddressFile], null, variables);
        Job.WaitFor("listening on");
        Address = File.ReadAllText(AddressFile).Trim();
    }

    /// <summary>For the tests that do it no harm.</summary>
    public static Server Shared => SharedServer.Value;

    public Job Job { get; }

    public string Address { get; }

    public string AddressFile => scratch["address"];

    /// <summary>Runs a command of <c>cosim</c> against this server, with its token.</summary>
    public Outcome Ask(params string[] arguments) =>
        Job.Run([Repository.Cosim, .. arguments, "--server", Address], null, variables);

    public void Dispose()
    {
        Job.Dispose();
        scratch.Dispose();
    }

    /// <summary>A project that uses <see cref="Shared"/> calls this after its last test.</summary>
    public static void StopShared()
    {
        if (SharedServer.IsValueCreated)
        {
            Shared.Dispose();
        }
    }
}
