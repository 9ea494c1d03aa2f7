using Google.Protobuf;
using Grpc.Core;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>The live page shows a pass only on the client's word, and never against what the server found.</summary>
internal sealed class VerdictTests
{
    private const string Ended = "Save the report";

    [TestCase(0, "pass", "finished", "PASS No violation.")]
    [TestCase(0, "pass", "unknown", "go by its own result too")]
    [TestCase(0, "fail", "bench_failed", "FAIL The bench failed")]
    [TestCase(0, "pass", "bench_failed", "FAIL The bench failed")]
    [TestCase(0, "incomplete", "interrupted", "INCOMPLETE The run did not finish (it was interrupted)")]
    [TestCase(0, "", "finished", "ENDED No violation. The client did not say")]
    [TestCase(2, "pass", "finished", "FAIL 2 violations.")]
    public async Task AClientsVerdict_IsOnThePageAndInItsReport(int faults, string result, string ending, string shown)
    {
        await using var site = await Site.Start();
        using var call = site.Client.Call();
        var responses = await call.Play(Offering(Traffic.Reads(seed: 1, cycles: 10, faultEvery: faults == 0 ? 99 : 5)));
        Assert.That(responses[0].Opened.Features, Does.Contain("verdict"));
        Assert.That(await site.Text("1"), Does.Not.Contain("PASS"));

        await call.Ask(new V1.SimulateRequest { Verdict = new() { Result = result, Ending = ending } }.ToByteArray());

        Assert.That(await call.Read(), Is.Null);
        Assert.That(new[] { await site.Text("1", Ended), await site.Text("1/report.html") }, Has.All.Contains(shown));
    }

    [Test]
    public async Task AClientThatSaysNothing_OrVanishes_NeverPasses()
    {
        await using var site = await Site.Start();
        await site.Client.Play(Traffic.Reads(seed: 1, cycles: 10));
        await site.Client.Play(Offering(Traffic.Reads(seed: 1, cycles: 10)));
        await site.Client.Play(Offering(Traffic.Reads(seed: 1, cycles: 10, faultEvery: 5).SkipLast(1)));

        string[] views = [await site.Text("1", Ended), await site.Text("2", Ended), await site.Text("3", Ended)];

        Assert.That(views[..2], Has.All.Contains("ENDED No violation. The client did not say"));
        Assert.That(views[2], Does.Contain("INCOMPLETE").And.Contain("2 violations").And.Contain("the client went away"));
        string[] others = [await site.Text(""), await site.Text("1/report.html"), await site.Text("3/report.html")];
        Assert.That(views.Concat(others), Has.None.Contains("PASS"));
        Assert.That(site.Log.Count(line => line.Fields.Contains(("outcome", "finished"))), Is.EqualTo(2));
    }

    [Test]
    public async Task ASimulationThatOwesItsVerdict_KeepsItsPlace_AndTakesNoCommand()
    {
        await using var site = await Site.Start(new() { Simulations = 1 });
        using var call = site.Client.Call();
        await call.Play(Offering(Traffic.Reads(seed: 1, cycles: 1)));

        await site.Client.Play(Traffic.Reads(seed: 1, cycles: 1)).IsRefused(StatusCode.ResourceExhausted, "simulations");
        await call.Ask(Commands.Peek()).IsRefused(StatusCode.InvalidArgument, "must hold a verdict");
    }

    [Test]
    public async Task AServerWithNoPage_AsksForNoVerdict()
    {
        using var client = new Client(RealServer.Shared.Address);
        using var call = client.Call();

        var responses = await call.Play(Offering(Traffic.Reads(seed: 1, cycles: 1)));

        Assert.That(responses[0].Opened.Features, Does.Not.Contain("verdict"));
        Assert.That(await call.Read(), Is.Null);
    }

    private static IEnumerable<V1.SimulateRequest> Offering(IEnumerable<V1.SimulateRequest> requests) =>
        requests.Select(request =>
        {
            request.Commands[0].Open?.Features.Add("verdict");
            return request;
        });
}
