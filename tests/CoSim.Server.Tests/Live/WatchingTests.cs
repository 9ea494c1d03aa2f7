using System.Net;
using CoSim.Server.Live;
using Grpc.Core;
using StbImageSharp;
using static CoSim.Server.Tests.Commands;
using V1 = CoSim.Protocol.V1;

namespace CoSim.Server.Tests;

/// <summary>What the live page shows of simulations that run, hang, vanish and pile up, and that it disturbs none.</summary>
internal sealed class WatchingTests
{
    private const int Black = 0x000000, White = 0xFFFFFF, Red = 0xE53935, Blank = 0xCFE0F5;
    private const string Ended = "Save the report";

    [Test]
    public async Task AWatchedSimulation_GetsTheAnswersOfAnUnwatchedOne()
    {
        await using var site = await Site.Start();
        var traffic = Traffic.Reads(seed: 1, cycles: 3000, faultEvery: 400).ToList();
        var unwatched = await site.Client.Play(traffic);
        using var call = site.Client.Call();
        var watched = await call.Play(traffic.Take(1));

        var playing = call.Play(traffic.Skip(1));
        var views = new HashSet<string>();
        while (!playing.IsCompleted)
        {
            views.Add(await site.Text("2?chip=0&word=5"));
            await site.Http.GetAsync("2/memory/0.png");
        }

        Assert.That(watched.Concat(await playing), Is.EqualTo(unwatched));
        Assert.That(views, Has.Count.GreaterThan(1));
        await site.Text("2", "FAIL 7 violations.");
    }

    [Test]
    public async Task AModelThatHangs_LeavesItsLastLookOnShow_AndIsSeenAgainWhenItReturns()
    {
        using var release = new ManualResetEventSlim();
        await using var site = await Site.Start(plugins: Plugin("hangs", 16, context => new Store(context, release)));
        using var call = site.Client.Call();
        await call.Ask(Open("hangs"), Poke(3, 0xF));
        await site.Text("1", "4 rows of 4 words");
        var asked = call.Ask(Poke(4, 0xF), Step(1, 1));
        await site.Text("", "in a model for");

        var views = await Task.WhenAll(Enumerable.Range(0, 50).Select(_ => site.Text("1", "A model has not returned")));

        Assert.That(views, Has.All.Contains("RUNNING"));
        Assert.That((await site.Http.GetAsync("1/memory/0.png")).StatusCode, Is.EqualTo(HttpStatusCode.ServiceUnavailable));
        release.Set();
        await asked;
        Assert.That(await site.Text("1?chip=0&word=0"), Does.Contain("000 - - - F 001 F - - -").And.Not.Contain("returned"));
    }

    [Test]
    public async Task AModelThatIsGivenUp_IsIncomplete()
    {
        using var release = new ManualResetEventSlim();
        await using var site = await Site.Start(
            new() { RequestSeconds = 1 }, plugins: Plugin("hangs", 16, context => new Store(context, release)));
        using var call = site.Client.Call();

        await call.Ask(Open("hangs"), Step(1, 1)).IsRefused(StatusCode.DeadlineExceeded, "--request-timeout");

        Assert.That(await site.Text("1", "stuck in a model"), Does.Contain("INCOMPLETE").And.Contain("--request-timeout"));
        release.Set();
        Assert.That(await site.Text("1", Ended), Does.Contain("INCOMPLETE"));
    }

    [Test]
    public async Task APluginsWords_AreShownWithoutAPeek_OrThePageSaysWhyNot()
    {
        await using var site = await Site.Start(plugins: [Plugin("store", 8, context => new Store(context)), Latch.Part]);
        using var store = site.Client.Call();
        await store.Ask(Open("store"), Poke(0, 0), Poke(1, 0xF), Poke(6, 0, unknown: 1));
        using var latch = site.Client.Call();
        await latch.Ask(Open());

        Assert.That(
            Pixels(await site.Picture(1)), Is.EqualTo(new[] { Black, White, Blank, Blank, Blank, Blank, Red, Blank }));
        await site.Text("2", "There is no picture: the part does not keep its words in the array");
    }

    [TestCase(1, 1, 1, 1)]
    [TestCase(2048, 1024, 1024, 2)]
    [TestCase(32768, 32768, 256, 128)]
    [TestCase(1 << 18, 512, 512, 512)]
    [TestCase((1 << 18) + 512, 512, 512, 257)]
    [TestCase(1 << 25, 1024, 512, 512)]
    [TestCase(1 << 26, 1, 1, 1024)]
    public void APicture_ReadsABoundedNumberOfWords(int words, int columns, int width, int height)
    {
        var chip = new InstanceInfo("", "", null, [], words, 32, false) { Columns = columns };
        var memory = new Counter(words);

        var png = MemoryPicture.Of(MemoryPicture.Sample(memory, chip, Time.Zero), new(chip), 0).Png;

        var picture = ImageResult.FromMemory(png, ColorComponents.RedGreenBlue);
        Assert.That((picture.Width, picture.Height, memory.Reads), Is.EqualTo((width, height, width * height)));
        Assert.That(memory.Last, Is.GreaterThanOrEqualTo(0.98 * (words - 1)));
        Assert.That(Pixels(picture).Distinct(), Is.EqualTo(new[] { White }));
    }

