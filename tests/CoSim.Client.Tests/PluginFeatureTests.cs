using System.Reflection;
using System.Runtime.CompilerServices;
using CoSim.Core;

namespace CoSim.Client.Tests;

/// <summary>Whatever a built-in part can do, a plugin can. The part is <see cref="Scratchpad"/>.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class PluginFeatureTests
{
    [Test]
    public void BuiltInParts_AndThisPlugin_SeeOnlyWhatIsPublic()
    {
        var friends = typeof(Part).Assembly.GetCustomAttributes<InternalsVisibleToAttribute>();

        Assert.That(
            friends.Select(friend => friend.AssemblyName),
            Has.Member("CoSim.Client").And.No.Member("CoSim.Devices").And.No.Member("CoSim.Client.Tests"));
    }

    [TestCase("", 5u)]
    [TestCase("stuck_bit=3:1:1", 7u)]
    [TestCase("stuck_address=a3:0", 9u)]
    public void Fault_ChangesTheData_WithNoFinding(string options, uint expected)
    {
        using var chip = Written(options);
        chip.Set("a", 11).Set("dq", 9).After(10).Set("we_n", 0).After(40).Set("we_n", 1).Release("dq");

        Assert.That(chip.Set("a", 3).After(10).Set("oe_n", 0).After(20).Read("dq"), Is.EqualTo(new Word(expected)));
        Assert.That(chip.End().Violations, Is.Empty);
    }

    [Test]
    public void FlipRateOfOne_FlipsOneBit()
    {
        using var chip = Written("flip_rate=1");

        Assert.That(chip.Peek(3).Value ^ 5, Is.AnyOf(1u, 2u, 4u, 8u));
    }

    [Test]
    public void FaultsOfAnOddSize_AreRefused() => Assert.That(
        () => new FaultOptions(rows: 1, columns: 910, width: 8, isDynamic: false),
        Throws.TypeOf<InputException>().With.Message.Contains("a power of two of columns, not 910"));

    [TestCase(15)]
    [TestCase(14.999, "tOED")]
    public void BusTakenAfterARead_IsTimed_AndIsNoContentionToo(double wait, params string[] broken)
    {
        using var chip = Written().Release("dq").After(10).Set("oe_n", 0).After(30).Set("oe_n", 1);

        Assert.That(chip.After(wait).Set("dq", 0).After(10).End().Violations.Select(one => one.Rule), Is.EqualTo(broken));
    }

    [TestCase(0)]
    [TestCase(0.001, "tDZO")]
    public void BusReleasedForARead_IsTimed_AndIsNoContentionToo(double late, params string[] broken)
    {
        using var chip = Written().Set("oe_n", 0).After(late).Release("dq");

        Assert.That(chip.After(30).End().Violations.Select(one => one.Rule), Is.EqualTo(broken));
    }

    [Test]
    public void Capture_IsJudgedAtTheLimit_AndItsDataCompared()
    {
        Check(Recording()).IsClean();
        Assert.That(Check(Recording(writeEnd: "139.999")).Exits(1).Violations, Is.EqualTo(new[] { "tWP" }));
        Assert.That(Check(Recording(returned: 4)).Exits(1).Output, Does.Contain("DQ showed 0x4 for word 3, but 0x5 was"));
    }

    [Test]
    public void CaptureWithoutAPin_LeavesItsRulesUnchecked()
    {
        var run = Check(Recording(writeEnd: "139.999").Replace("we_n", "other")).Exits(0);

        Assert.That(run.Report.Devices[0].Rule("tWP").NotChecked, Is.EqualTo("the capture lacks we_n"));
        Assert.That(run.Report.Devices[0].Rule("tOEP").Checked, Is.EqualTo(1));
    }

    [Test]
    public void CaptureOfAPartWithNoProfile_IsRefused() => Check(Recording(), "sram").IsRefused("sram", "CaptureProfile");

    [Test]
    public void New_WritesABenchThatRuns()
    {
        using var scratch = new Scratch();
        Job.Run([Repository.Cosim, "new", "scratchpad", "--plugin", PluginServer.Dll], scratch.Folder).Exits(0);

        Assert.That(Job.Run(["make"], scratch.Folder).Exits(0).Output, Does.Contain("read 5"));
        Assert.That(
            Job.Run(["make"], scratch.Folder, "COSIM_OPTIONS=stuck_bit=3:0:0").Exits(0).Output, Does.Contain("read 4"));
        Job.Run([Repository.Cosim, "new", "sram", scratch["more"], "--plugin", PluginServer.Dll]).IsRefused("FirstBench");
    }

    /// <summary>Word 3 has just been given a 5, which is still on the bus.</summary>
    private static Chip Written(string options = "") =>
        new Chip("scratchpad", new() { Plugins = [PluginServer.Dll], Options = options })
            .Set("we_n", 1).Set("oe_n", 1).Set("a", 3).Set("dq", 5).At(10).Set("we_n", 0).At(50).Set("we_n", 1).At(60);

    private static string Recording(string writeEnd = "140", int returned = 5) => $"""
        Time [ns],we_n,oe_n,a,dq
        0,1,1,0x3,0x5
        100,0,1,0x3,0x5
        {writeEnd},1,1,0x3,0x5
        150,1,1,0x3,0x0
        200,1,0,0x3,0x0
        220,1,0,0x3,0x{returned}
        250,1,1,0x3,0x{returned}
        300,1,1,0x3,0x0

        """;

    private static Outcome Check(string recording, string part = "scratchpad")
    {
        using var scratch = new Scratch();
        string[] flags = ["--plugin", PluginServer.Dll, "--part", part, "--report", scratch["r.json"]];
        var run = Job.Run([Repository.Cosim, "check", scratch.Write("board.csv", recording), .. flags]);
        return run with { Report = Report.Read(scratch["r.json"]) };
    }
}
