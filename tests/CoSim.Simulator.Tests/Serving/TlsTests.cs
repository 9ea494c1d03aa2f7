namespace CoSim.Simulator.Tests;

/// <summary>A server with its own certificate, and the bridge as its client.</summary>
internal sealed class TlsTests
{
    private readonly Scratch scratch = new();
    private readonly Bench chip = Benches.OneChip(Sim.Icarus);
    private Certificates ours;
    private Certificates theirs;
    private Server server;

    [OneTimeSetUp]
    public void Start()
    {
        (ours, theirs) = (new(scratch), new(scratch, "theirs"));
        server = new(ours.Flags);
    }

    [OneTimeTearDown]
    public void Stop()
    {
        server.Dispose();
        scratch.Dispose();
    }

    [Test]
    public void PrivateCa_IsTrustedOnlyIfItIsNamed()
    {
        var remote = chip.With($"COSIM_SERVER={server.Address}");

        Assert.That(server.Address, Does.StartWith("https://127.0.0.1:"));
        Assert.That(remote.With($"COSIM_CA={ours.Authority}").Run().IsClean().Report.RoundTrips, Is.Positive);
        remote.Run().IsRefused(server.Address, "certificate", "COSIM_CA");
        remote.With($"COSIM_CA={theirs.Authority}").Run().IsRefused(server.Address, "certificate", "COSIM_CA");
        remote.With($"COSIM_CA={ours.Key}").Run().IsRefused("COSIM_CA", "holds no certificate");
    }

    [Test]
    public void OtherHostName_IsRefused() =>
        Status(server.Address.Replace("127.0.0.1", "localhost")).IsRefused("certificate", "must name localhost");

    [Test]
    public void WrongScheme_IsExplainedEitherWay()
    {
        Status(server.Address["https://".Length..]).IsRefused("starts with https://");
        Status($"https://{Server.Shared.Address}").IsRefused("leave out https://");
    }

    [Test]
    public void KeyAndChainInOneFileFromWindows_Serve()
    {
        var text = $"\uFEFFBag Attributes\n{File.ReadAllText(ours.Key)}\n{File.ReadAllText(ours.Chain)}";
        using var second = new Server(["--tls-cert", scratch.Write("both.pem", text.ReplaceLineEndings("\r\n"))]);

        Assert.That(Status(second.Address).Exits(0).Output, Does.Contain("is serving: 0 of"));
    }

    [Test]
    public void CertificateThatCannotWork_IsRefusedAtTheStart()
    {
        static Outcome Serve(params string[] flags) =>
            Job.Run([Repository.Cosim, "serve", "--listen", "127.0.0.1:0", .. flags]);

        Serve("--tls-cert", scratch["absent.pem"]).IsRefused("--tls-cert", "cannot read", "absent.pem");
        Serve("--tls-cert", ours.Chain).IsRefused("--tls-key", "no PEM private key");
        Serve("--tls-cert", ours.Chain, "--tls-key", theirs.Key).IsRefused("--tls-key", "no PEM private key for");
        Serve("--tls-key", ours.Key).IsRefused("needs --tls-cert");
        Serve(new Certificates(scratch, "old", daysLeft: -1).Flags).IsRefused("valid only from");
        Serve([.. ours.Flags, "--metrics", $"unix:{scratch["socket"]}"]).IsRefused("needs HOST:PORT");
    }

    private Outcome Status(string address) =>
        Job.Run([Repository.Cosim, "status", "--server", address], null, $"COSIM_CA={ours.Authority}", "COSIM_TIMEOUT=120");
}
