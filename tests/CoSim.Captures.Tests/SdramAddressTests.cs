using System.Text;
using CoSim.Files;

namespace CoSim.Captures.Tests;

/// <summary>An SDRAM's capture in which A is partly unknown. At grade 6A and 10 ns, tRFC is 6 clocks and tRCD 2.</summary>
internal sealed class SdramAddressTests
{
    private static readonly Dictionary<string, string> Commands = new()
    {
        ["."] = "1,1,1,1",
        ["cke-low"] = "0,1,1,1",
        ["ACT"] = "1,0,1,1",
        ["RD"] = "1,1,0,1",
        ["WR"] = "1,1,0,0",
        ["PRE"] = "1,0,1,0",
        ["REF"] = "1,0,0,1",
        ["LMR"] = "1,0,0,0",
    };

    [TestCase(". REF . . . . . REF:000X .", "")]
    [TestCase(". REF . . . . REF:000X .", "tRFC@65")]
    [TestCase(". ACT:00XX . RD:00XX .", "")]
    [TestCase(". ACT:00XX RD:00XX .", "tRCD@25")]
    [TestCase(". LMR:00XX . ACT .", "")]
    [TestCase(". LMR:00XX ACT .", "tMRD@25")]
    public void Spacing_IsJudgedThroughAnUnknownAddress(string commands, string violations) =>
        Assert.That(string.Join(' ', Check(commands).Violations), Is.EqualTo(violations));

    [Test]
    public void CommandsBankAndA10_AreEnough()
    {
        var check = Checked.Of(Ila(". ACT:0 RD:0 . ACT:0 .", "a[10]", "0"), "mt48lc16m16a2", "10ns");

        Assert.That(check.Violations, Is.EqualTo(new[] { "tRCD@25", "illegal-command@45" }));
        Assert.That(check.Report.Findings[^1].Message, Does.Contain("had a row open").And.Not.Contain("0x"));
        Assert.That(check.Rule("tREF").NotChecked, Is.EqualTo("the capture lacks a[12:11], a[9:0]"));
    }

    [TestCase(". . . .", ExpectedResult = true)]
    [TestCase(". REF . .", ExpectedResult = false)]
    public bool WithOnlyA10_AnIdleBusRanNoCycle(string commands) => VerdictWords.RanNoCycle(Checked.Of(
        Ila(commands, "a[10]", "0"), "mt48lc16m16a2", "10ns", check => check with { Options = "mode=0x30" }).Report);

    /// <summary>Each is legal in the first mode and not in the second, which is also the one at the start.</summary>
    [TestCase("0037", "0030", "ACT . RD:0400 . . . RD . PRE . .")]
    [TestCase("0033", "0030", "ACT . WR cke-low RD . .")]
    [TestCase("0030", "0033", "ACT . RD:0400 . . . ACT . .")]
    public void UnknownMode_RaisesNoAlarm(string legal, string illegal, string commands)
    {
        string[] In(string mode) => Check($". LMR:{mode} . {commands}", $"mode=0x{illegal}").Violations;

        Assert.That(In(legal), Is.Empty);
        Assert.That(In("003X"), Is.Empty);
        Assert.That(Check($". {commands}").Violations, Is.Empty);
        Assert.That(In(illegal), Is.Not.Empty);
    }

    [TestCase(".:000X LMR:0030", null)]
    [TestCase(". LMR:003X", "the capture does not show the mode, and so where a burst ends")]
    public void WriteRecovery_IsMetOnlyInAKnownMode(string start, string? reason) =>
        Assert.That(Check($". {start} . ACT . WR . . . PRE .").Rule("tWR").NotChecked, Is.EqualTo(reason));

    [Test]
    public void WiresThatKeepEveryRuleOut_AreNamed()
    {
        Assert.That(
            () => Checked.Of(Ila(". ACT .", "a[9]", "0"), "mt48lc16m16a2", "10ns"),
            Throws.TypeOf<InputException>().With.Message.Contain("Not found: a[12:10], a[8:0], dq."));
        Assert.That(
            Check(".:0X00 ACT:0X0X .:0X00").Refusal, Does.EndWith("Unknown throughout: a[11:8]. Unknown at times: a[3:0]."));
    }

    [Test]
    public void Reports_NameTheCapture_AndTheShareThatWasChecked()
    {
        // The last sample counts up to a quarter of a period after its rise of the clock.
        var check = Check(".:0X00 . ACT . RD");
        var report = new RunReport(RunResult.Pass, Time.Ns(50), 0, [check.Report]) { Origin = check.Origin };
        var json = System.Text.Json.JsonSerializer.Deserialize(JsonReport.Render(report), JsonDialect.Report);

        Assert.That(
            Encoding.UTF8.GetString(JsonReport.Render(report)),
            Does.Match(@"""capture"": {\s*""checked_ps"": 37500,\s*""read_ps"": 47500\s*}"));
        Assert.That(
            Encoding.UTF8.GetString(HtmlReport.Render(json.ToReport())),
            Does.Contain("<dt>Sources</dt>\n<dd>in</dd>").And.Contain("<dt>Checked</dt><dd>37.5 ns (78%) of the 47.5 ns"));
    }

    /// <summary>Each command is a name, and after a colon its address.</summary>
    private static string Ila(string commands, string address = "a[12:0]", string usual = "0000") =>
        $"Sample in Buffer,Sample in Window,TRIGGER,cs_n,cke,ras_n,cas_n,we_n,ba[1:0],dqm[1:0],{address}\n"
        + string.Concat(commands.Split(' ').Select(one => one.Split(':')).Select((one, sample) =>
            $"{sample},{sample},0,0,{Commands[one[0]]},0,0,{one.ElementAtOrDefault(1) ?? usual}\n"));

    private static Checked Check(string commands, string options = "") =>
        Checked.Of(Ila(commands), "mt48lc16m16a2", "10ns", request => request with { Options = options });
}
