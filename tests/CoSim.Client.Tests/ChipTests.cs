using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>The client API on a KM428C258-6: tRAC 60, tRP 40, tCLZ 3 and tOEZ 0 to 15 ns.</summary>
[TestFixture(Where.InProcess)]
[TestFixture(Where.Server)]
internal sealed class ChipTests(Where where)
{
    private const int Cell = 0x012 * 512 + 0x034;

    [Test]
    public void Read_IsValidExactlyFromTheAccessTimeToTheEndOfTheHold()
    {
        using var vram = Idle().Poke(Cell, 0x5A);
        vram.At(100).Set("ras_n", 0);
        vram.At(120).Set("a", 0x034).Set("cas_n", 0).Set("dt_oe_n", 0);

        Assert.That(vram.At(123).Read("dq"), Is.Null);
        Assert.That(vram.At(159.999).Read("dq")?.Unknown, Is.EqualTo(0xFF));
        Assert.That(vram.At(160).Read("dq"), Is.EqualTo(new Word(0x5A)));
        Assert.That(vram.At(200).Set("dt_oe_n", 1).Read("dq"), Is.EqualTo(new Word(0x5A)));
        Assert.That(vram.After(0.001).Read("dq")?.Unknown, Is.EqualTo(0xFF));
        Assert.That(vram.At(214.999).Read("dq")?.Unknown, Is.EqualTo(0xFF));
        Assert.That(vram.At(215).Read("dq"), Is.Null);
        Assert.That(vram.End().Violations, Is.Empty);
    }

    [Test]
    public void Glitch_IsNoEdge()
    {
        using var vram = Idle();
        vram.At(100).Set("ras_n", 0).At(100).Set("ras_n", 1);

        Assert.That(vram.At(500).End().Rules.Where(rule => rule.Rule == "tRAS").Sum(rule => rule.Checked), Is.Zero);
    }

    [Test]
    public void PrechargeAtItsLimit_Passes()
    {
        using var vram = Precharge(Idle(), 40);
        var report = vram.End();
        var rule = report.Rules.Single(rule => rule.Rule == "tRP");

        Assert.That(report.Violations, Is.Empty);
        Assert.That((rule.Bound, rule.Limit, rule.Worst), Is.EqualTo((Bound.Min, Time.Ns(40), Time.Ns(40))));
        Assert.That(report.Rules.Single(one => one.NotProven is not null).Rule, Is.EqualTo("tREF"));
    }

    [Test]
    public void ShortPrecharge_IsLoggedReportedAndSaved_AndCorruptsTheRow()
    {
        using var scratch = new Scratch();
        using var log = new StringWriter();
        using var vram = Precharge(Idle(log: log).Poke(Cell, 0x5A), 39.999);

        Assert.That(vram.ViolationCount(), Is.Zero, "a backdoor call comes before the pins of its timestep");
        Assert.That(vram.After(100).ViolationCount(), Is.EqualTo(1));
        Assert.That(vram.Peek(Cell).Unknown, Is.EqualTo(0xFF));
        var report = vram.End();
        var found = report.Violations.Single();
        report.Save(scratch["report.json"]);

        Assert.That((found.Rule, found.Time), Is.EqualTo(("tRP", Time.Ns(239.999))));
        Assert.That((found.Measured, found.Limit), Is.EqualTo((Time.Ns(39.999), Time.Ns(40))));
        Assert.That(log.ToString(), Is.EqualTo($"{found}\n").And.StartWith("239.999 ns  chip (KM428C258-6)  tRP: RAS was"));
        Assert.That(report.ToString(), Does.Contain("1 violation (tRP x1)"));
        Assert.That(Report.Read(scratch["report.json"]).Result, Is.EqualTo("fail"));
        Assert.That(() => report.Save(scratch["report.doc"]), Throws.TypeOf<ChipException>());
    }

    [Test]
    public void PausedOrWaivedRule_DoesNotFail()
    {
        using var paused = Precharge(Idle().SetChecks(false), 30);
        using var waived = Precharge(Idle("waive=tRP"), 30);

        Assert.That(paused.End().Violations, Is.Empty);
        Assert.That(waived.End().Rules.Sum(rule => rule.Waived - rule.Violated), Is.EqualTo(1));
    }

    [Test]
    public void StopOnViolation_ThrowsItsLine_AndStillReports()
    {
        using var vram = Precharge(Idle("on_violation=stop"), 30);

        Assert.That(() => vram.After(1), Throws.TypeOf<ChipException>().With.Message.Contains("tRP: RAS was high for 30"));
        Assert.That(vram.End().Violations, Has.Count.EqualTo(1));
    }

    [Test]
    public void BadArgument_NamesTheChoices_AndLosesNothing()
    {
        using var vram = Idle().Poke(262143, 0xFF).At(10).Set("a", 511);
        void Refused(Action call, string words) =>
            Assert.That(call, Throws.InstanceOf<ArgumentException>().With.Message.Contains(words));

        Refused(() => vram.Set("ras", 0), "Valid pins: ras_n, cas_n");
        Refused(() => vram.Read("ras_n"), "Valid pins: dq, sdq");
        Refused(() => vram.Set("a", 512), "9 bits");
        Refused(() => vram.Set("a", -1), "9 bits");
        Refused(() => vram.Poke(0, new Word(0, 0x100)), "8 bits");
        Refused(() => vram.Peek(262144), "0 to 262143");
        Refused(() => vram.At(9.999), "10 ns");
        Refused(() => vram.At(double.NaN), "no time");
        Refused(() => vram.After(1e300), "not from now");
        Assert.That(vram.Peek(262143), Is.EqualTo(new Word(0xFF)));
        Assert.That(vram.End().Violations, Is.Empty);
        Assert.That(() => vram.Peek(0), Throws.InvalidOperationException.With.Message.Contains("has ended"));
    }

    [TestCase("z80", null, "", "--plugin")]
    [TestCase("km428c258", 5, "", "6, 7, 8")]
    [TestCase("km428c258", null, "fast=yes", "Valid options")]
    public void BadSetUp_NamesTheChoices(string part, int? grade, string options, string words) => Assert.That(
        () => new Chip(part, PluginServer.Setup(where, grade, options)),
        Throws.TypeOf<ChipException>().With.Message.Contains(words));

    private static Chip Precharge(Chip vram, double nanoseconds) =>
        vram.At(100).Set("ras_n", 0).At(200).Set("ras_n", 1).After(nanoseconds).Set("ras_n", 0);

    private Chip Idle(string options = "", TextWriter? log = null) =>
        new Chip("km428c258", PluginServer.Setup(where, 6, $"power_up=skip {options}", log))
            .Set("ras_n", 1).Set("cas_n", 1).Set("dt_oe_n", 1).Set("wel_n", 1).Set("weu_n", 1)
            .Set("dsf", 0).Set("sc", 0).Set("se_n", 1).Set("a", 0x012);
}
