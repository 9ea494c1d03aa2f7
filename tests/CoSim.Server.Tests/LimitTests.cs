using Google.Protobuf;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Each limit of a real server, at it and just past it.</summary>
internal sealed class LimitTests
{
    private RealServer server;
    private Client client;

    [OneTimeSetUp]
    public void Start()
    {
        server = new(["--max-simulations", "3", "--max-chips", "5", "--max-message-bytes", "2000", "--max-findings", "4"]);
        client = new(server.Address);
    }

    [SetUp]
    public Task WaitUntilEmpty() => client.Status(status => status.Simulations.Count == 0);

    [OneTimeTearDown]
    public void Stop()
    {
        client.Dispose();
        server.Dispose();
    }

    [Test]
    public async Task Simulations_AreRefusedPastTheLimitUntilOneEnds()
    {
        using Call first = client.Call(), second = client.Call(), third = client.Call();
        await Task.WhenAll(first.Ask(Open(Vram)), second.Ask(Open(Vram)), third.Ask(Open(Vram)));

        using var fourth = client.Call();
        await fourth.Ask(Open(Vram)).IsRefused(StatusCode.ResourceExhausted, "limit is 3 (--max-simulations)");

        await first.Ask(End());
        for (var next = 0; next < 50; next++)
        {
            using var call = client.Call();
            Assert.That((await call.Ask(Open(Vram), End())).Report.Chips, Has.Count.EqualTo(1));
        }
    }

    [Test]
    public async Task Chips_AreCountedOverAllSimulations()
    {
        using Call first = client.Call(), second = client.Call(), third = client.Call();
        await first.Ask(Open(Vram, 3));

        await second.Ask(Open(Vram, 3)).IsRefused(
            StatusCode.ResourceExhausted, "6 chips, with 3 in other simulations, and the server's limit is 5 (--max-chips)");

        Assert.That((await third.Ask(Open(Vram, 2))).Opened.Chips, Has.Count.EqualTo(2));
    }

    [Test]
    public async Task Request_IsRefusedOneBytePastTheLimit([Values] bool gzip)
    {
        using Call fits = client.Call(gzip), tooLarge = client.Call(gzip);

        Assert.That((await fits.Ask(OpenOfSize(2000))).Opened.Chips, Has.Count.EqualTo(1));
        await tooLarge.Ask(OpenOfSize(2001)).IsRefused(StatusCode.ResourceExhausted, "limit is 2000 (--max-message-bytes)");
    }

    [Test]
    public async Task Findings_PastTheLimitEndTheSimulation()
    {
        var responses = await client.Play(Traffic.Reads(seed: 1, cycles: 8, faultEvery: 2));

        Assert.That(
            responses.SelectMany(response => response.Findings).Select(finding => finding.Rule),
            Is.EqualTo(Enumerable.Repeat("tRP", 4)));
        await client.Play(Traffic.Reads(seed: 1, cycles: 10, faultEvery: 2))
            .IsRefused(StatusCode.ResourceExhausted, "5 findings to keep, and the server's limit is 4 (--max-findings)");
    }

    private static byte[] OpenOfSize(int bytes) => Enumerable.Range(bytes - 100, 100)
        .Select(length => new V1.SimulateRequest { Commands = { Open(Vram, name: new('x', length)) } }.ToByteArray())
        .Single(request => request.Length == bytes);
}
