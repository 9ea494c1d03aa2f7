using PuppeteerSharp;

namespace CoSim.Simulator.Tests;

/// <summary>The live page in Chromium, with a real server and real simulators. The tests share one browser.</summary>
[Parallelizable(ParallelScope.Self)]
internal sealed class LivePageTests
{
    private const string Black = "0,0,0", White = "255,255,255", Red = "229,57,53", Blank = "207,224,245";

    private Browser browser;

    [OneTimeSetUp]
    public async Task Start() => browser = await Browser.Start();

    [OneTimeTearDown]
    public async Task Stop() => await browser.DisposeAsync();

    [SetUp]
    public void Forget() => browser.Incidents.Clear();

    [TestCase(Sim.Icarus, 360)]
    [TestCase(Sim.Verilator, 1280, Category = "Slow")]
    public async Task ARun_IsFollowedFromTheListToItsReport_WithNoReloadByHand(Sim sim, int width)
    {
        using var run = new WatchedRun();
        await using var page = await browser.Open(run.Page, width);

        // Verilator cuts a long name short.
        var hostile = sim == Sim.Icarus ? "tb.</title></script><img/src=x/onerror=alert(1)>" : "tb.</title></sc";
        async Task FitsAndShowsTheName()
        {
            Assert.That(await Text(page, "bdi"), Does.StartWith(hostile));
            Assert.That(await page.EvaluateExpressionAsync<int>("document.images.length"), Is.Zero);
            Assert.That(await page.EvaluateExpressionAsync<int>("document.documentElement.scrollWidth"), Is.AtMost(width));
        }

        run.Start(sim);
        await Shows(page, "#running tbody", hostile);
        await FitsAndShowsTheName();
        await page.ClickAsync("#running a");
        await Shows(page, "header", "RUNNING");
        await HasPixel(page, row: 1, column: 1, Blank);

        run.Allow(1);
        await HasPixel(page, row: 1, column: 1, White);
        await HasPixel(page, row: 1, column: 0, Black);
        await Shows(page, "table.slack", "tRP 20 60 40 min");
        await page.ClickAsync("canvas.words", new() { OffSet = new(2, 2) });
        await Shows(page, "table.words", "001 00 FF 67");

        run.Allow(2);
        await Shows(page, "#findings", "tRP 1 violation in tb.");
        await Shows(page, "#findings", "RAS was high for 30 ns");
        await Shows(page, "table.slack", "tRP -10 30 40 min");
        await HasPixel(page, row: 2, column: 511, Red);
        Assert.That(await page.GetTitleAsync(), Does.StartWith("FAILING 1: tb."));
        await FitsAndShowsTheName();

        run.SignalSimulator(Signal.Stop);
        await Shows(page, "#state", "idle for");
        await page.ReloadAsync();
        await HasPixel(page, row: 2, column: 0, Red);
        await Shows(page, "table.words", "002 xx xx");
        run.SignalSimulator(Signal.Continue);

        run.Allow(3);
        var name = run.Wait().Exits(1).Report.Devices[0].Instance;
        await Shows(page, "#violations text.measured", "tRP: 30 ns");
        await Shows(page, "header", "FAIL 1 violation.");
        await Shows(page, "#coverage", "Limits never exercised");
        await HasPixel(page, row: 1, column: 1, White);
        await FitsAndShowsTheName();
        Assert.That(await Text(page, "bdi"), Is.EqualTo(name));
        await page.ClickAsync("nav a");
        await Shows(page, "#recent tbody", "FAIL 1 tb.");
        Assert.That(browser.Incidents, Is.Empty);
    }

    [Test]
    public async Task WithATokenAndTls_APersonSignsIn_AndIsToldWhenTheServerIsGone()
    {
        const string Token = "open-sesame";
        using var scratch = new Scratch();
        var certificates = new Certificates(scratch);
        using var run = new WatchedRun(certificates.Flags, $"COSIM_TOKEN={Token}", $"COSIM_CA={certificates.Authority}");
        run.Start(Sim.Icarus);
        run.Server.Job.WaitFor("simulation 1 opened");
        await using var page = await browser.Open($"{run.Page}1");
        var addresses = new System.Collections.Concurrent.ConcurrentQueue<string>();
        page.Request += (_, sent) => addresses.Enqueue(sent.Request.Url);

        await page.TypeAsync("#token", "guess\n");
        await Shows(page, "form", "That is not this server's token.");
        await page.TypeAsync("#token", $"{Token}\n");
        await HasPixel(page, row: 0, column: 0, Blank);

        Assert.That(page.Url, Is.EqualTo($"{run.Page}1").And.StartsWith("https://"));
        Assert.That((await page.GetCookiesAsync()).Select(cookie => cookie.Secure), Has.Some.True);
        Assert.That(addresses.Append(run.Server.Job.Output), Has.None.Contains(Token));
        Assert.That(browser.Incidents, Has.All.Contains("401"));
        run.Server.Job.Send(Signal.Kill);
        await Shows(page, "#lost:not([hidden])", "The server does not answer");
    }

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    private static Task Shows(IPage page, string selector, string text) => Until(
        page, text,
        """
        selector => [...document.querySelectorAll(selector)]
          .map(one => (one.innerText ?? one.textContent).replace(/\s+/g, " ")).join("\n")
        """,
        selector);

    private static Task HasPixel(IPage page, int row, int column, string colour) => Until(
        page, $"({colour},255)",
        """
        (x, y) => {
          const canvas = document.querySelector("canvas.words");
          canvas?.scrollIntoView();
          return `(${canvas?.getContext("2d", { willReadFrequently: true }).getImageData(x, y, 1, 1).data})`;
        }
        """,
        column, row);

    /// <summary>The page can load itself anew at any moment, which ends a script that is running in it.</summary>
    private static async Task Until(IPage page, string wanted, string function, params object[] arguments)
    {
        var seen = "";
        for (var end = DateTime.UtcNow.AddMinutes(4); !seen.Contains(wanted) && DateTime.UtcNow < end; await Task.Delay(100))
        {
            var asked = page.EvaluateFunctionAsync<string>(function, arguments);
            await ((Task)asked).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            seen = asked.IsCompletedSuccessfully ? asked.Result : $"{asked.Exception}";
        }

        Assert.That(seen, Does.Contain(wanted));
    }
}
