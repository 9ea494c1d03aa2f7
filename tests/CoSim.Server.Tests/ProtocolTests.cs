using CoSim.Protocol;
using Grpc.Core;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>A client that has only the .proto and stock gRPC, against a server on loopback.</summary>
internal sealed class ProtocolTests
{
    private ModelServer server;
    private Client client;

    private static IEnumerable<TestCaseData> Mistakes =>
    [
        Mistake("StepBeforeOpen", StatusCode.InvalidArgument, "Open comes first", Step(0, 0)),
        Mistake("SecondOpen", StatusCode.InvalidArgument, "once each", Open(), Open()),
        Mistake("StepAfterEnd", StatusCode.InvalidArgument, "End last", Open(), End(), Step(1000, 0)),
        Mistake("EmptyCommand", StatusCode.InvalidArgument, "does not know", Open(), new()),
        Mistake("TimeGoesBack", StatusCode.InvalidArgument, "went back", Open(), Step(5, 0), Step(4, 1)),
        Mistake("NoSuchInstance", StatusCode.InvalidArgument, "no instance",
            Open(), new() { Peek = new() { Instance = uint.MaxValue } }),
        Mistake("BlockPastTheEnd", StatusCode.InvalidArgument, "peek of address 1 is outside the memory",
            Open(), new() { PeekBlock = new() { Count = 2 } }),
        Mistake("LoadPastTheEnd", StatusCode.InvalidArgument, "load of address 4294967295 is outside the memory",
            Open(), new() { LoadBlock = new() { Address = uint.MaxValue, Words = new() { Values = { 1 } } } }),
        Mistake("LoadOfNoSuchInstance", StatusCode.InvalidArgument, "no instance",
            Open(), new() { LoadBlock = new() { Instance = uint.MaxValue } }),
        Mistake("LongBlock", StatusCode.InvalidArgument, "4097 words, and the limit is 4096",
            Open(), new() { PeekBlock = new() { Count = 4097 } }),
        Mistake("UnevenBlock", StatusCode.InvalidArgument, "does not have its 1 words",
            Open(), new() { LoadBlock = new() { Words = new() { Values = { 1 }, Unknown = { 1, 2 } } } }),
        Mistake("UnknownPart", StatusCode.InvalidArgument, "Valid parts: latch, broken", Open("z80")),
        Mistake("OtherVersion", StatusCode.FailedPrecondition, "protocol 2, and this server (CoSim",
            new V1.Command { Open = new() { ProtocolVersion = 2 } }),
        Mistake("ModelThrows", StatusCode.Internal, "on fire", Open("broken")),
    ];

    [OneTimeSetUp]
    public async Task Start()
    {
        Part[] parts =
        [
            Latch.Part, Latch.Named("broken", _ => throw new InvalidOperationException("on fire")),
            Latch.Part with { Name = "large", Words = 4096 },
        ];
        server = await ModelServer.StartAsync(new(ServerAddress.ToListen("127.0.0.1:0", "test"), parts, _ => { }));
        client = new(server.Address);
    }

    [OneTimeTearDown]
    public async Task Stop()
    {
        client.Dispose();
        await server.DisposeAsync();
    }

    [Test]
    public async Task Blocks_AreCutToTheWord_AndOneRequestReadsAtMost65536Words()
    {
        using var call = client.Call();
        var open = Open("large");
        open.Open.Features.Add("blocks");
        V1.Command[] Reads(int blocks) =>
            [.. Enumerable.Repeat(new V1.Command { PeekBlock = new() { Count = 4096 } }, blocks)];

        var opened = (await call.Ask(open)).Opened;
        await call.Ask(new V1.Command { LoadBlock = new() { Words = new() { Values = { 0x19 }, Unknown = { 0x12 } } } });
        var blocks = (await call.Ask(Reads(16))).Blocks;

        Assert.That(opened.Features, Is.EqualTo(["blocks"]));
        Assert.That(blocks.Select(block => (block.Values.Count, block.Values[0], block.Unknown[0])),
            Is.EqualTo(Enumerable.Repeat((4096, 9u, 2u), 16)));
        Assert.That((await call.Ask(Reads(1))).Blocks, Has.Count.EqualTo(1));
        await call.Ask([.. Reads(16), new() { PeekBlock = new() { Count = 1 } }])
            .IsRefused(StatusCode.InvalidArgument, "at most 65536 words");
    }

    [Test]
    public async Task MinimalClient_GetsPinsSchedulesFindingsAndTheReport()
    {
        using var call = client.Call();

        var opened = (await call.Ask(Open())).Opened;
        await call.Ask(Step(0, 0b00), new() { TimePs = 1, Poke = new() { Word = new() { Value = 9 } } });
        var read = await call.Ask(Step(100, 0b10));
        var broken = await call.Ask(Step(200, 0b01), Step(203, 0b00), new() { TimePs = 204_000, CountViolations = new() });
        var report = (await call.Ask(End())).Report;

        Assert.That(opened.Features, Is.Empty);
        Assert.That(opened.Chips[0].Pins.Select(pin => (pin.Name, pin.Direction, pin.Offset, pin.Width)), Is.EqualTo(new[]
        {
            ("clk", V1.Direction.Input, 0u, 1u), ("oe", V1.Direction.Input, 1u, 1u), ("d", V1.Direction.Inout, 2u, 4u),
        }));
        var drives = read.Schedules.Single().Drives.Skip(1);
        Assert.That(drives.Select(drive => (drive.TimePs, drive.State, drive.Word.Unknown)), Is.EqualTo(new[]
        {
            (102_000L, V1.DriveState.Turning, 0xFu), (110_000L, V1.DriveState.Data, 0u),
        }));
        Assert.That(read.Schedules[0].Drives[^1].Word.Value, Is.EqualTo(9));
        Assert.That(
            broken.Findings.Select(one => (one.Rule, one.TimePs, one.MeasuredPs, one.LimitPs)),
            Is.EqualTo(new[] { ("tH", 203_000L, 3000L, 20_000L) }));
        Assert.That(broken.ViolationCounts, Is.EqualTo(new[] { 1L }));
        Assert.That((report.Chips[0].Rules[0].Bound, report.Chips[0].Rules[0].Violated), Is.EqualTo((V1.Bound.Min, 1L)));
        Assert.That(await call.Read(), Is.Null);
    }

    [TestCaseSource(nameof(Mistakes))]
    public async Task Mistake_EndsOnlyItsOwnStream(StatusCode code, string cause, V1.Command[] commands)
    {
        using var bystander = client.Call();
        using var call = client.Call();
        await bystander.Ask(Open());

        await call.Ask(commands).IsRefused(code, cause);

        Assert.That((await bystander.Ask(End())).Report.Chips, Has.Count.EqualTo(1));
    }

    /// <summary>
    /// It has a connection of its own, as every simulator does. .NET's client can send more of a request after it has
    /// reset the stream, and HTTP/2 answers that by closing the connection.
    /// </summary>
    [Test]
    public async Task HugeRequest_EndsOnlyItsOwnSimulation()
    {
        using var other = new Client(server.Address);
        using Call bystander = client.Call(), call = other.Call();
        await bystander.Ask(Open());

        await call.Ask(Open(new string('x', 4 << 20))).IsRefused(StatusCode.ResourceExhausted, "size");

        Assert.That((await bystander.Ask(End())).Report.Chips, Has.Count.EqualTo(1));
    }

    private static TestCaseData Mistake(string name, StatusCode code, string cause, params V1.Command[] commands) =>
        new TestCaseData(code, cause, commands).SetArgDisplayNames(name);
}
