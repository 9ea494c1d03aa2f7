using System.Text.RegularExpressions;
using CoSim.Devices;
using CoSim.Protocol;

namespace CoSim.Server.Tests;

/// <summary>A client and a server whose models are the same, are known to differ, or differ in secret.</summary>
internal sealed class PredictionTests
{
    private static readonly Part Ours = Latch.Part with { Behaviour = "ours" };

    private static IEnumerable<TestCaseData> KnownDifferences =>
    [
        new(Ours with { Behaviour = "theirs" }) { TestName = "OtherCode" },
        new(Ours with { Behaviour = null }) { TestName = "PluginOfTheSameName" },
        new(Ours with { Rules = [Ours.Rules[0] with { Limits = [Time.Ns(10), new(20_001)] }, .. Ours.Rules.Skip(1)] })
        {
            TestName = "OneLimitOnePicosecondLonger",
        },
    ];

    private static IEnumerable<TestCaseData> HiddenDifferences =>
    [
        Hidden("OutputTurnsOn", (context, _, now) => context.Output(Latch.Data).Enable(now, now)),
        Hidden("OneMoreFinding", (context, _, now) => context.Check(Rule.Contention).Fail(now, "it is hot.")),
        Hidden("OtherWordInMemory", (_, device, now) => device.Poke(now, 0, new(3))),
    ];

    [Test]
    public void SameModel_AnswersEveryCallAtOnce_AndTheServerGivesTheReport()
    {
        using var both = new Predicting(Ours);
        using var session = both.Open(Ours);

        session.Poke(Time.Zero, 0, 0, new(9));
        Assert.That(session.Peek(Time.Zero, 0, 0), Is.EqualTo(new Word(9)));
        Pulse(session, 0, from: 100, width: 19);
        Assert.That(both.Found, Is.EqualTo(new[] { "0 tH 119 ns" }));
        session.SetChecks(Time.Ns(200), 0, on: false);
        Pulse(session, 0, from: 300, width: 19);
        Assert.That(session.ViolationCount(Time.Ns(400), 0), Is.EqualTo(1));
        Assert.That(session.RoundTrips, Is.EqualTo(1));

        Assert.That(session.End(Time.Ns(500))[0].Findings.Select(finding => finding.Rule), Is.EqualTo(new[] { "tH" }));
        Assert.That(both.Found, Has.Count.EqualTo(1));
        Assert.That(both.Notices, Is.Empty);
    }

    [TestCaseSource(nameof(KnownDifferences))]
    public void KnownDifference_AsksAboutEveryTimestep_AndSaysWhyOnce(Part theirs)
    {
        using var both = new Predicting(theirs);
        using var session = both.Open(Ours);

        Pulse(session, 0, from: 100, width: 20);

        Assert.That(session.RoundTrips, Is.EqualTo(4));
        Assert.That(session.End(Time.Ns(200))[0].Violations, Is.EqualTo(theirs.Rules[0] == Ours.Rules[0] ? 0 : 1));
        Assert.That(both.Notices, Has.Count.EqualTo(1).And.All.Contains("its model of latch differs"));
    }

    [TestCase("lookahead=off", 0)]
    [TestCase("LATCH:LookAhead=OFF", 0)]
    [TestCase("tb.u?:lookahead=off", 0)]
    [TestCase("lookahead=off lookahead=on", 1)]
    public void LookaheadOff_NeedsNoReason(string overrides, int notices)
    {
        using var both = new Predicting(Latch.Part);
        using var session = both.Open(Latch.Part, overrides);

        Pulse(session, 0, from: 100, width: 20);

        Assert.That(both.Notices, Has.Count.EqualTo(notices).And.All.Contains("latch is not built in"));
    }

    [Test]
    public void PluginBesideAPredictedChip_IsAllThatWaits_AndFindingsComeChipByChip()
    {
        var plugin = Latch.Named("plugin", Ours.Create, Option.Choice("colour", "", "red", "blue"));
        using var both = new Predicting(Ours, plugin);
        using var session = both.Open(Ours, "colour=blue plugin:seed=2 tb.u2:seed=3", "plugin", "latch", "plugin");

        Pulse(session, 1, from: 100, width: 19);
        Assert.That(session.RoundTrips, Is.EqualTo(1));
        foreach (var (ns, clock) in new[] { (200, 1u), (205, 0u), (300, 1u), (305, 0u) })
        {
            session.Step(Time.Ns(ns), [.. Enumerable.Range(0, 3).Select(chip => new PinChange(chip, Clock(clock)))]);
        }

        Assert.That(session.RoundTrips, Is.EqualTo(5));
        Assert.That(both.Found[^3..], Is.EqualTo(new[] { "0 tH 305 ns", "1 tH 305 ns", "2 tH 305 ns" }));
        Assert.That(session.End(Time.Ns(400))[1].Violations, Is.EqualTo(3));
        Assert.That(both.Notices, Has.Count.EqualTo(1).And.All.Contains("plugin is not built in"));
    }

