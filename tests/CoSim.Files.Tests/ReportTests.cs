using System.Text.Json.Nodes;

namespace CoSim.Files.Tests;

internal sealed class ReportTests
{
    private static readonly Finding Precharge = new("tRP", false, new(200_435_000), Time.Ns(30), Time.Ns(40), "Too short.");

    private static readonly DeviceReport Device = new(
        "tb.\"é\"\n\\vram", "km428c258", 6,
        [Precharge, new("odd", true, new(1), null, null, "Odd.")],
        [
            new("tRP", Bound.Min, Time.Ns(40), Time.Ns(30), 9, 1, 0, 0, null),
            new("tOED", Bound.Min, Time.Ns(15), null, 0, 0, 0, 0, "hidden"),
            new("odd", Bound.None, null, null, 3, 0, 1, 2, null),
        ]);

    [Test]
    public void Json_IsFormat1()
    {
        using var scratch = new Scratch();

        new ReportFile(scratch["out.JSON"]).Write(new(RunResult.Fail, new(900_000_000), 7, [Device]));

        var expected = JsonNode.Parse("""
            {"format": 1, "result": "fail", "reason": "1 violation. 2 warnings (odd x2). 1 was waived (odd x1).",
             "ending": "unknown", "nothing_checked": false, "warnings": [], "strict_failures": [],
             "end_time_ps": 900000000, "round_trips": 7, "coverage_percent": 50, "devices": [{
              "instance": "tb.\"é\"\n\\vram", "part": "km428c258", "grade": 6, "grade_name": "6",
              "margin_ps": 0, "elapsed_ps": 900000000,
              "coverage_percent": 50, "page_hit_percent": null, "refresh_percent": null,
              "violations": [
                {"rule": "tRP", "time_ps": 200435000, "measured_ps": 30000, "limit_ps": 40000, "message": "Too short."}],
              "warnings": [{"rule": "odd", "time_ps": 1, "measured_ps": null, "limit_ps": null, "message": "Odd."}],
              "rules": [
                {"rule": "tRP", "bound": "min", "limit_ps": 40000, "worst_ps": 30000, "slack_ps": -10000,
                 "worst_time_ps": null, "checked": 9, "violated": 1, "waived": 0, "warned": 0, "uncertain": 0},
                {"rule": "tOED", "bound": "min", "limit_ps": 15000, "worst_ps": null, "slack_ps": null,
                 "worst_time_ps": null, "checked": 0, "violated": 0, "waived": 0, "warned": 0, "uncertain": 0,
                 "not_checked": "hidden"},
                {"rule": "odd", "bound": null, "limit_ps": null, "worst_ps": null, "slack_ps": null,
                 "worst_time_ps": null, "checked": 3, "violated": 0, "waived": 1, "warned": 2, "uncertain": 0}],
              "cycles": [], "scenes": []}]}
            """);
        Assert.That(
            JsonNode.Parse(File.ReadAllText(scratch["out.JSON"])).ToJsonString(),
            Is.EqualTo(expected.ToJsonString()));
    }

    [Test]
    public void Summary_IsOneLineWhateverTheName() => Assert.That(
        LogLines.Summary(Device),
        Is.EqualTo(
            """cosim: tb."é"\x0a\vram (KM428C258-6): 1 violation (tRP x1); 1 waived (odd x1); 2 warnings (odd x2); """
            + "12 checks of 2 rules; 1 rule cannot be seen here."));

    [Test]
    public void WriteThroughALink_ReplacesItsTargetAndLeavesNoDraft()
    {
        using var scratch = new Scratch();
        File.CreateSymbolicLink(scratch["link"], scratch.Write("real", "old"));

        AtomicFile.Write(scratch["link"], "new"u8);

        Assert.That(File.ReadAllText(scratch["real"]), Is.EqualTo("new"));
        Assert.That(Directory.GetFiles(scratch.Folder), Has.Length.EqualTo(2));
    }

    [Test]
    public void WriteThatCannotWork_NamesThePathAndTheCause()
    {
        using var scratch = new Scratch();

        Assert.That(
            () => AtomicFile.Write(scratch.Folder, []),
            Throws.TypeOf<InputException>().With.Message.Contains("it is a folder"));
        Assert.That(
            () => AtomicFile.Write(scratch["a/b"], []),
            Throws.TypeOf<InputException>().With.Message.Contains("a/b': its folder does not exist"));
        Assert.That(
            () => AtomicFile.Write(scratch[new string('n', 300)], []),
            Throws.TypeOf<InputException>().With.Message.Contains("too long"));
        Assert.That(Directory.GetFiles(scratch.Folder), Is.Empty);
    }
}
