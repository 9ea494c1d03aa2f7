using System.Net;
using System.Net.Sockets;

namespace CoSim.Simulator.Tests;

/// <summary>Two servers behind nginx, with the manual's configuration. Only its addresses and paths are changed.</summary>
internal sealed class Balancer : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Job nginx;

    /// <param name="defaults">Directives of the <c>http</c> block, which the manual's must override.</param>
    public Balancer(string defaults = "")
    {
        const string Token = "COSIM_TOKEN=open-sesame";
        Servers = [new(["--drain-timeout", "3600"], Token), new(["--drain-timeout", "3600"], Token)];
        var certificates = new Certificates(scratch);
        var address = FreeAddress();
        var site = File.ReadAllText(Repository.File("docs/deploy/nginx.conf"))
            .Replace("models1.example.com:50051", Servers[0].Address)
            .Replace("models2.example.com:50051", Servers[1].Address)
            .Replace("listen 50443", $"listen {address}")
            .Replace("/etc/cosim/cert.pem", certificates.Chain)
            .Replace("/etc/cosim/key.pem", certificates.Key);
        Assert.That(site, Does.Not.Contain("example.com").And.Contain($"listen {address}"));
        string[] folders = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
        var paths = string.Concat(folders.Select(folder => $"{folder}_temp_path {folder};"));
        scratch.Write("nginx.conf", $$"""
            daemon off; pid pid; error_log stderr notice; events {}
            http { access_log off; {{paths}} {{defaults}}
            {{site}} }
            """);
        nginx = new(["sh", "-c", "PATH=$PATH:/usr/sbin exec nginx -p . -e stderr -c nginx.conf 2>&1"], scratch.Folder);
        nginx.WaitFor("start worker process");
        Variables = [$"COSIM_SERVER=https://{address}", $"COSIM_CA={certificates.Authority}", Token, "COSIM_TIMEOUT=120"];
    }

    public Server[] Servers { get; }

    /// <summary>What a client needs.</summary>
    public string[] Variables { get; }

    /// <summary>For a program that cannot pick a port itself and say which.</summary>
    public static string FreeAddress()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return $"{probe.LocalEndpoint}";
    }

    public void Dispose()
    {
        nginx.Dispose();
        Array.ForEach(Servers, server => server.Dispose());
        scratch.Dispose();
    }
}
