using static CoSim.Devices.Tests.RamBench;

namespace CoSim.Devices.Tests.Captures;

/// <summary>A cycle of the bench starts at 1000 ns, and the next 1500 ns later.</summary>
[TestFixture(Km)]
[TestFixture(Hm)]
internal sealed class VramCaptureTests(string name)
{
    private string[] Strobes =>
        ["ras_n", "cas_n", "dt_oe_n", "dsf", "sc", "se_n", .. name == Km ? ["wel_n", "weu_n"] : new[] { "we_n" }];

    [TestCase(0, 0, 0)]
    [TestCase(0.001, 1, 0)]
    [TestCase(9.999, 1, 0)]
    [TestCase(10, 0, 1)]
    public void Miss_IsUncertainBelowOnePeriod_AndThenCorruptsNothing(double miss, int uncertain, int violated)
    {
        var b = new RamBench(name).Write(0x5A).Ras();
        b.Next(800 + b.Min("tRP") - miss).Ras().Next().Ras().Cas().Oe();
        var capture = Probing.Of(b.Chip, "corrupt=on") with { Period = Time.Ns(10) };

        Assert.That((capture.Rule("tRP").Uncertain, capture.Check().Violations - capture.Rule("data-mismatch").Violated),
            Is.EqualTo((uncertain, violated)));
        Assert.That(capture.Rule("data-mismatch").Checked, Is.EqualTo(1 - violated));
    }

    [Test]
    public void SlowRefresh_AfterOneBlurredSample_IsUncertainAndNotForgotten()
    {
        var b = new RamBench(name, isDesign: true).Ras().Next();
        for (var cycle = 0; cycle < 40; cycle++)
        {
            b.Cbr().Next(60_000);
        }

        Assert.That((Probing.Of(b.Chip) with { Period = Time.Ns(50) }).Rule("refresh-rate").Uncertain, Is.EqualTo(1));
    }

    [Test]
    public void StrobesAlone_FindTheirFaults_AndNameWhatTheOtherRulesLack()
    {
        var b = new RamBench(name).Ras().Cas(down: 10, address: 5).We(up: 15, down: 1).Dq(1, 0).Next(820).Ras();
        var capture = Probing.Of(b.Chip).Only(Strobes).From(0);

        Assert.That(capture.Findings().Select(one => one.Split(':')[0]), Is.SupersetOf(new[] { "tRCD", "tWCH", "tRP" }));
        Assert.That(capture.Findings(), Has.None.Contain("0x000"));
        Assert.That(capture.Rule("tRAH").NotChecked, Is.EqualTo("the capture lacks a"));
        Assert.That(capture.Rule("tDH").NotChecked, Is.EqualTo("the capture lacks dq"));
        Assert.That(capture.Only("ras_n").Findings(), Has.One.Items.And.One.StartWith("tRP: RAS was high for 20 ns"));
    }

    [TestCase(0x002, 1, null)]
    [TestCase(0x010, 0, "the capture lacks a[8:4]; the other wires broke nothing")]
    public void PartOfABus_CanBreakARuleButNotPassIt(int early, int violated, string? reason)
    {
        var whole = Probing.Of(new RamBench(name).Ras().Set(5, "a", Row ^ early).Chip);
        var rule = (whole with { Missing = 0x1F0UL << whole.Pin("a").Offset }).Rule("tRAH");

        Assert.That((rule.Violated, rule.NotChecked), Is.EqualTo((violated, reason)));
    }

    [Test]
    public void CycleUnderWay_IsSkipped_ButNotThePrechargeAfterIt()
    {
        var b = new RamBench(name).Ras().Cas(down: 790, up: 792).Next(820).Ras();

        Assert.That(Probing.Of(b.Chip).From(1780).Findings(), Has.One.Items.And.One.StartWith("tRP:"));
    }

    [TestCase(0, "DQ showed 0x5B for row 0x012, column 0x034, but 0x5A was written. The wrong bits are 0x01.")]
    [TestCase(0xF0, "DQ showed 0bxxxx1011 for row 0x012, column 0x034, but 0bxxxx1010 was written.")]
    [TestCase(0x01, null)]
    public void WrongWord_IsNamed_IfItsBitWasRecorded(int missing, string? message)
    {
        var whole = Probing.Of(new RamBench(name).Write(0x5A).Ras().Cas().Oe().Chip).From(500).Flipped("dq", 1, 3000, 3001);

        Assert.That(
            (whole with { Missing = (ulong)missing << whole.Pin("dq").Offset }).Findings(),
            message is null ? Is.Empty : Has.One.Items.And.One.Contain(message));
    }

    [TestCase(0, 0)]
    [TestCase(0.001, 1)]
    public void WrongLevel_CountsFromTheAccessTime(double overlap, int violated)
    {
        var b = new RamBench(name).Write(0x5A).Ras().Cas().Oe();
        var capture = Probing.Of(b.Chip).Flipped("dq", 1, 2700, 2700 + b.Max("tCAC") + overlap);

        Assert.That(capture.Rule("data-mismatch").Violated, Is.EqualTo(violated));
    }

    [TestCase(0, 0)]
    [TestCase(0.001, 1)]
    public void MidRun_AWrittenRowWithNoRefreshAtAll_BreaksTref(double late, int violated)
    {
        var b = new RamBench(name).Write(1).Next(8e6 - 1500 + late).Ras();
        var capture = Probing.Of(b.Chip).From(500);

        Assert.That(capture.Rule("tREF").Violated, Is.EqualTo(violated));
        Assert.That(capture.Only([.. Strobes, "a"]).Rule("tREF").Violated, Is.EqualTo(violated));
    }

    /// <summary>512 cycles in 8 ms are one in 15625 ns.</summary>
    [TestCase(15_625, 1500, 0)]
    [TestCase(15_700, 1500, 1)]
    [TestCase(15_700, 700, 0)]
    public void MidRun_SlowCbr_BreaksTrefOnceEveryCounterValueWould(double interval, int cycles, int violated)
    {
        var b = new RamBench(name).Write(1);
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            b.Cbr().Next(interval);
        }

        Assert.That(Probing.Of(b.Chip).From(500).Check().Violations, Is.EqualTo(violated));
    }

    [Test]
    public void DtOeInTheSampleOfRas_LeavesTheCycleInDoubt_ButNotItsPrecharge()
    {
        var b = new RamBench(name).Set(-100, "a", Row).Low("ras_n", 1, 800).Oe(down: 30).Cas().Next(840).Ras();
        var capture = Probing.Of(b.Chip).From(500).SampledEvery(40);

        Assert.That(capture.Findings(), name == Km ? Is.Empty : Has.One.Items.And.One.StartWith("tRP:"));
    }
}
