using System.Net;
using Google.Protobuf;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>Malformed and out-of-order messages, sent to a real server while good simulations run on it.</summary>
internal sealed class NonsenseTests
{
    private static readonly string[] Parts = [Vram, "hm538123", "ks7308"];
    private static readonly long[] Extremes = [0, 1, -1, 1L << 31, 1L << 61, (1L << 61) + 1, long.MaxValue, long.MinValue];

    [Test]
    public async Task SeededNonsense_LeavesTheServerHealthyAndItsOtherSimulationsUnharmed([Values(1, 2)] int seed)
    {
        var server = RealServer.Shared;
        using var client = new Client(server.Address);
        var random = new Random(seed);
        V1.SimulateRequest[] good = [.. Traffic.Reads(seed, cycles: 100, faultEvery: 7)];
        using var bystander = client.Call();
        var answers = new List<V1.SimulateResponse>();
        var endings = new List<Status>();

        foreach (var request in good)
        {
            endings.Add(await SendNonsense(client, random));
            answers.Add(await bystander.Ask(request.ToByteArray()));
        }

        Assert.That(answers, Is.EqualTo(LoadTests.Alone(good)));
        Assert.That(await client.IsHealthy());
        var refusals = endings.Where(ending => ending.StatusCode != StatusCode.OK).ToList();
        Assert.That(
            refusals.Where(one => one.StatusCode is not (StatusCode.InvalidArgument or StatusCode.FailedPrecondition)),
            Is.Empty);
        string[] causes = ["no valid SimulateRequest", "out of order", "went back", "no instance", "two steps", "its limit"];
        Assert.That(causes.Where(cause => !refusals.Any(refusal => refusal.Detail.Contains(cause))), Is.Empty);
        await client.Status(status => status.Simulations.Count == 0);
        Assert.That(server.Job.Output.TrimEnd().Split('\n'), Has.All.StartWith("cosim: "));
    }

    [TestCase("00 00000009 0a00", "Incomplete")]
    [TestCase("00 0000", "no valid SimulateRequest")]
    [TestCase("07 00000000", "no valid SimulateRequest")]
    [TestCase("01 00000002 0a00", "no valid SimulateRequest")]
    [TestCase("00 ffffffff", "--max-message-bytes")]
    [TestCase("00 7fffffff", "--max-message-bytes")]
    public async Task BrokenFraming_GetsAStatusThatNamesTheCause(string hex, string cause)
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            DefaultRequestVersion = HttpVersion.Version20,
            DefaultVersionPolicy = HttpVersionPolicy.RequestVersionExact,
        };
        using var body = new ByteArrayContent(Convert.FromHexString(hex.Replace(" ", "")));
        body.Headers.ContentType = new("application/grpc");

        using var response = await http.PostAsync(
            $"http://{RealServer.Shared.Address}/cosim.v1.SimulationService/Simulate", body);

        Assert.That($"{response.Headers}{response.TrailingHeaders}", Does.Contain(cause));
    }

    /// <summary>Damages a legal simulation, plays it until the server objects, and sometimes just leaves.</summary>
    private static async Task<Status> SendNonsense(Client client, Random random)
    {
        List<V1.SimulateRequest> requests = [.. Traffic.Reads(random.Next(), cycles: 2)];
        var open = requests[0].Commands[0].Open;
        open.Instances[0] = new() { Name = "tb.\n\"chip", Part = random.GetItems(Parts, 1)[0], Options = "power_up=skip" };
        open.Features.Add("lookahead");
        for (var harms = random.Next(1, 4); harms > 0; harms--)
        {
            Disorder(requests, random);
        }

        using var call = client.Call();
        try
        {
            foreach (var request in requests.Take(random.Next(2 * requests.Count)))
            {
                await call.Ask(random.Next(10) == 0 ? Garble(request.ToByteArray(), random) : request.ToByteArray());
            }

            return Status.DefaultSuccess;
        }
        catch (RpcException refusal)
        {
            return refusal.Status;
        }
    }

    private static void Disorder(List<V1.SimulateRequest> requests, Random random)
    {
        var (here, there) = (random.Next(requests.Count), random.Next(requests.Count));
        var command = requests[here].Commands[0];
        long Extreme() => random.GetItems(Extremes, 1)[0];
        ulong Bits() => (ulong)random.NextInt64();
        void Follow(V1.Command next) => requests[here].Commands.Add(next);
        Action[] harms =
        [
            () => (requests[here], requests[there]) = (requests[there], requests[here]),
            () => requests.Insert(here, requests[here].Clone()),
            () => requests.RemoveAt(here),
            () => command.TimePs = Extreme(),
            () => requests[here].AnswersWanted = (uint)Extreme(),
            () => command.Step = new() { Changes = { new V1.Pins { Value = Bits(), Unknown = Bits(), Driven = Bits() } } },
            () => command.Step = new() { Changes = { new V1.Pins { Instance = (uint)Extreme() } } },
            () => Follow(new() { TimePs = command.TimePs, Peek = new() { Address = (uint)Extreme() } }),
            () => Follow(new() { TimePs = command.TimePs, Poke = new() { Address = (uint)Extreme() } }),
            () => Follow(new() { TimePs = command.TimePs, SetChecks = new() { Instance = (uint)Extreme() } }),
            () => Follow(new() { Steps = new() { TimePs = { Extreme() } } }),
            () => Follow(Open(new('\u20ac', 5000))),
            () => requests.Insert(0, new() { Commands = { Open(new('\u20ac', 5000)) } }),
            () => Follow(new()),
        ];
        random.GetItems(harms, 1)[0]();
    }

    private static byte[] Garble(byte[] bytes, Random random)
    {
        var at = random.Next(bytes.Length);
        var noise = new byte[random.Next(1, 8)];
        random.NextBytes(noise);
        return random.Next(3) switch
        {
            0 => bytes[..at],
            1 => [.. bytes[..at], noise[0], .. bytes[(at + 1)..]],
            _ => [.. bytes[..at], .. noise, .. bytes[at..]],
        };
    }
}
