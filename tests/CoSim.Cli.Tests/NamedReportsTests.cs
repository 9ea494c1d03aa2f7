namespace CoSim.Cli.Tests;

internal sealed class NamedReportsTests
{
    private static readonly RunReport Passed = new(RunResult.Pass, Time.Us(1), 0, []);

    [TestCase("run", "tb.v --report @", ExpectedResult = "incomplete")]
    [TestCase("run", "--no-such-flag --report=@", ExpectedResult = "incomplete")]
    [TestCase("check", "--report:@ --report", ExpectedResult = "incomplete")]
    [TestCase("run", "--report bad.extension --report @", ExpectedResult = "incomplete")]
    [TestCase("report", "a.json -o @", ExpectedResult = "incomplete")]
    [TestCase("report", "a.json -o@", ExpectedResult = "incomplete")]
    [TestCase("report", "@", ExpectedResult = "pass")]
    [TestCase("run", "-o @ --report bad.extension", ExpectedResult = "pass")]
    [TestCase("run", "--report@ --report bad.extension", ExpectedResult = "pass")]
    [TestCase("serve", "--report @", ExpectedResult = "pass")]
    public string EarlierPass_IsClearedOnlyWhereTheCommandWouldWrite(string command, string line)
    {
        using var scratch = new Scratch();
        new ReportFile(scratch["r.json"]).Write(Passed with { IsMerge = true });

        new NamedReports(command, [.. line.Split(' ').Select(word => word.Replace("@", scratch["r.json"]))]).Clear();

        return Report.Read(scratch["r.json"]).Result;
    }

    [Test]
    public void RunsOwnReport_IsNeverReplacedByAMerge()
    {
        using var scratch = new Scratch();
        var file = new ReportFile(scratch["r.json"]);
        file.Write(Passed);

        Assert.That(new MergeOutput(file, []).Clear, Throws.TypeOf<InputException>().With.Message.Contains("own report"));
        Assert.That(Report.Read(file.Path).Result, Is.EqualTo("pass"));
    }

    [Test]
    public void MergeThatIsItsOwnInput_PassesOnlyForTheCommandThatClearedIt()
    {
        using var scratch = new Scratch();
        var file = new ReportFile(scratch["r.json"]);
        file.Write(Passed with { IsMerge = true });

        new MergeOutput(file, [file.Path]).Clear();

        Assert.That(MergeOutput.Read(file.Path, []).Result, Is.EqualTo(RunResult.Incomplete));
        Assert.That(MergeOutput.Read(file.Path, [file]) is { Result: RunResult.Pass, Runs: [] });
    }
}
