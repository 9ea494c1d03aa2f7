using CoSim.Devices.Tests.Captures;
using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Mistakes;

[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class EdgeRaceTests(string part)
{
    /// <summary>Each draws one change a given time before its strobe.</summary>
    private static readonly Dictionary<string, Func<RamBench, double, RamBench>> Races = new()
    {
        ["the row address changed"] = (b, lead) => b.Set(-lead, "a", Row).Ras(),
        ["the column address changed"] = (b, lead) => b.Open().Cas(address: 200 - lead).Oe(),
        ["DT/OE changed"] = (b, lead) => b.Set(-lead, "dt_oe_n", 0).Open().Transfer().Clock(1),
        ["DSF changed"] = (b, lead) => b.Set(-lead, "dsf", 1).Open().LoadColour(1),
        ["WE changed"] = (b, lead) => b.Set(-lead, "we_n", 0).Set(-50, "dq", 0x0F).Store(1),
        ["the mask on DQ changed"] = (b, lead) => b.Set(-50, "we_n", 0).Set(-lead, "dq", 0x0F).Store(1),
        ["the write latched it"] = (b, lead) => b.Open().Cas().We().Dq(0x5A, from: 200 - lead),
        ["changed at the very instant when the write"] = (b, lead) => b.Open().Cas().We(400).Dq(0x5A, from: 400 - lead),
        ["WE rose"] = (b, lead) => b.Open().We(100, 200 - lead).Cas().Oe(),
        ["WE fell"] = (b, lead) => b.Open().Oe().Cas().We(200 - lead).Dq(1),
        ["SDQ changed"] = (b, lead) => TurnIn(b).Drive("sdq", -lead, 60, 1).Clock(1),
        ["SE changed"] = (b, lead) => TurnIn(b).High("se_n", -lead, 80).Clock(1),
    };

    [Test]
    public void SampledPin_WarnsAtTheStrobe_AndNot1PsBefore([ValueSource(nameof(Names))] string race)
    {
        Assert.That(
            Races[race](Design.Of(part, "init=zero"), 0).Said(),
            Has.One.Items.And.One.StartWith("edge-race").And.One.Contain(race));
        Assert.That(Races[race](Design.Of(part, "init=zero"), Ps).Said(), Is.Empty);
        Assert.That(Races[race](Design.Of(part, "init=zero waive=edge-race"), 0).Said(), Is.Empty);
    }

    [Test]
    public void EveryRace_IsCounted_AmongCyclesThatHaveNone()
    {
        var bench = Design.Of(part);
        for (var row = 1; row <= 30; row++)
        {
            (row % 2 == 0 ? bench.Ras(row: row) : bench.Open(row)).Next();
        }

        Assert.That(bench.Chip.End().Rules.Single(rule => rule.Rule == "edge-race").Warned, Is.EqualTo(15));
    }

    [Test]
    public void PinsThatTheCycleDoesNotSample_MayChangeWithItsStrobes()
    {
        var b = Design.Of(part, "init=zero");
        b.Set(0, "a", 5).Dq(1, 0, 300).Oe(0, 300).Cbr().Next();
        b.Open().Dq(1, 0, 200).Cas().Oe(200).Set(0, "se_n", 1).Next();
        b.Open().We(0, 300).Next();
        b.Open().Cas().We(200).Dq(1).Next();
        b.Drive("sdq", 0, 60, 1).Set(0, "se_n", 0).Clock(1).ExpectFindings();
    }

    [Test]
    public void PinsThatAreTimedButIgnored_MayChangeToo()
    {
        var b = Design.Of(part);
        _ = b.IsKm
            ? b.Before(0).Set(0, "se_n", 1).Set(40, "we_n", 1).Load().Clock(1)
            : b.Set(-50, "dsf", 1).LoadColour(1).Open().Set(100, "a", Column).Write(1).Set(-1300, "a", Column | 0x100);

        b.ExpectFindings();
    }

    [Test]
    public void StrobeThatSettlesFromX_TogetherWithTheAddress_IsNoEdge() =>
        new RamBench(part, isIdle: false, isDesign: true).Idle(-500).Next().Store(1).ExpectFindings();

    [Test]
    public void WithAMargin_ItIsAViolationInstead() => Design.Of(part, "margin=1").Ras().ExpectFindings("tASR");

    [Test]
    public void PausedChecks_SeeNone()
    {
        var bench = Design.Of(part).Ras();
        bench.Chip.SetChecks(100, on: false);
        bench.Chip.SetChecks(1500, on: true);
        bench.ExpectFindings();
    }

    [Test]
    public void Capture_ShowsItOnlyWithExactTimes()
    {
        var capture = Probing.Of(Design.Of(part).Ras().Chip).From(500);

        Assert.That(capture.Findings(), Has.One.Items.And.One.StartWith("edge-race"));
        Assert.That(capture.SampledEvery(1).Check().Findings, Is.Empty);
        Assert.That(capture.Only("ras_n", "cas_n").Findings(), Is.Empty);
    }

    private static string[] Names() => [.. Races.Keys];

    private static RamBench TurnIn(RamBench b) =>
        b.Before(0).Set(-50, "dt_oe_n", 0).Set(40, "dq", Signal.Z).Open().TurnIn();
}

internal sealed class FullSpeedSerialInputTests
{
    /// <summary>The HM538123-10 has a tSWH and a tSCC of 30 ns.</summary>
    [TestCase(30, false)]
    [TestCase(30 + Ps, true)]
    public void SeMayChangeWithSc_WhereItsHoldTimeLeavesNoOtherInstant(double period, bool warns) =>
        new RamBench(Hm, 10, isDesign: true).Before(0).Set(-50, "dt_oe_n", 0).Open().TurnIn()
            .Set(-50, "sdq", 1).Sc(0, 15).Sc(period, 15).Set(period, "se_n", 1).ExpectFindings(warns ? ["edge-race"] : []);
}
