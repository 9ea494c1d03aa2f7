using System.Net;
using CoSim.Protocol;

namespace CoSim.Server.Tests;

/// <summary>Which addresses a server agrees to. None is bound here.</summary>
internal sealed class ListeningTests
{
    [Test]
    public async Task DefaultAddress_IsLoopback() =>
        Assert.That(IPAddress.IsLoopback(((IPEndPoint)await Prepare(ServerAddress.Default)).Address));

    [Test]
    public async Task AddressBeyondLoopback_NeedsATokenOrTheFlag([Values("0.0.0.0:1", "[::]:1")] string address)
    {
        await Assert.ThatAsync(() => Prepare(address), Throws.TypeOf<InputException>());
        Assert.That($"{await Prepare(address, token: "open-sesame")}", Is.EqualTo(address));
        Assert.That($"{await Prepare(address, allowAnonymous: true)}", Is.EqualTo(address));
    }

    private static Task<EndPoint> Prepare(string address, string? token = null, bool allowAnonymous = false)
    {
        var listen = ServerAddress.ToListen(address, "test");
        return ListeningEndPoint.PrepareAsync(listen, new(listen, [], _ => { }, token, allowAnonymous));
    }
}
