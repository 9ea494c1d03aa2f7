using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Vram;

/// <summary>Power-up, and a controller that is in reset.</summary>
[TestFixture(Km, 200_000)]
[TestFixture(Hm, 100_000)]
internal sealed class StartUpTests(string part, double pause)
{
    [Test]
    public void FullSequence_NeedsNoSerialClockForTheRandomPort() =>
        PoweredUp(8).Write(1).ExpectRead(1).Cbr().ExpectFindings();

    [Test]
    public void WriteInThePause_IsReportedAndCorruptsNothing() =>
        new RamBench(part, options: "power_up=check").Write(1).ExpectStored(1).ExpectFindings("power-up");

    [Test]
    public void OneCycleTooFew_IsReported() => PoweredUp(7).Write(1).ExpectRead(1).ExpectFindings("power-up");

    [Test]
    public void CycleThatStartsInThePause_DoesNotCount() =>
        PoweredUp(8, early: Ps).Write(1).ExpectRead(1).ExpectFindings("power-up");

    [Test]
    public void WriteWithNoCycles_IsReported() => PoweredUp(0).Write(1).ExpectFindings("power-up");

    [TestCase(7)]
    [TestCase(8)]
    public void Transfer_NeedsEightSerialClocksOnTheKm428c258(int clocks) =>
        PoweredUp(8).Clock(clocks).Transfer().ExpectFindings(part == Km && clocks < 8 ? ["power-up"] : []);

    [Test]
    public void RasOnlyCycles_ServeUnlessTheKm428c258CounterIsUsed()
    {
        var b = Enumerable.Range(0, 8).Aggregate(PoweredUp(0), (bench, _) => bench.Ras().Next()).Write(1);
        b.Chip.ExpectFindings();
        b.Cbr().Next().Cbr().ExpectFindings(part == Km ? ["power-up"] : []);
    }

    [Test]
    public void DummyWrites_ServeOnTheHm538123Only()
    {
        var b = Enumerable.Range(0, 8).Aggregate(PoweredUp(0), (bench, _) => bench.Write(0)).Write(1).ExpectRead(1);
        b.ExpectFindings([.. Enumerable.Repeat("power-up", part == Km ? 8 : 0)]);
    }

    [TestCase(1, false, 0)]
    [TestCase(2, false, 1)]
    [TestCase(2, true, 0)]
    public void PixelsThatWereWrittenAsThePowerUpCycles_BreakItAtTheirTransfer(int columns, bool isCleared, int broken)
    {
        var b = Enumerable.Range(0, 8).Aggregate(PoweredUp(0), (bench, i) => bench.Write(i, column: i % columns)).Clock(8);

        (isCleared ? b.LoadColour(0).Flash(-1) : b).Transfer().Transfer();

        b.ExpectFindings([.. Enumerable.Repeat("power-up", part == Km ? 8 : broken)]);
    }

    [Test]
    public void EveryWordOfAPageThatIsAPowerUpCycle_BreaksItWhenItIsRead()
    {
        var b = PoweredUp(0).Ras(3600).We(50, 3500).Dq(1, 50, 3500);
        for (var column = 0; column < 16; column++)
        {
            b.Cas(200 + (200 * column), 300 + (200 * column), 150 + (200 * column), column);
        }

        Enumerable.Range(0, 8).Aggregate(b.Next(4000), (bench, _) => bench.Cbr().Next()).ExpectRead(1, column: 15);

        b.ExpectFindings("power-up");
    }

    [Test]
    public void PinsThatStartLowOrUnknown_OpenNoCycle([Values] bool isTwoState)
    {
        var b = new RamBench(part, isIdle: false);
        foreach (var pin in b.Chip.Part.Pins.Where(pin => pin.Direction == PinDirection.Input))
        {
            b.Set(-1000, pin.Name, isTwoState ? 0 : Signal.X);
        }

        b.Fill(0, Row).Next(20_000).Idle(-1).ExpectRead(Pattern(Row, Column)).ExpectStored(Pattern(0, 0), 0, 0)
            .ExpectFindings();
    }

    [Test]
    public void Ras_BeforeCasHasBeenHigh_OpensNoCycle() =>
        new RamBench(part, isIdle: false).Set(-1000, "ras_n", 1).Set(-1000, "cas_n", 0).Ras(1).Next(2).Ras(1)
            .ExpectFindings("open-pin");

    [Test]
    public void UnusedSerialPins_MayBeLeftOpen([Values("sc", "se_n")] string pin) =>
        Assert.That(Without(pin).Write(1).ExpectRead(1).Chip.End().Findings, Is.Empty);

