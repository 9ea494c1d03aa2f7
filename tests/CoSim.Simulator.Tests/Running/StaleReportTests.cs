namespace CoSim.Simulator.Tests;

/// <summary>However a command fails, the report that it names holds no earlier verdict.</summary>
internal sealed class StaleReportTests
{
    private const string Pass = """{"format": 1, "result": "pass", "end_time_ps": 1, "devices": []}""";
    private const string Bare = "iverilog -g2012 -o sim $(cosim config --iverilog) tb.v; vvp $(cosim config --vvp) sim";

    [TestCase("echo absent.v >list.f; cosim run --report r.json -f list.f")]
    [TestCase("c=$(command -v cosim); PATH=/nonexistent $c run --report r.json tb.v")]
    [TestCase("COSIM_TIMEOUT=soon cosim run --report r.json tb.v")]
    [TestCase("cosim run --fast --report=r.json tb.v")]
    [TestCase("cosim run --top --report r.json tb.v")]
    [TestCase("cosim run --report r.json --server nowhere tb.v")]
    [TestCase("COSIM_REPORT=r.json cosim run --sim questa tb.v")]
    [TestCase("COSIM_REPORT=r.json cosim run --report '' absent.v")]
    [TestCase("cosim run tb.v -- +seed=1 --report r.json")]
    [TestCase("cosim run --report r.json tb.v -- +seed=1 --strict")]
    [TestCase("cp tb.v more.v; cosim run --report r.json tb.v -- +seed=1 more.v")]
    [TestCase("cosim --version run --report r.json tb.v")]
    [TestCase("cosim run --waves w.vcd tb.v; cosim check w.vcd --part km428c258 --report r.json -- --strict")]
    [TestCase("cosim rnu --report r.json tb.v")]
    [TestCase("cosim --report=r.json absent.v")]
    [TestCase("COSIM_REPORT=r.json cosim rnu tb.v")]
    [TestCase("cosim run --report a.json tb.v; rm r.json; cosim report a.json -o r.json; cosim reprot a.json -o r.json")]
    [TestCase("cosim check --report r.json board.vcd")]
    [TestCase("COSIM_REPORT=r.json cosim check board.vcd --part z80")]
    [TestCase($"export COSIM_REPORT=r.json COSIM_TIMEOUT=soon; {Bare}")]
    public void FailedCommand_LeavesAnIncompleteReport(string command)
    {
        using var place = new Workplace();
        place.Files.Write("r.json", Pass);

        Assert.That(place.Run(command).Exits(2).Report.Result, Is.EqualTo("incomplete"));
    }

    [Test]
    public void MissingSource_EmptiesTheEarlierWaves()
    {
        using var place = new Workplace();
        place.Files.Write("w.vcd", "$enddefinitions $end\n");

        place.Run("cosim run --waves w.vcd absent.v").Exits(2);

        place.Run("test ! -s w.vcd").Exits(0);
    }

    [TestCase("cosim run --report r.json --help")]
    [TestCase("COSIM_REPORT=r.json cosim parts")]
    [TestCase("! COSIM_REPORT=r.json cosim prats")]
    [TestCase("! COSIM_REPORT=r.json cosim reprot r.json")]
    [TestCase("! cosim reprot --report r.json other.json")]
    [TestCase("COSIM_REPORT=r.json cosim report r.json")]
    [TestCase("COSIM_REPORT=r.json cosim run --report other.json tb.v -- +report=r.json")]
    public void CommandThatWritesNoSuchReport_LeavesItAlone(string command)
    {
        using var place = new Workplace();
        place.Files.Write("r.json", Pass);

        place.Run(command).Exits(0);

        Assert.That(place.Read("r.json"), Is.EqualTo(Pass));
    }

    [TestCase("cosim run --report disk/r.xml tb.v")]
    [TestCase("cosim check tb.v --part km428c258 --report disk/r.xml")]
    [TestCase("cosim report a.json -o disk/r.xml")]
    [TestCase($"export COSIM_REPORT=disk/r.xml; {Bare}")]
    public void FullDisk_LeavesNoEarlierVerdict(string command)
    {
        using var place = new Workplace();
        place.Files.Write("a.json", Pass);

        place.WithSmallDisk($"echo earlier >disk/r.xml; {Workplace.FillDisk}; trap 'cp disk/r.xml .' EXIT; {command}")
            .IsRefused("r.xml", "No space left");

        Assert.That(place.Read("r.xml"), Does.Contain("errors=\"1\""));
    }

