using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Grpc.Core;
using Grpc.Reflection.V1;
using static CoSim.Server.Tests.Commands;

namespace CoSim.Server.Tests;

/// <summary>What a real server with a token shows, and to whom: health, reflection, status, metrics and its log.</summary>
internal sealed class AccessTests
{
    private const string Token = "open-sesame";

    private RealServer server;
    private Client member;

    [OneTimeSetUp]
    public void Start()
    {
        server = new(["--metrics", "127.0.0.1:0", "--log-format", "json"], $"COSIM_TOKEN={Token}");
        member = new(server.Address, Token);
    }

    [OneTimeTearDown]
    public void Stop()
    {
        member.Dispose();
        server.Dispose();
    }

    [Test]
    public async Task Stranger_GetsHealthAndReflectionButNoSimulationOrStatus([Values(null, "open-sesam")] string? token)
    {
        using var stranger = new Client(server.Address, token);
        using var call = stranger.Call();
        using var reflection = new ServerReflection.ServerReflectionClient(stranger.Channel)
            .ServerReflectionInfo(stranger.Options);

        await reflection.RequestStream.WriteAsync(new() { ListServices = "" });
        await reflection.ResponseStream.MoveNext();

        Assert.That(
            reflection.ResponseStream.Current.ListServicesResponse.Service.Select(service => service.Name),
            Is.SupersetOf(new[] { "cosim.v1.SimulationService", "cosim.v1.StatusService", "grpc.health.v1.Health" }));
        Assert.That(await stranger.IsHealthy());
        await call.Ask(Open(Vram)).IsRefused(StatusCode.Unauthenticated, "COSIM_TOKEN");
        await stranger.Status().IsRefused(StatusCode.Unauthenticated, "COSIM_TOKEN");
    }

    [Test]
    public async Task StatusCommand_ListsEachSimulationOnOneLineWithItsTimeAndViolations()
    {
        await member.Status(status => status.Simulations.Count == 0);
        using Call faulty = member.Call(), odd = member.Call();
        await faulty.Play(Traffic.Reads(seed: 7, cycles: 24, faultEvery: 2).SkipLast(1));
        await odd.Ask(Open(Vram, 3, "tb.\ncosim: forged"));
        string[] command = [Repository.Cosim, "status", "--server", server.Address];

        var output = Job.Run(command, null, $"COSIM_TOKEN={Token}").Exits(0).Output;

        // Twelve cycles of 160 ns and twelve of 130.
        Assert.That(output, Does.Contain("is serving: 2 of 1024 simulations, 4 of 4096 chips."));
        Assert.That(output, Does.Match(@"\| 3480 ns +\| 12 +\| tb7\.vram \|\n"));
        Assert.That(output, Does.Match(@"\| 0 ns +\| 0 +\| tb\.\\x0acosim: forged and 2 more \|\n"));
        Job.Run(command[..2], null, $"COSIM_SERVER={server.Address}").IsRefused(server.Address, "COSIM_TOKEN");
    }

    [Test]
    public async Task Metrics_NeedTheTokenAndCountWhatHappened()
    {
        server.Job.WaitFor("serving /metrics");
        var url = $"http://{Events().First(line => $"{line["event"]}" == "metrics")["address"]}/metrics";
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var refused = await http.GetAsync(url);
        http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        await member.Status(status => status.Simulations.Count == 0);
        var before = await http.GetStringAsync(url);

        await member.Play(Traffic.Reads(seed: 1, cycles: 6, faultEvery: 2));
        await member.Status(status => status.Simulations.Count == 0);
        using var running = member.Call();
        await running.Ask(Open(Vram, 2));
        var after = await http.GetStringAsync(url);

        static double Value(string page, string name) =>
            Regex.Matches(page, $@"(?m)^{name}\S* (\S+)").Sum(match => double.Parse(match.Groups[1].Value));
        double Rise(string name) => Value(after, name) - Value(before, name);
        Assert.That(refused.StatusCode, Is.EqualTo(HttpStatusCode.Unauthorized));
        Assert.That(Value(after, @"cosim_refusals_total\S*reason=""token"""), Is.Positive, after);
        Assert.That(Rise(@"cosim_simulations_ended_total\S*outcome=""finished"""), Is.EqualTo(1));
        Assert.That((Rise("cosim_simulations_running"), Rise("cosim_chips")), Is.EqualTo((1.0, 2.0)));
        Assert.That(Rise("cosim_violations_total"), Is.EqualTo(3));
        Assert.That(Rise("cosim_request_duration_seconds_count"), Is.EqualTo(6 * 4 + 3 + 1));
    }

    [Test]
    public async Task JsonLog_HasOneObjectALineAndNoToken()
    {
        using var stranger = new Client(server.Address, "open-barley");
        await stranger.Status().IsRefused(StatusCode.Unauthenticated, "COSIM_TOKEN");
        using var call = member.Call();

        await call.Ask(Open("z80\"\n}{")).IsRefused(StatusCode.InvalidArgument, "unknown part");

        server.Job.WaitFor("z80");
        var freed = Events().Single(line => $"{line["outcome"]}" == "bad_request");
        Assert.That($"{freed["event"]}: {freed["cause"]}", Does.StartWith("freed: unknown part 'z80\"\n}{'"));
        Assert.That((DateTime)freed["time"], Is.EqualTo(DateTime.UtcNow).Within(TimeSpan.FromMinutes(10)));
        Assert.That(server.Job.Output, Does.Contain("wrong token").And.Not.Contain("open-"));
    }

    private IEnumerable<JsonNode> Events() => server.Job.Output.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line));
}
