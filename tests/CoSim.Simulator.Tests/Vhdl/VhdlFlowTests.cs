using System.Text.RegularExpressions;

namespace CoSim.Simulator.Tests.Vhdl;

/// <summary>What a VHDL user types.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
internal sealed class VhdlFlowTests : IDisposable
{
    private const string Slow = "Slow";

    /// <summary>VHDL-93 only, since <c>default</c> became a reserved word. It takes the part as a component.</summary>
    private const string OldBench = """
        library ieee;
        use ieee.std_logic_1164.all;
        use ieee.std_logic_unsigned.all;
        entity Top is end;  -- entity decoy is — in UTF-8
        architecture a of top is
          component tms417400 is
            generic (OPTIONS : string);
            port (ras_n, cas_n : in std_logic; a : in std_logic_vector(10 downto 0));
          end component;
          signal default : std_logic_vector(10 downto 0) := (others => '0');
          signal ras_n : std_logic := '1';
        begin
          ram : tms417400 generic map ("power_up=skip") port map (ras_n, '1', default);
          default <= "00000000000" + 1 after 10 ns;
          ras_n <= '1', '0' after 100 ns, '1' after 200 ns;
        end;
        """;

    private readonly Workplace place = new();

    public void Dispose() => place.Dispose();

    [TestCase("hm538123")]
    [TestCase("ks7308")]
    [TestCase("w9825g6kh")]
    public void NewBench_Passes_AndItsSuggestionBreaksARule(string part)
    {
        var run = place.Run($"cosim new {part} b --vhdl && make -s -C b").Exits(0);
        var change = Regex.Match(place.Read("b/tb.vhd"), @"Make this (\d+) to see a violation.\n(.*:= )\d+;");
        place.Files.Write("b/tb.vhd", place.Read("b/tb.vhd").Replace(change.Value, change.Result("\n${2}$1;")));

        Assert.That(run.Output, Does.Contain("8 of 8 words are right.").And.Not.Contain("read timing was not checked"));
        Assert.That(place.Run("cosim run --report r.json b/tb.vhd").Exits(1).Violations, Is.Not.Empty);
    }

    [Test]
    [Category(Slow)]
    public void NewBenchOfEveryPart_IsAlsoVhdl93([ValueSource(typeof(PartModule), nameof(PartModule.Names))] string part) =>
        place.Run($"cosim new {part} b --vhdl && cosim run --strict --sim-arg=--std=93 --report r.json b/tb.vhd").IsClean();

    [Test]
    public void PartFile_GetsAnEntity_EvenWithAReservedName()
    {
        place.Files.Write("p.toml", "name = \"register\"\nbase = \"tms417400\"\nrows = 4096\n");

        var run = place.Run("cosim new register b --vhdl --parts p.toml && make -s -C b").Exits(0);

        Assert.That(run.Output, Does.Contain("8 of 8 words are right.").And.Contain("(REGISTER-70): clean"));
    }

    [Test]
    public void Vhdl93WithAComponent_GetsThePart_UnlessTheUserHasItsName()
    {
        place.Files.Write("top.vhd", OldBench);
        place.Files.Write("own.vhdl", """
            library ieee;
            use ieee.std_logic_1164.all;
            entity TMS417400 is
              generic (OPTIONS : string);
              port (ras_n, cas_n : in std_logic; a : in std_logic_vector(10 downto 0));
            end;
            architecture a of tms417400 is begin end;
            """);

        var cosims = place.Run("cosim run --report r.json top.vhd").Exits(0);
        var own = place.Run("cosim run --report r.json top.vhd own.vhdl").Exits(0);

        Assert.That(cosims.Report.Devices.Single().Rule("tRAS").WorstPs, Is.EqualTo(100_000));
        Assert.That(own.Report.Devices, Is.Empty);
        Assert.That(own.Output, Does.Contain("your own entity tms417400, in own.vhdl, took the place of CoSim's part"));
    }

    [Test]
    public void ComponentThatNothingFills_FailsAStrictRun()
    {
        place.Files.Write("top.vhd", OldBench.Replace("begin", "component checker end component; begin spy : checker;"));

        var run = place.Run("cosim run --strict top.vhd").Exits(1);

        Assert.That(run.Output, Does.Match("warning simulator-error: .*\"checker\" is not bound"));
    }

    [Test]
    [Category("Slow")]
    public void UnitThatTwoFilesDefine_FailsAStrictRun()
    {
        place.Files.Write("top.vhd", OldBench);
        place.Files.Write("left_over.vhd", OldBench);

        var run = place.Run("cosim run --strict top.vhd left_over.vhd").Exits(1);

        Assert.That(run.Output, Does.Match("simulator-error: .*also defined in file").And.Not.Contain("architectures"));
    }

    [Test]
    [Category("Slow")]
    public void BodyThatTwoFilesDefine_FailsAStrictRun()
    {
        place.Files.Write("top.vhd", $"package p is end; package body p is end; {OldBench}");
        place.Files.Write("left_over.vhd", "package body P is end;");

        var run = place.Run("cosim run --strict top.vhd left_over.vhd").Exits(1);

        Assert.That(run.Output, Does.Contain("the body of p is defined in top.vhd and again in left_over.vhd"));
    }

