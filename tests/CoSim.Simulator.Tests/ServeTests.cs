using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace CoSim.Simulator.Tests;

/// <summary>The forms of address, and the access token.</summary>
internal sealed class ServeTests
{
    private readonly Bench chip = Benches.OneChip(Sim.Icarus);

    [Test]
    public void UnixSocket_ServesARun()
    {
        using var scratch = new Scratch();
        using var server = new Server($"unix:{scratch["cosim.sock"]}");

        Assert.That(chip.With($"COSIM_SERVER={server.Address}").Run().IsClean().Report.RoundTrips, Is.Positive);
    }

    [Test]
    public void UnixSocket_IsTakenOverOnlyFromAServerThatIsGone()
    {
        using var scratch = new Scratch();
        var address = $"unix:{scratch["cosim.sock"]}";
        using var first = new Server(address);
        Job.Run([Repository.Cosim, "serve", "--listen", address]).IsRefused("in use");
        Job.Run([Repository.Cosim, "serve", "--listen", $"unix:{scratch.Write("notes", "mine")}"]).IsRefused("in use");
        first.Job.Send(Signal.Kill);
        first.Job.Wait();

        using var second = new Server(address);

        chip.With($"COSIM_SERVER={second.Address}").Run().IsClean();
        Assert.That(File.ReadAllText(scratch["notes"]), Is.EqualTo("mine"));
    }

    [Test]
    public void Token_IsNeededAndNeverShown()
    {
        using var server = new Server("localhost:0", "COSIM_TOKEN=open-sesame");
        var remote = chip.With($"COSIM_SERVER={server.Address}");

        remote.Run().IsRefused(server.Address, "needs its access token in COSIM_TOKEN");
        var wrong = remote.With("COSIM_TOKEN=open-barley").Run().IsRefused("COSIM_TOKEN is not the one");
        var right = remote.With("COSIM_TOKEN=open-sesame").Run().IsClean();

        Assert.That(wrong.Errors + right.Output + server.Job.Output, Does.Not.Contain("open-"));
    }

    [Test]
    public void TokenInAnAddress_IsRefusedAndNotRepeated() => Assert.That(
        chip.With($"COSIM_SERVER=https://me:open-sesame@{Server.Shared.Address}").Run().IsRefused("COSIM_TOKEN").Errors,
        Does.Not.Contain("open-"));

    [Test]
    public void UnixSocketInNoFolder_GetsOneLine() =>
        Serve("--listen unix:absent/cosim.sock").IsRefused("absent/cosim.sock", "its folder does not exist");

    [Test]
    public void PortInUse_GetsOneLine() =>
        Serve($"--listen {Server.Shared.Address}").IsRefused(Server.Shared.Address, "in use");

    [Test]
    public void MetricsPortInUse_GetsOneLineThatNamesIt() =>
        Serve($"--listen 127.0.0.1:0 --metrics {Server.Shared.Address}").IsRefused(Server.Shared.Address, "in use");

    [TestCase("--listen 0.0.0.0:0")]
    [TestCase("--listen 127.0.0.1:0 --metrics 0.0.0.0:0")]
    public void BeyondLoopbackWithNoToken_IsRefused(string flags) =>
        Serve(flags).IsRefused("COSIM_TOKEN", "--allow-anonymous");

    [TestCase("--max-simulations 0", "from 1 to 1000000")]
    [TestCase("--max-message-bytes 4MB", "from 1024 to 1073741824")]
    [TestCase("--drain-timeout 2592001", "from 0 to 2592000")]
    [TestCase("--log-format xml", "text or json")]
    public void BadValue_NamesItsFlagAndTheValidOnes(string flag, string valid) =>
        Serve($"--listen 127.0.0.1:0 {flag}").IsRefused(flag.Split(' ')[0], valid);

    [Test]
    public void RunPastALimit_FailsWithTheFlagThatLiftsIt()
    {
        using var server = new Server(["--max-chips", "1"]);

        Benches.Board(Sim.Icarus).With($"COSIM_SERVER={server.Address}").Run().IsRefused("limit is 1 (--max-chips)");
    }

    [Test]
    public void LogThatNobodyReads_HoldsUpNoSimulation()
    {
        // dd fills the pipe, whatever its size, and then fails.
        const string Script = "mkfifo log; exec 3<>log; dd if=/dev/zero of=log bs=1024 oflag=nonblock 2>/dev/null; "
            + "\"$0\" serve --listen unix:socket --address-file address >log & "
            + "until [ -s address ]; do sleep 0.1; done; echo ready; wait";
        using var scratch = new Scratch();
        using var server = new Job(["sh", "-c", Script, Repository.Cosim], scratch.Folder);
        server.WaitFor("ready");

        chip.With($"COSIM_SERVER=unix:{scratch["socket"]}").Run().IsClean();
    }

    [Test]
    public async Task HttpsUrl_ReachesAServerBehindTlsOnlyIfItsCertificateIsTrusted()
    {
        using var scratch = new Scratch();
        using var certificate = LocalhostCertificate();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var remote = chip.With($"COSIM_SERVER=https://localhost:{((IPEndPoint)listener.LocalEndpoint).Port}");

        var refused = Task.Run(() => Unwrap(listener, certificate));
        remote.Run().IsRefused("https://localhost", "certificate");
        await refused;
        var served = Task.Run(() => Unwrap(listener, certificate));
        remote.With($"SSL_CERT_FILE={scratch.Write("ca.pem", certificate.ExportCertificatePem())}").Run().IsClean();
        await served;
    }

    private static Outcome Serve(string flags) => Job.Run([Repository.Cosim, "serve", .. flags.Split(' ')]);

    private static X509Certificate2 LocalhostCertificate()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=localhost", key, HashAlgorithmName.SHA256);
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
    }

    /// <summary>Passes one TLS connection on to the shared server, as a proxy in front of it would.</summary>
    private static async Task Unwrap(TcpListener listener, X509Certificate2 certificate)
    {
        using var client = await listener.AcceptTcpClientAsync();
        using var server = new TcpClient { NoDelay = true };
        await server.ConnectAsync(IPEndPoint.Parse(Server.Shared.Address));
        await using var tls = new SslStream(client.GetStream());
        var handshake = tls.AuthenticateAsServerAsync(new SslServerAuthenticationOptions
        {
            ServerCertificate = certificate,
            ApplicationProtocols = [SslApplicationProtocol.Http2],
        });
        await handshake.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (handshake.IsCompletedSuccessfully)
        {
            await Task.WhenAny(tls.CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(tls));
        }
    }
}
