using static CoSim.Simulator.Tests.Captures.Checker;

namespace CoSim.Simulator.Tests.Captures;

internal sealed class CheckEndingTests
{
    private static readonly string Strobes = Wire("r", "ras_n") + Wire("c", "cas_n");

    [Test]
    public void CutOffFile_IsCheckedAsFarAsItGoes_AndSaysSo()
    {
        var check = Check(ShortPrecharge(Strobes, "#700 0"));

        Assert.That(check.Exits(1).Output, Does.Contain("in is cut off in line 9"));
        Assert.That(check.Report.Devices[0].Warnings.Single().Rule, Is.EqualTo("cut-off"));
        Assert.That(check.Output.TrimEnd().Split('\n')[^2], Does.Contain("cut-off"));
    }

    [Test]
    public void MalformedFile_NamesItsLine_AndKeepsWhatWasFound()
    {
        var check = Check(ShortPrecharge(Strobes, "#700\n?\n")).IsRefused("in:10: ");

        Assert.That((check.Report.Result, check.Violations.Single()), Is.EqualTo(("incomplete", "tRP")));
    }

    [Test]
    public void IdlePins_AreSaidToProveNothing()
    {
        const string Remark = "no rule was exercised";

        Assert.That(Check("Time [ns],RAS,CAS\n0,1,1\n900,1,1\n").Exits(2).Errors, Does.Contain(Remark));
        Assert.That(Check("Time [ns],RAS,CAS\n0,1,1\n100,0,1\n900,1,1\n").Exits(0).Errors, Does.Not.Contain(Remark));
    }

    [Test]
    public void Voltages_AreSaidToBeNoLogic() =>
        Check("Time [ns],RAS,CAS\n0,3.3,3.3\n100,0.1,3.3\n").IsRefused("Signals: RAS (not logic), CAS (not logic).");

    [Test]
    public void PauseInTheRecording_IsNotMeasuredAcross()
    {
        var more = "#700 0r\n#800 $dumpoff xr xc $end\n#900000 $dumpon 0r 1c $end\n#900010 1r\n#900030 0r\n#900200 1r\n";
        var check = Check(ShortPrecharge(Strobes, more), " --from-power-up --map dsf=0,we=1").Exits(1);

        Assert.That(check.Report.Devices[0].Violations.Select(one => one.MeasuredPs), Is.EqualTo(new[] { 30_000, 20_000 }));
        Assert.That(check.Output, Does.Contain("the recording pauses 1 time."));
    }

    [Test]
    public void TimesBeforeTheTrigger_AreTheCapturesOwn_InEveryReport()
    {
        using var scratch = new Scratch();
        scratch.Write("in", "Time [s],RAS\n-0.000001,0\n-0.0000005,1\n-0.00000047,0\n-0.0000001,1\n");

        Assert.That(
            scratch.Check("in --part km428c258").Exits(1).Output,
            Does.Contain("-470.000 ns  in (KM428C258-8)  tRP: RAS was high for 30 ns (from -500 ns), needs 60 ns."));
        Assert.That(scratch.Shell("$COSIM report check.json").Output, Does.Contain("The first is at -470 ns"));
    }

    [TestCase(" --options waive=tRP", 0)]
    [TestCase(" --sample-period 30.001ns", 0)]
    [TestCase(" --sample-period 30ns", 1)]
    public void OnlyASureViolation_Fails(string arguments, int exit) => Assert.That(
        Check(ShortPrecharge(Strobes), arguments).Exits(exit).Report.Result, Is.EqualTo(exit == 0 ? "pass" : "fail"));

    [Test]
    public void Interrupt_OnASilentPipe_LeavesAnIncompleteReport()
    {
        using var scratch = new Scratch();
        scratch.Shell("mkfifo pipe").Exits(0);
        using var pipe = new FileStream(scratch["pipe"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        pipe.Write(System.Text.Encoding.UTF8.GetBytes(ShortPrecharge(Strobes)));
        using var job = new Job(
            [Repository.Cosim, "check", "pipe", "--part", "km428c258", "--report", "r.json"], scratch.Folder);
        job.WaitFor("tRP");

        job.Send(Signal.Interrupt);

        var check = job.Wait().Exits(130) with { Report = Report.Read(scratch["r.json"]) };
        Assert.That((check.Report.Result, check.Violations.Single(), check.Errors), Is.EqualTo(("incomplete", "tRP", "")));
    }

    [Test]
    public void OnATerminal_ProgressIsShown()
    {
        using var scratch = new Scratch();
        scratch.Write("in", ShortPrecharge(Strobes));
        scratch.Shell("mkfifo pipe").Exits(0);
        using var pipe = new FileStream(scratch["pipe"], FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, 0);
        pipe.Write(File.ReadAllBytes(scratch["in"]));
        using var job = new Job(["script", "-qec", $"'{Repository.Cosim}' check pipe --part km428c258", "/dev/null"],
            scratch.Folder, "TERM=xterm", "NO_COLOR=");

        job.WaitFor("0 MB");
    }

    private static Outcome Check(string text, string arguments = "")
    {
        using var scratch = new Scratch();
        scratch.Write("in", text);
        return scratch.Check($"in --part km428c258{arguments}");
    }
}