    [TestCase("lib", "--sim-arg=-Plib")]
    [TestCase("lib/own/v08", "--sim-arg=-P=lib")]
    [TestCase(".", "")]
    [Category("Slow")]
    public void ComponentThatAUsersLibraryNoLongerFills_FailsAStrictRun(string folder, string flags)
    {
        place.Run("cosim new tms417400 b --vhdl; sed -i s/tb.dram/top.bench.dram/ b/tb.vhd").Exits(0);
        place.Files.Write("top.vhd", """
            library own;
            use own.all;
            entity top is end;
            architecture a of top is
              component checker end component;
            begin
              bench : entity work.tb;
              spy : checker;
            end;
            """);
        Outcome RunWith(string name) => place.Run($"""
            echo 'entity {name} is end; architecture a of {name} is begin end;' >{name}.vhd
            mkdir -p {folder}; rm -f {folder}/own-*.cf; ghdl -a --std=08 --work=own --workdir={folder} $PWD/{name}.vhd
            cosim run --strict {flags} top.vhd b/tb.vhd
            """);

        RunWith("checker").Exits(0);

        Assert.That(RunWith("renamed").Exits(1).Output, Does.Contain("is not bound"));
    }

    [TestCase("--sim ghdl tb.v check.vhd", "'tb.v' is Verilog")]
    [TestCase("--sim verilator check.vhd", "'check.vhd' is VHDL, which Verilator cannot read. Use --sim ghdl.")]
    [TestCase("--sim icarus check.vhd", "Icarus cannot fail a run for one. Use --sim ghdl.")]
    [TestCase("tb.v check.vhd", "only if 'tb.v' is VHDL too")]
    [TestCase("check.vhd other.vhd", "the top could be any of check, other. Name one with --top.")]
    public void SourcesThatASimulatorWouldMisread_AreRefused(string arguments, string words)
    {
        place.Files.Write("check.vhd", "entity check is end; architecture a of check is begin assert false; end;");
        place.Files.Write("other.vhd", "entity other is end; architecture a of other is begin end;");

        place.Run($"cosim run {arguments}").IsRefused(words);
    }

    [Test]
    public void SimpleVhdlBesideVerilog_StillRunsInIcarus()
    {
        place.Files.Write("inverter.vhd", """
            library ieee;
            use ieee.std_logic_1164.all;
            entity inverter is port (a : in std_logic; y : out std_logic); end;  -- No assert here.
            architecture rtl of inverter is begin y <= not a; end;
            """);
        var bench = Workplace.Bench.Replace("reg ras_n = 1;", "reg ras_n = 1; wire y; inverter gate (ras_n, y);");
        place.Files.Write("tb.v", bench.Replace("/* more */", "#1 $display(\"y=%b\", y);"));

        Assert.That(place.Run("cosim run --report r.json tb.v inverter.vhd").IsClean().Output, Does.Contain("y=0"));
    }

    [Test]
    public void CompileError_IsGhdlsOwn_AndLeavesNoVerdict()
    {
        place.Files.Write("bad.vhd", "entity bad is end; architecture a of bad is begin missing <= 1; end;");

        var run = place.Run("cosim run --report r.json bad.vhd").Exits(2);

        Assert.That(run.Errors, Does.Match("bad.vhd:1:.*missing").And.EndWith("ghdl could not compile the design.\n"));
        Assert.That(run.Report.Result, Is.EqualTo("incomplete"));
    }

    [TestCase("w.vcd", "cat")]
    [TestCase("déjà vu.fst", "fst2vcd", Category = Slow)]
    public void Waves_HoldTheMarkers(string file, string reader)
    {
        place.Files.Write("top.vhd", OldBench.Replace("200 ns", "110 ns, '0' after 300 ns, '1' after 400 ns"));

        var waves = place.Run($"! cosim run --waves '{file}' top.vhd >log; {reader} '{file}'").Exits(0).Output;

        var code = Regex.Match(waves, @"\$var \w+ 1 (\S+) violation ").Groups[1].Value;
        Assert.That(waves, Does.Contain($"\n1{code}\n"));
    }

    [TestCase("std.env.finish", "wait", "fail .*ended without std.env.finish")]
    [TestCase("std.env.finish", "loop wait for 1 us; end loop", "fail .*ended without std.env.finish")]
    [TestCase("wait", "wait", "pass")]
    [TestCase("wait", "loop wait for 1 us; end loop", "pass")]
    [Category(Slow)]
    public void VariedBenchThatStalls_FailsOnlyIfItCanEndItself(string ending, string stall, string stalled)
    {
        place.Run("cosim new tms417400 b --vhdl").Exits(0);
        var bench = place.Read("b/tb.vhd").Replace("entity tb is", "entity tb is generic (STALL : natural := 0);");
        var end = $"process begin wait for 1 ms; if STALL = 0 then {ending}; else {stall}; end if; wait; end process;\n";
        place.Files.Write("b/tb.vhd", bench.Insert(bench.LastIndexOf("end ", StringComparison.Ordinal), end));

        var output = place.Run("cosim run --strict --vary STALL=0,1 b/tb.vhd -- --stop-time=2ms").Exits(0).Output;

        Assert.That(output, Does.Match(@"0 +\| pass").And.Match($@"1 +\| {stalled}"));
    }