    [TestCaseSource(nameof(HiddenDifferences))]
    public void HiddenDifference_FailsTheRun_AndSaysWhen(Part theirs)
    {
        using var both = new Predicting(theirs);
        using var session = both.Open(Ours);

        var failure = Assert.Throws<ServerLostException>(() =>
        {
            for (var ns = 100; ns < 9_000_000; ns += 100)
            {
                Pulse(session, 0, from: ns, width: 20);
                session.Peek(Time.Ns(ns + 30), 0, 0);
            }

            session.End(Time.Ms(9));
        });

        var span = Regex.Match(failure.Message, @"copy of tb\.u0 .* between (\d+) ns and (\d+) ns").Groups;
        Assert.That(span, Has.Count.EqualTo(3), failure.Message);
        Assert.That(int.Parse(span[1].Value), Is.InRange(4_500_000, 5_000_020));
        Assert.That(int.Parse(span[2].Value), Is.InRange(5_000_020, 5_500_000));
    }

    [Test]
    public void HiddenDifference_InARealSimulator_EndsItWithNoVerdict()
    {
        using var scratch = new Scratch();
        var part = Part.Find(Catalog.Parts, "km428c258");
        var dq = part.Pins.Single(pin => pin.Name == "dq");
        using var both = new Predicting(Predicting.Tampered(part, (context, _, now) => context.Output(dq).Spoil(now)));
        string[] command =
        [
            Repository.Cosim, "run", "--server", both.Address, "--report", scratch["report.json"],
            Repository.File("tests/data/bench/workload.v"), "--", "+work=random", "+us=10",
        ];

        Job.Run(command, null, "COSIM_TIMEOUT=60").IsRefused("copy of tb.vram", "behaved differently", "lookahead=off");

        Assert.That(Report.Read(scratch["report.json"]).Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void ServerThatStandsStill_StopsTheClientABoundedWayAhead_AndFailsIt()
    {
        using var release = new ManualResetEventSlim();
        using var both = new Predicting(Predicting.Tampered(Ours, (_, _, _) => release.Wait()))
        {
            Timeout = TimeSpan.FromSeconds(4),
        };
        using var session = both.Open(Ours);
        var steps = 0;

        var failure = Assert.Throws<ServerLostException>(() =>
        {
            for (; steps < 10_000_000; steps++)
            {
                session.Step(Time.Ns(50.0 * steps), [new(0, Clock((uint)steps & 1))]);
            }
        });
        release.Set();

        // Each of these steps takes five bytes, and 16 requests of 64 KB may be unanswered.
        Assert.That(steps, Is.InRange(1, 16 * ((65_536 / 5) + 1)));
        Assert.That(failure.Message, Does.Contain("no answer in 4 s"));
    }

    [Test]
    public void ServerThatIsBehindForLongerThanTheTimeout_ButKeepsAnswering_IsWaitedFor()
    {
        // It takes a third of a second for each full request, and there are twenty.
        var slow = Predicting.Tampered(Ours, (_, _, now) =>
        {
            if (now.Ps % Time.Us(50).Ps == 0)
            {
                Thread.Sleep(25);
            }
        });
        using var both = new Predicting(slow) { Timeout = TimeSpan.FromSeconds(4) };
        using var session = both.Open(Ours);

        for (var step = 0; step < 250_000; step++)
        {
            session.Step(Time.Ns(50.0 * step), [new(0, Clock((uint)step & 1))]);
        }

        Assert.That(session.End(Time.Us(12_500))[0].Rules[0].Checked, Is.EqualTo(124_999));
    }

    /// <summary>The server's latch does something else in one step, at 5,000,020 ns.</summary>
    private static TestCaseData Hidden(string name, Action<DeviceContext, Core.Device, Time> act) => new(
        Predicting.Tampered(Ours, (context, device, now) =>
        {
            if (now == Time.Ns(5_000_020))
            {
                act(context, device, now);
            }
        }))
    { TestName = name };

    private static Pins Clock(uint level) => Pins.Floating.Drive(Latch.Enable, new(0)).Drive(Latch.Clock, new(level));

    private static void Pulse(RemoteSession session, int chip, int from, int width)
    {
        session.Step(Time.Ns(from - 50), [new(chip, Clock(0))]);
        session.Step(Time.Ns(from), [new(chip, Clock(1))]);
        session.Step(Time.Ns(from + width), [new(chip, Clock(0))]);
    }
}