    [Test]
    public async Task PastRuns_AreKeptUpToTheLimit_WithoutTheirChips()
    {
        var devices = new List<WeakReference>();
        await using var site = await Site.Start(new() { PastRuns = 3 }, plugins: Plugin("store", 8, context =>
        {
            var device = new Store(context);
            devices.Add(new(device));
            return device;
        }));
        for (var run = 1; run <= 4; run++)
        {
            using var call = site.Client.Call();
            await call.Ask(Open("store", name: $"tb.run{run}"), Poke(0, 0xF), End());
            await site.Text($"{run}", Ended);
        }

        await site.Text("1", "No such simulation");
        Assert.That(await site.Text(""), Does.Match("Recent 3 .*tb.run4.*tb.run3.*tb.run2").And.Not.Contain("tb.run1"));
        Assert.That(Pixels(await site.Picture(2))[0], Is.EqualTo(White));
        GC.Collect();
        Assert.That(devices.Select(device => device.IsAlive), Has.Exactly(4).False);
    }

    [Test]
    public void LargePastRuns_PushOthersOut_ButTheLatestStays()
    {
        using var runs = new LiveRuns(history: 100, historyBytes: 100_000);
        long[] After(long number, int chips)
        {
            var run = runs.Add(number, () => new() { Number = number });
            InstanceRequest[] instances = [.. Enumerable.Repeat(new InstanceRequest("tb.latch", "latch"), chips)];
            run.BeforeRequest();
            run.AfterRequest(new([Latch.Part], new(instances), (_, _) => { }), Time.Zero);
            run.End(Ending.ClientGone);
            runs.Retire(run);
            return [.. runs.All.Select(one => one.Status.Number)];
        }

        Assert.That(
            new[] { After(1, 1), After(2, 1), After(3, 1000), After(4, 1) },
            Is.EqualTo(new long[][] { [1], [2, 1], [3], [4] }));
    }

    [Test]
    public async Task ManyChips_AreShownAFewAtATime_WhateverTheAddressAsks()
    {
        await using var site = await Site.Start(plugins: Plugin("store", 8, context => new Store(context)));
        using var call = site.Client.Call();
        await call.Ask(Open("store", chips: 1020));

        await site.Text("1", "Chips 1 to 8 of 1020");
        await site.Text("1?chip=-5&word=x", "Chips 1 to 8 of 1020");
        await site.Text("1?chip=2147483647&word=-1", "Chips 1017 to 1020 of 1020");
        await site.Text("1?chip=9&word=2147483647", "Row 000 001 002 003");
        foreach (var path in new[] { "1/memory/1020.png", "1/memory/-1.png", "1/report.html", "7", "99999999999999999999" })
        {
            Assert.That((await site.Http.GetAsync(path)).StatusCode, Is.EqualTo(HttpStatusCode.NotFound), path);
        }

        await call.Ask(End());
        Assert.That(await site.Text("1", Ended), Does.Not.Contain("There is no picture"));
        await site.Text("1?chip=1019", "too many chips ended at once");
    }

    private static V1.Command Poke(uint address, uint value, uint unknown = 0) =>
        new() { Poke = new() { Address = address, Word = new() { Value = value, Unknown = unknown } } };

    private static Part Plugin(string name, int words, Func<DeviceContext, Device> create) =>
        Latch.Named(name, create) with { Words = words };

    private static int[] Pixels(ImageResult picture) =>
        [.. picture.Data.Chunk(3).Select(rgb => (rgb[0] << 16) | (rgb[1] << 8) | rgb[2])];

    /// <summary>A plugin that must not be peeked at, and whose step waits for <paramref name="release"/>.</summary>
    private sealed class Store(DeviceContext context, ManualResetEventSlim? release = null) : Device
    {
        private readonly Word[] words = context.InitialContents();

        public override void Step(Time now, in Edges edges) => release?.Wait(TimeSpan.FromMinutes(5));

        public override Word Peek(Time now, int address) => throw new NotSupportedException();

        public override void Poke(Time now, int address, Word word) => words[address] = word;

        public override string Spoil(Harm harm, Rule rule, Time time) => "";
    }

    private sealed class Counter(int words) : IInspectableMemory
    {
        public int Reads { get; private set; }

        public int Last { get; private set; }

        public void Inspect(Time now, int first, int step, Span<Word?> read)
        {
            (Reads, Last) = (Reads + read.Length, first + (step * (read.Length - 1)));
            Assert.That(Last, Is.LessThan(words));
            read.Fill(new(uint.MaxValue));
        }
    }
}
