using System.Text.Json.Nodes;
using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>How reports show a rule that has no figure, and a figure that <c>limit=</c> gives.</summary>
internal sealed class FigureTests
{
    private const string NoFigure = "the part gives no figure for it";
    private const string Replaced = "replaced limits: tH max 9 ns (had no figure in ns), tOEA max 20 ns (was 14 ns)";

    [Test]
    public void RuleWithNoFigure_IsNotChecked_InEveryFormat([Values] Where where)
    {
        using var scratch = new Scratch();
        var report = Pulse(where, 1e9, "");
        string Saved(string file) => Save(report, scratch[file]);

        Assert.That((report.Passed, report.Rules[1].Checked, report.Rules[1].NotChecked), Is.EqualTo((true, 0, NoFigure)));
        Assert.That(report.ToString(), Does.EndWith("clean; 1 check of 1 rule; 1 rule not checked (no figure)."));
        Assert.That(Saved("a.json"), Does.Contain($"\"not_checked\": \"{NoFigure}\""));
        Assert.That(Saved("a.xml"), Does.Contain($"<skipped message=\"max not checked: {NoFigure}\""));
        Assert.That(Saved("a.html"), Does.Contain($"Not checked ({NoFigure})"));
        Assert.That(Cosim("report", scratch["a.json"]), Does.Contain($"Not checked ({NoFigure}): tH max"));
    }

    [Test]
    public void Parts_ListsWhatIsNotChecked() => Assert.That(
        PluginServer.Shared.Ask("parts", "bytes").Exits(0).Output,
        Does.Match(@"\| Not checked +\| Why.*\n.*\n\| tH max +\| clock high: " + NoFigure + @".*\n\| tT +\| edges take no")
            .And.Contain("Grades: 55, 6A, 7, 70, 7E."));

    [Test]
    public void Limit_GivesAFigureToARuleThatHasNone([Values] Where where)
    {
        Assert.That(Pulse(where, 9, "limit=tH.max:9").Rules[1].Checked, Is.EqualTo(1));
        Assert.That(Pulse(where, 9, "limit=tH.max:9").Passed);
        Assert.That(
            Pulse(where, 9.001, "limit=tH.max:9").Violations.Single().Message,
            Does.Contain("allows at most 9 ns (replaced by limit=)."));
    }

    [Test]
    public void ReplacedLimits_ShowInEveryFormat([Values] Where where)
    {
        using var scratch = new Scratch();
        var report = Pulse(where, 9, "limit=toea:20,tH.max:9");

        Assert.That(report.ToString(), Does.EndWith($"; {Replaced}."));
        Assert.That(Save(report, scratch["a.xml"]), Does.Contain(Replaced));
        Assert.That(Save(report, scratch["a.html"]), Does.Contain(Replaced));
        Assert.That(
            JsonNode.Parse(Save(report, scratch["a.json"]))!["devices"]![0]!["replaced_limits"]!.ToJsonString(),
            Is.EqualTo("""[{"symbol":"tH","bound":"max","limit_ps":9000,"original_ps":null},"""
                + """{"symbol":"tOEA","bound":"max","limit_ps":20000,"original_ps":14000}]"""));
        Assert.That(Cosim("report", scratch["a.json"]), Does.Contain(Replaced));
    }

    [Test]
    public void Merge_KeepsChipsWithDifferentLimitsApart()
    {
        using var scratch = new Scratch();
        string[] options = ["limit=tH:6,tOEA:20", "", "limit=TOEA:0.02us limit=tH:6", "limit=tH:7,tOEA:20"];
        string[] files = [.. options.Select((_, run) => scratch[$"{run}.json"])];
        foreach (var (option, file) in options.Zip(files))
        {
            Pulse(Where.InProcess, 9, option).Save(file);
        }

        Cosim(["report", .. files, "-o", scratch["all.json"]]);

        Assert.That(
            Report.Read(scratch["all.json"])!.Devices.Select(chip => (chip.Rules[0].LimitPs, chip.Rules[0].Checked)),
            Is.EqualTo([(5000, 1), (6000, 2), (7000, 1)]));
    }

    [Test]
    public void ReplacedDelay_MovesTheData_AndTheMarginComesOnTop([Values] Where where)
    {
        using var chip = new Chip(Bytes.Part, PluginServer.Setup(where, options: "margin=2 limit=tOEA:20"));
        chip.Set("oe", 0).At(100).Set("oe", 1);

        Assert.That(chip.At(121.999).Read("q[7:0]")?.IsKnown, Is.False);
        Assert.That(chip.At(122).Read("q[7:0]"), Is.EqualTo(new Word(0x11)));
    }

    private static string Cosim(params string[] arguments) => Job.Run([Repository.Cosim, .. arguments]).Exits(0).Output;

    private static string Save(ChipReport report, string path)
    {
        report.Save(path);
        return File.ReadAllText(path);
    }

    private static ChipReport Pulse(Where where, double ns, string options)
    {
        using var chip = new Chip(Bytes.Part, PluginServer.Setup(where, options: options));
        return chip.Set("clk", 0).At(10).Set("clk", 1).After(ns).Set("clk", 0).End();
    }
}
