using static CoSim.Devices.Tests.Sdram.SdramSheet;

namespace CoSim.Devices.Tests.Sdram;

/// <summary>Rules that the makers give only in their text, truth tables or diagrams.</summary>
internal sealed class ProseRuleTests
{
    private const string Illegal = "illegal-command";

    private static readonly string[] Makers = [Alliance, Issi, Micron, Winbond];

    [Test]
    public void AfterSelfRefresh_TheNextRefreshIsDueSoon(
        [ValueSource(nameof(Makers))] string part, [Values("REF", "self", "end")] string next, [Values] bool isLate)
    {
        var bench = SdramBench.Ready(Of(part), period: 500).Play("REF . .", cke: "0 0 0");
        var woke = bench.Clock() - 250;

        // 16 times 64 ms / 8192. The run ends a little after its last clock.
        var time = woke + 125_000 + (isLate ? 1 : next == "end" ? -500 : 0);
        bench.ClockAt(time, next == "end" ? "." : "REF", cke: next == "self" ? 0 : 1);

        Assert.That(bench.Chip.End().Findings.Select(one => one.Rule), Is.EqualTo(isLate ? ["refresh-rate"] : (string[])[]));
    }

    [TestCase("WRA0 ACT0", "tRP")]
    [TestCase("WRA0 . ACT0")]
    public void IssisAutoPrecharge_TakesAClockAtAnyFrequency(string commands, params string[] findings) =>
        SdramBench.Ready(Of(Issi), period: 40).Open(0).Play(commands).ExpectFindings(findings);

    [Test]
    public void ASingleWrite_MustMaskTheReadWordAfterIt([ValueSource(nameof(Makers))] string part, [Values(1, 3)] int dqm)
    {
        var bench = SdramBench.Ready(Of(part), latency: 2, period: 20).Open(0);
        bench.Clock("RD0", "z", dqm);

        bench.Chip.At(bench.Clock("WR0", ">1234"), ("dq", Signal.Z));

        bench.ExpectFindings(dqm == 3 ? [] : ["contention"]);
    }

    [TestCase(Micron, ". ACT1", Illegal)]
    [TestCase(Micron, ". PRE0", Illegal)]
    [TestCase(Micron, ". BST", Illegal)]
    [TestCase(Micron, ". RD0")]
    [TestCase(Micron, "RD0 ACT1")]
    [TestCase(Micron, "WR0 BST")]
    [TestCase(Issi, ". ACT1")]
    public void CkeLowWithACommand_NeedsABurstOnMicronsChip(string part, string commands, params string[] findings) =>
        SdramBench.Ready(Of(part), burst: 4).Open(0).Play(commands, cke: "1 0").ExpectFindings(findings);

    [Test]
    public void ThePulseThatPutsTheChipToSleep_IsTimed([Values(".", "REF")] string entry, [Values] bool isShort)
    {
        var bench = SdramBench.Ready(Of(Micron));

        bench.Chip.At(bench.Clock(entry, cke: 0) + bench.Sheet["tCH"] - (isShort ? 0.001 : 0), ("clk", 0));

        bench.ExpectFindings(isShort ? ["tCH"] : []);
    }

    [Test]
    public void TheMaskOfAPrechargeThatCutsAWrite_IsTimed([Values] bool isLate)
    {
        var bench = SdramBench.Ready(Of(Micron), burst: 4, period: 20).Open(0).Play("WR0");

        bench.Chip.At(bench.Clock("PRE0") - bench.Sheet["tCMS"] + (isLate ? 0.001 : 0), ("dqm", 3));

        bench.ExpectFindings(isLate ? ["tCMS"] : []);
    }

    [TestCase(Winbond, "PRE0")]
    [TestCase(Winbond, "PRE1", Illegal)]
    [TestCase(Winbond, "PREA", Illegal)]
    [TestCase(Winbond, "RD0", Illegal)]
    [TestCase(Alliance, "PRE0", Illegal)]
    public void InABurstWithAutoPrecharge_WinbondLetsAnotherBankClose(string part, string next, params string[] findings) =>
        SdramBench.Ready(Of(part), burst: 4).Open(0, 1).Play($"RDA1 . {next}").ExpectFindings(findings);

    [TestCase(Alliance, ".")]
    [TestCase(Issi, ".", "tXSR")]
    [TestCase(Issi, "BST", "tXSR")]
    public void CkeLowWithinTxsr_IsFreeOnlyOnAlliancesChip(string part, string command, params string[] findings) =>
        SdramBench.Ready(Of(part)).Play($"REF . . . . . . {command}", cke: "0 0 0 0 0 0 1 0").ExpectFindings(findings);

    [TestCase(". REF . .", "1 0 0 0", Illegal)]
    [TestCase(". . REF .", "1 1 0 0")]
    public void SelfRefresh_WaitsForTheLastWord_AndLeavesDqOff(string commands, string cke, params string[] findings)
    {
        var bench = SdramBench.Ready(Of(Micron), period: 30).Open(0).Play("RDA0").Play(commands, cke: cke);

        bench.Clock(dq: "z", cke: 0);

        bench.ExpectFindings(findings);
    }

    [TestCase("LMR:0", "power-up")]
    [TestCase(".")]
    public void TheFirstPrecharge_NeedsANopBeforeIt(string last, params string[] findings)
    {
        var bench = new SdramBench(Of(Micron), period: 1000, skipsPowerUp: false);

        bench.Play(string.Join(' ', Enumerable.Repeat("LMR:0", 100))).Play($"{last} PREA");

        bench.ExpectFindings(findings);
    }

    [Test]
    public void AClockThatSpeedsUpAfterThePause_GetsNone()
    {
        var bench = new SdramBench(Of(Micron), period: 500, skipsPowerUp: false);
        bench.ClockAt(100_000, ".");
        bench.Period = 20;

        bench.Play(". PREA").ExpectFindings();
    }

    [TestCase(47, "stopped-clock")]
    [TestCase(48)]
    public void AClockThatStopsInThePause_GetsAWarning(int early, params string[] findings)
    {
        var bench = new SdramBench(Of(Micron), period: 1000, skipsPowerUp: false);
        bench.Play(string.Join(' ', Enumerable.Repeat(".", early)));

        bench.Clock(at: 200_000);
        bench.Clock("PREA");

        bench.ExpectFindings(findings);
    }
}