    [TestCase("cosim report absent.json -o r.json -o r.xml")]
    [TestCase("cosim report a.json --min-coverage most -or.json --report=r.xml")]
    [TestCase("cosim report a.json -o r.json -o absent/r.html -o r.xml")]
    [TestCase("cosim report -o r.json -o r.xml")]
    [TestCase("cosim report *.json -o r.json -o r.xml")]
    public void FailedMerge_LeavesNoEarlierPass_AndCanBeRepeated(string command)
    {
        using var place = new Workplace();
        place.Files.Write("a.json", Pass);
        place.Files.Write("b.json", Pass);
        const string Good = "cosim report a.json b.json -o r.json -o r.xml";
        place.Run(Good).Exits(0);

        Assert.That(place.Run(command).Exits(2).Report.Result, Is.EqualTo("incomplete"));
        Assert.That(place.Read("r.xml"), Does.Contain("errors=\"1\""));
        Assert.That(place.Run(Good).Exits(0).Report.Result, Is.EqualTo("pass"));
    }

    [TestCase("cosim run --report results/a.json tb.v -- +fail")]
    [TestCase("cosim run --report results/a.json absent.v")]
    [TestCase("cosim run --report results/a.json --sweep tb.v -- +fail")]
    public void MergeIntoARunsOwnReport_IsRefused(string run)
    {
        using var place = new Workplace();
        place.Files.Write("results/b.json", Pass);
        Assert.That(place.Run(run).Exit, Is.Not.Zero);
        var own = place.Read("results/a.json");

        place.Run("cosim report -o results/*.json").IsRefused("'results/a.json' is a run's own report");

        Assert.That(place.Read("results/a.json"), Is.EqualTo(own));
    }

    [Test]
    public void EarlierMerge_CanBeReplacedOrAddedTo()
    {
        using var place = new Workplace();
        place.Files.Write("a.json", Pass);
        place.Files.Write("b.json", Pass);

        // As release 0.2.0 wrote it.
        const string Runs = """, "runs": [{"run": "x.json", "result": "pass", "violated": 0}]}""";
        place.Files.Write("r.json", Pass.Replace("}", Runs));

        place.Run("cosim report a.json -o copy.json; cosim report b.json -o copy.json").Exits(0);
        Assert.That(place.Run("cosim report r.json a.json -o r.json").Exits(0).Output, Does.Contain("2 runs"));
        Assert.That(place.Run("cosim report r.json absent.json -o r.json").Exits(2).Report.Result, Is.EqualTo("incomplete"));
        place.Run("cosim report r.json").Exits(1);
        Assert.That(place.Run("cosim report r.json b.json -o r.json").Exits(0).Output, Does.Contain("3 runs"));
    }

    [Test]
    public void ReportAfterTwoDashes_IsMergedToo()
    {
        using var place = new Workplace();
        place.Files.Write("a.json", Pass);
        place.Files.Write("b.json", Pass.Replace("pass", "fail"));

        Assert.That(place.Run("cosim report a.json -- b.json").Exits(1).Output, Does.Contain("2 runs"));
    }

    [Test]
    public void FailedRun_StillFailsAMergeThatTookInAnUnfinishedOne()
    {
        using var place = new Workplace();
        place.Files.Write("a.json", Pass);
        place.Files.Write("b.json", Pass.Replace("pass", "fail"));
        place.Run("cosim report a.json -o all.json; cosim report all.json absent.json -o all.json").Exits(2);
        place.Run("cosim report all.json b.json -o r.json").Exits(1);

        Assert.That(place.Run("cosim report r.json a.json -o r.json").Exits(1).Report.Result, Is.EqualTo("fail"));
    }

    [TestCase("cosim run --report pipe.json tb.v", 0, "pass")]
    [TestCase("ln -s pipe.json link.json; cosim run --sweep --report link.json tb.v -- +fail", 1, "fail")]
    [TestCase("echo nonsense >tb.v; cosim run --report pipe.json tb.v", 2, "incomplete")]
    [TestCase("COSIM_TIMEOUT=soon cosim run --report pipe.json tb.v", 2, "incomplete")]
    [TestCase("cosim run --fast --report pipe.json tb.v", 2, "incomplete")]
    [TestCase("cosim run --waves w.vcd tb.v; cosim check w.vcd --part km428c258 --report pipe.json", 0, "pass")]
    [TestCase("cosim run --report a.json tb.v; cosim report a.json -o pipe.json", 0, "pass")]
    [TestCase($"export COSIM_REPORT=pipe.json; {Bare}", 0, "pass")]
    public void Fifo_GetsExactlyOneReport(string command, int status, string result)
    {
        using var place = new Workplace();

        // The shell holds the FIFO open, so a second report would reach the reader, and spoil its JSON.
        var run = place.Run($"""
            mkfifo pipe.json
            cat pipe.json >r.json &
            exec 3>pipe.json
            trap 'exec 3>&-; wait; test -p pipe.json || exit 9' EXIT
            {command}
            """);

        Assert.That(run.Exits(status).Report.Result, Is.EqualTo(result));
    }

    [Test]
    public void FifoWithNoReader_DoesNotHoldUpARefusal()
    {
        using var place = new Workplace();

        place.Run("mkfifo pipe.json; echo nonsense >tb.v; cosim run --report pipe.json tb.v").Exits(2);

        place.Run("test -p pipe.json").Exits(0);
    }
}
