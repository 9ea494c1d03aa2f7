namespace CoSim.Simulator.Tests;

/// <summary>
/// Release 0.2.0 on one side of the connection, and this build on the other. <c>make test-all</c> builds that release.
/// The server's models give the results, so each run is compared with one in the server's own release.
/// </summary>
[Category("Slow")]
internal sealed class EarlierReleaseTests
{
    public static string Earlier => Repository.File("build/releases/0.2.0/bin/cosim");

    /// <summary>At grade 8 the bench breaks rules in every cycle.</summary>
    [TestCase("grade=6", 0)]
    [TestCase("grade=8 log=cycles", 1)]
    public void EarlierBridge_GetsThisServersResults(string options, int status)
    {
        var there = Run(Earlier, options, Server.Shared.Address).Exits(status);

        AssertSameFindings(there, Run(Repository.Cosim, options).Exits(status));
    }

    [TestCase("grade=6", 0, 1)]
    [TestCase("grade=8 log=cycles", 1, 1)]
    [TestCase("grade=8 on_violation=stop lookahead=off", 1, 0)]
    public void ThisBridge_GetsTheEarlierServersResults_AndSaysWhyItIsSlow(string options, int status, int notices)
    {
        using var server = new Job([Earlier, "serve", "--listen", "127.0.0.1:0"]);
        server.WaitFor("listening on");

        var there = Run(Repository.Cosim, options, server.Output.Trim().Split(' ')[^1]).Exits(status);

        AssertSameFindings(there, Run(Earlier, options).Exits(status));
        Assert.That(there.Errors.Split('\n'), Has.Exactly(notices).Contains("cannot check a prediction, so upgrade"));
    }

    [Test]
    public void PluginThatWasBuiltForTheEarlierRelease_RunsHere_WithTheSameResults()
    {
        using var scratch = new Scratch();
        const string Build = """
            cp "$0"/share/doc/cosim/hdl/examples/sram/{Sram.csproj,Sram.cs,sram_tb.v} .
            dotnet build --output plugin --disable-build-servers -p:CoSimLib="$0/lib/cosim"
            """;
        Job.Run(["bash", "-ec", Build, Repository.File("build/releases/0.2.0")], scratch.Folder).Exits(0);
        using var server = new Job([Earlier, "serve", "--listen", "127.0.0.1:0", "--plugin", scratch["plugin/Sram.dll"]]);
        server.WaitFor("listening on");
        var address = server.Output.Trim().Split(' ')[^1];
        scratch.Write("sram.v", Job.Run([Earlier, "shim", "sram", "--server", address]).Exits(0).Output);
        Outcome Short(params string[] command)
        {
            var run = Job.Run([.. command, "--report", "r.json", "sram_tb.v", "--", "+short"], scratch.Folder).Exits(1);
            return run with { Report = Report.Read(scratch["r.json"]) };
        }

        var there = Short(Earlier, "run", "--server", address, "sram.v");

        AssertSameFindings(there, Short(Repository.Cosim, "run", "--plugin", "plugin/Sram.dll"));
        AssertSameFindings(there, Short(Repository.Cosim, "run", "--plugin", "plugin/Sram.dll", "sram.v"));
    }

    [Test]
    public void ProgramsThatTheEarlierReleaseBuilt_RunOnThisLibrary_ButAVerilatorBinaryAsksForARebuild()
    {
        using var scratch = new Scratch();
        const string Build = """
            "$0" new km428c258
            iverilog -g2012 -s tb -o sim $("$0" config --iverilog) tb.v
            verilator --binary -j 2 -CFLAGS -O0 --top-module tb $("$0" config --verilator) tb.v
            COSIM_REPORT=r.json obj_dir/Vtb
            echo '#include <cosim.hpp>
            int main() { cosim::Simulation sim; cosim::Ks7308 chip{sim, "chip"}; return sim.finish(); }' >harness.cpp
            c++ -std=c++17 $("$0" config --cflags) harness.cpp $("$0" config --libs) -o harness
            """;
        Job.Run(["bash", "-ec", Build, Earlier], scratch.Folder).Exits(0);
        Outcome Upgraded(string command) => Job.Run(
            ["bash", "-ec", command, Repository.Cosim], scratch.Folder,
            $"LD_LIBRARY_PATH={Repository.File("build/lib/cosim")}", "COSIM_REPORT=r.json");

        Upgraded("obj_dir/Vtb").IsRefused("earlier CoSim", "obj_dir");
        Assert.That(Report.Read(scratch["r.json"]).Result, Is.EqualTo("incomplete"));
        Assert.That(Upgraded("vvp $(\"$0\" config --vvp) sim").Exits(0).Output, Does.Contain("8 of 8 words are right."));
        Assert.That(Upgraded("./harness").Exits(0).Output, Does.Contain("this proves nothing"));
    }

    private static void AssertSameFindings(Outcome there, Outcome here)
    {
        var (theirs, ours) = (there.Report.Devices.Single(), here.Report.Devices.Single());
        Assert.That(there.Report.RoundTrips, Is.GreaterThan(2));
        Assert.That(theirs.Violations, Is.EqualTo(ours.Violations));
        Assert.That(theirs.Warnings, Is.EqualTo(ours.Warnings));
        Assert.That(theirs.Rules, Is.EqualTo(ours.Rules));
        Assert.That(Lines(there), Is.EqualTo(Lines(here)));
    }

    /// <summary>The bench's count of wrong words, and the cycle log.</summary>
    private static IEnumerable<string> Lines(Outcome run) =>
        run.Output.Split('\n').Where(line => line.Contains(", wrong ") || line.Contains(", data 0x"));

    private static Outcome Run(string cosim, string options, string server = "")
    {
        using var scratch = new Scratch();
        string[] command =
        [
            cosim, "run", "--report", scratch["report.json"], Repository.File("tests/data/bench/workload.v"),
            "--", "+work=mixed", "+us=50",
        ];
        var outcome = Job.Run(command, null, $"COSIM_OPTIONS={options}", $"COSIM_SERVER={server}");
        return outcome with { Report = Report.Read(scratch["report.json"]) };
    }
}
