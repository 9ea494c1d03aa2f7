using CoSim.Protocol;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace CoSim.Server.Tests;

/// <summary>A gRPC server that lacks CoSim's calls, as another release or another program would.</summary>
internal sealed class MismatchTests
{
    [Test]
    public async Task ServerWithoutTheCall_IsNamedAsAnotherReleaseOrProgram()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(System.Net.IPAddress.Loopback, 0, listen => listen.Protocols = HttpProtocols.Http2));
        builder.Services.AddGrpc();
        await using var other = builder.Build();
        other.MapGrpcService<Grpc.HealthCheck.HealthServiceImpl>();
        await other.StartAsync();
        var link = new ServerLink(ServerAddress.ToConnect(other.Urls.Single(), "test"), null, TimeSpan.FromMinutes(1));

        Job.Run([Repository.Cosim, "status", "--server", link.Address.Text], null, "COSIM_TIMEOUT=60")
            .IsRefused($"CoSim {Product.Version}", "another release");
        Assert.That(
            () => new RemoteSession(link, [], new([]), (_, _) => { }, (_, _) => { }, _ => { }),
            Throws.TypeOf<ServerLostException>().With.Message.Contains("another release"));
    }
}