    [Test]
    [Category(Slow)]
    public void Sweep_TriesEachGrade_AndTheOtherMakersPart()
    {
        var output = place.Run("cosim new msm5118160 b --vhdl && cosim run --sweep --alternatives b/tb.vhd").Exits(0).Output;

        Assert.That(output, Does.Match(@"msm5118160 +\| 50 +\| pass").And.Match(@"gm71c18160 for .*\| 7 +\| pass"));
    }

    [Test]
    [Category(Slow)]
    public void Vary_SetsAGeneric()
    {
        var list = Repository.File("hdl/examples/vhdl_controller/bench.f");

        var output = place.Run($"cosim run -f '{list}' --vary T_RCD_NS=10,20").Exits(0).Output;

        Assert.That(output, Does.Match(@"\| 10 .*tRCD").And.Match(@"\| 20 .*pass"));
        place.Run($"cosim run -f '{list}' --vary WORDS=1,2").IsRefused("no generic WORDS");
        Assert.That(
            place.Run($"cosim run -f '{list}' --vary T_RCD_NS=10,20 -- -gt_rcd_ns=20").Exits(2).Errors,
            Does.Contain("--vary sets too"));
        place.Run($"cosim run -f '{list}' -D T_RCD_NS=10 -- -gT_RCD_NS=20").IsRefused("--vary sets too");
        Assert.That(
            place.Run($"COSIM_OPTIONS='limit=tRCD:{{NS}}' cosim run -f '{list}' --vary NS=20,21").Exits(0).Output,
            Does.Match(@"\| 20 .*pass").And.Match(@"\| 21 .*tRCD"));
    }

    [TestCase("93")]
    [TestCase("08")]
    public void OwnMakefile_NeedsOneArgument_AndSeesAnAssertion(string standard)
    {
        var run = place.Run($"""
            cosim new tms417400 b --vhdl
            sed 's/correct = 8/correct = 9/; s/severity failure/severity error/' b/tb.vhd >tb.vhd
            flags="--std={standard} $(cosim config --ghdl)"
            ghdl -a $flags tb.vhd && ghdl -e $flags tb && COSIM_REPORT=r.json ghdl -r $flags tb
            """);

        Assert.That(run.Ends(1, "fail", "bench_failed").Output, Does.Contain("8 of 8 words are right."));
    }

    [Test]
    public void EntityOfALaterRelease_SaysWhatToDo() => place.Run("""
        cosim shim tms417400 --vhdl | sed 's/\(cosim_version : string := \)"[^"]*"/\1"99.0.0"/' >later.vhd
        cosim run later.vhd
        """).IsRefused("from CoSim 99.0.0", "cosim config");

    [Test]
    public void BridgeThatCannotBeLoaded_SaysWhatToDo([Values("ghdl.so", "libcosim.so")] string file)
    {
        place.Files.Write("top.vhd", OldBench);
        place.Run($"cp -r '{Repository.File("build/lib/cosim")}' copy && rm copy/{file}").Exits(0);

        place.Run("copy/cosim run top.vhd").IsRefused($"{file} is missing", "Install CoSim again");
        place.Run("copy/cosim config --ghdl").IsRefused($"{file} is missing", "Install CoSim again");
    }

    [Test]
    public void Glue_NeedsOnlyTheBridgeAndLibc()
    {
        var needs = place.Run($"readelf -d '{Repository.File("build/lib/cosim/ghdl.so")}'").Exits(0).Output;

        Assert.That(
            Regex.Matches(needs, @"NEEDED.*\[(.*)\]").Select(match => match.Groups[1].Value),
            Is.EquivalentTo(["libcosim.so", "libc.so.6"]));
    }

    [Test]
    [Category(Slow)]
    public void ManyFirstRunsAtOnce_WorkFromACopyWithSpacesAndAccents()
    {
        var run = place.Run($$"""
            mkdir 'déjà vu' && cd 'déjà vu' && cp -r '{{Repository.File("build/lib/cosim")}}' . && cosim new ks7308 --vhdl
            mv tb.vhd 'a bénch.vhd'
            for i in 1 2 3 4; do XDG_CACHE_HOME=$OLDPWD/cache cosim/cosim run "$PWD/a bénch.vhd" >$i.log & done
            wait; cat ?.log
            find /tmp/cosim-*/ -maxdepth 1 -lname "$PWD/cosim" -delete 2>&- || true
            """);

        Assert.That(Regex.Count(run.Exits(0).Output, @"\(KS7308\): clean"), Is.EqualTo(4), run.Errors);
    }
}
