namespace CoSim.Simulator.Tests;

/// <summary>The ways to build a harness, and the example that shows them.</summary>
internal sealed class HarnessBuildTests
{
    private static readonly string Example = Repository.File("hdl/examples/cpp_harness");

    [Test]
    public void GeneratedClasses_AreUpToDate()
    {
        var parts = Directory.GetFiles(Repository.File("hdl/parts")).Select(Path.GetFileNameWithoutExtension).ToList();

        Assert.That(
            Directory.GetFiles(Repository.File("hdl/include/cosim")).Select(Path.GetFileNameWithoutExtension),
            Is.EquivalentTo(parts));
        foreach (var part in parts)
        {
            Assert.That(
                File.ReadAllText(Repository.File($"hdl/include/cosim/{part}.hpp")),
                Is.EqualTo(Job.Run([Repository.Cosim, "shim", part, "--cpp"]).Output),
                "Run `make generate`.");
        }
    }

    [Test]
    public void MemoryThatTheLibraryLends_IsFreed() => Programs.Run([Programs.Scenarios, "lent"], "COSIM_REPORT=").Exits(0);

    [Test]
    [Category(Bench.EveryVersion)]
    public void ExampleBuiltByMake_PassesFailsAndIsInterrupted()
    {
        using var scratch = new Scratch();
        Programs.Shell(scratch, "make -f \"$1\"/Makefile", Example).Exits(0);
        var harness = scratch["obj_dir/Vtop"];

        CheckExample(harness);
        using var job = Programs.Start(scratch, [harness, "+clock_ps=9000", "+rows=2000000000"]);
        job.WaitFor("tRP");
        job.Send(Signal.Interrupt);
        var report = Programs.Wait(scratch, job).Exits(130).Report;
        Assert.That(report.Result, Is.EqualTo("incomplete"));
        Assert.That(report.Devices[0].Rule("tRP").Violated, Is.Positive);
    }

    [Test]
    [Category("Slow")]
    public void ExampleBuiltByCMake_FindsAPackageThatHasMoved()
    {
        using var scratch = new Scratch();

        Programs.Shell(
            scratch,
            """
            mkdir -p "$3/lib/cosim" && cp -r "$2"/{cmake,include,libcosim.so} "$3/lib/cosim"
            cmake -S "$1" -B out -DCMAKE_PREFIX_PATH="$3" && cmake --build out -j 2
            """,
            Example, Repository.File("build/lib/cosim"), scratch["déjà vu"]).Exits(0);

        Assert.That(Job.Run(["ldd", scratch["out/harness"]]).Output, Does.Contain(scratch["déjà vu/lib/cosim/libcosim.so"]));
        CheckExample(scratch["out/harness"]);
    }

    [Test]
    public void CMakeProjectInC_FindsThePackageByThePathUnlessItIsTooOld()
    {
        using var scratch = new Scratch();
        scratch.Write("CMakeLists.txt", """
            cmake_minimum_required(VERSION 3.16)
            project(calls C)
            find_package(CoSim ${WANTED} REQUIRED)
            add_executable(calls ${SOURCE})
            target_link_libraries(calls CoSim::cosim)
            """);
        const string Build = "cmake -B out -DSOURCE=\"$1\" -DWANTED=$2 && cmake --build out";
        Outcome Want(string version) => Programs.Shell(scratch, Build, Programs.Source("calls.c"), version);

        Assert.That(Want("99").Exits(1).Errors, Does.Contain("\"99\""));
        Want("0.1").Exits(0);
        Programs.Run([scratch["out/calls"], "read"]).IsClean();
    }

    [Test]
    [Category("Slow")]
    public void ExampleWithThreadsAndSanitizers_GivesTheSame()
    {
        using var scratch = new Scratch();
        var flags = $"VFLAGS=--threads 2 -Wno-UNOPTTHREADS -CFLAGS '{Programs.Sanitizers}' -LDFLAGS '{Programs.Sanitizers}'";

        Programs.Shell(scratch, "make -f \"$1\"/Makefile \"$2\"", Example, flags).Exits(0);

        CheckExample(scratch["obj_dir/Vtop"]);
    }

    [Test]
    [Category("Slow")]
    public void FatalInTheDesign_FailsTheExampleWithAFullReport()
    {
        using var scratch = new Scratch();
        var top = File.ReadAllText(Path.Combine(Example, "top.v"));
        scratch.Write("top.v", top.Replace("endmodule", "always @(posedge clk) if (read_valid) $fatal;\nendmodule"));
        const string Build = """
            verilator --cc --exe --build -j 2 -CFLAGS "-std=c++17 $(cosim config --cflags)" \
              -LDFLAGS "$(cosim config --libs)" top.v "$1"/../controller/controller.v "$1"/harness.cpp
            """;
        Programs.Shell(scratch, Build, Example).Exits(0);

        var report = Programs.Run([scratch["obj_dir/Vtop"]]).Exits(1).Report;

        Assert.That(report.Result, Is.EqualTo("fail"));
        Assert.That(report.Devices[0].Rule("tRAS").Checked, Is.GreaterThan(64));
    }

    private static void CheckExample(string harness)
    {
        var local = Programs.Run([harness]).IsClean();
        var remote = Programs.Run([harness], Programs.Variables(Via.Server)).IsClean();
        var asking = Programs.Run([harness], [.. Programs.Variables(Via.Server), "COSIM_OPTIONS=lookahead=off"]).IsClean();
        var overclocked = Programs.Run([harness, "+clock_ps=9000"]).Exits(1);

        Assert.That(local.Output, Does.StartWith("checked 512, wrong 0\n").And.EqualTo(remote.Output));
        Assert.That(remote.Report.Findings(), Is.EqualTo(local.Report.Findings()));
        Assert.That(remote.Report.RoundTrips, Is.InRange(1, asking.Report.RoundTrips / 4));
        Assert.That(overclocked.Report.Devices[0].Rule("tRP").WorstPs, Is.EqualTo(36_000));
        Assert.That(overclocked.Output, Does.Not.Contain("wrong 0"));
    }
}