    [TestCase("ras_n", false, "ras_n was X or Z for the whole run, so no cycle opened.")]
    [TestCase("cas_n", false, "cas_n was X or Z for the whole run, so no cycle opened.")]
    [TestCase("cas_n", true, "cas_n was never high, so no cycle opened.")]
    public void StrobeThatIsNeverHigh_IsWarnedOfAtTheEnd(string strobe, bool isLow, string message)
    {
        var b = Without(strobe).Set(-1000, strobe, isLow ? 0 : Signal.Z).Low(strobe == "ras_n" ? "cas_n" : "ras_n", 0, 500);

        var finding = b.Chip.End().Findings.Single();

        Assert.That((finding.Rule, finding.IsWarning, finding.Message), Is.EqualTo(("open-pin", true, message)));
    }

    [TestCase(2)]
    [TestCase(3, "open-pin")]
    public void CasThatIsFirstHighAfterManyCycles_IsWarnedOf(int cycles, params string[] findings) =>
        Enumerable.Range(0, cycles).Aggregate(Without("cas_n"), (b, _) => b.Ras().Next()).Set(0, "cas_n", 1)
            .ExpectFindings(findings);

    [Test]
    public void SerialPinLeftOpen_IsWarnedOfOnceThePortIsUsed([Values("sc", "se_n")] string pin)
    {
        var b = Without(pin).Fill(0, Row).Transfer().Clock(pin == "sc" ? 0 : 2);

        Assert.That(
            b.Chip.End().Findings.Select(finding => $"{finding.Rule}: {finding.Message}").Single(),
            Does.StartWith($"open-pin: {pin} was X or Z for the whole run"));
    }

    [Test]
    public void WriteEnableLeftOpen_IsNamed()
    {
        var (pin, label) = part == Km ? ("weu_n", "WEU") : ("we_n", "WE");

        var findings = Without(pin).Ras().Cas().Chip.End().Findings;

        Assert.That(findings.Select(finding => finding.Message), Is.Not.Empty.And.All.StartsWith($"{label} was X or Z"));
    }

    [Test]
    public void CyclesWithDtOeLow_DoNotCountOnTheKm428c258_AndTheMessageSaysSo([Values] bool isLow)
    {
        var b = PoweredUp(6).Next(200).Set(-150, "dt_oe_n", isLow ? 0 : 1).Cbr().Set(900, "dt_oe_n", 1).Next().Write(1);

        b.ExpectRead(1);

        Assert.That(
            b.Chip.Findings.Any(finding => finding.Message.Contains("only if DT/OE is high")), Is.EqualTo(b.IsKm && isLow));
    }

    [Test]
    public void ResetWithChecksPaused_LeavesNoReportAndNoDamage()
    {
        var b = new RamBench(part).Write(1).Ras().Cas().We().Dq(1).Set(300, "ras_n", Signal.X).Set(300, "cas_n", Signal.X);
        b.Chip.SetChecks(b.Origin + 250, on: false);
        b.Next(7_999_000).Ras(1).Low("cas_n", 2, 3);
        b.Chip.SetChecks(b.Origin + 4, on: true);
        b.Next(5).Ras(row: 0).Next(1_000_000).ExpectRead(1).ExpectFindings();
    }

    [Test]
    public void FirstRiseOfRas_StartsTrpOnlyIfItEndedACycle(
        [Values("reset", "CAS fell", "RAS fell")] string before, [Values(0, Ps)] double miss)
    {
        var b = new RamBench(part).Set(-1000, before == "RAS fell" ? "cas_n" : "ras_n", 0);
        _ = before switch
        {
            "CAS fell" => b.Low("cas_n", -700, -500),
            "RAS fell" => b.Set(-700, "ras_n", 0).Set(-30, "cas_n", 1),
            _ => b,
        };

        b.Set(miss - b.Min("tRP"), "ras_n", 1).Ras().ExpectFindings(before != "reset" && miss > 0 ? ["tRP"] : []);
    }

    [Test]
    public void PausingTheChecks_FirstJudgesAnOverdueMaximum_Once([Values(0, Ps)] double miss, [Values] bool resumes)
    {
        var b = new RamBench(part).Ras(up: 300_000);
        b.Chip.SetChecks(b.Origin + b.Max("tRAS") + miss, on: false);
        b.Chip.SetChecks(b.Origin + 299_000, on: resumes);

        Assert.That(b.Chip.End().Findings.Select(finding => finding.Rule), Is.EqualTo(miss > 0 ? ["tRAS"] : (string[])[]));
        Assert.That(b.Chip.Findings.Select(finding => finding.Message), Has.All.Contain("when the checks were turned off"));
    }

    private RamBench Without(string pin) => new RamBench(part).Set(-1000, pin, Signal.Z);

    private RamBench PoweredUp(int cycles, double early = 0)
    {
        var bench = new RamBench(part, options: "power_up=check");
        bench.Next(pause - early - bench.Origin);
        return Enumerable.Range(0, cycles).Aggregate(bench, (b, _) => b.Cbr().Next());
    }
}
