using System.Text;

namespace CoSim.Client.Tests;

/// <summary>Plugins in the process of a simulator, a harness or a test.</summary>
[Parallelizable(ParallelScope.Children)]
internal sealed class HostedPluginTests
{
    /// <summary>The plugin's SRAM stores a word straight from the built-in video RAM, and gives it back.</summary>
    private const string Bench = """
        `timescale 1ns / 1ps
        module tb;
          reg ras_n = 1, cas_n = 1, dt_oe_n = 1, oe_n = 1, we_n = 1, blow = 0;
          wire [7:0] dq;
          km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
              .ras_n, .cas_n, .dt_oe_n, .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq, .sc(1'b0), .se_n(1'b1),
              .sdq());
          sram #(.GRADE(55)) ram (.a(15'd7), .dq, .ce_n(1'b0), .oe_n, .we_n);
          fuse fuse (.blow);
          initial begin
            vram.poke(0, 8'h5A);
            #100 ras_n = 0;
            #20 {cas_n, dt_oe_n} = 0;
            #50 we_n = 0;
            #39 if (!$test$plusargs("short")) #1;
            we_n = 1;
            #10 {ras_n, cas_n, dt_oe_n} = 3'b111;
            #30 oe_n = 0;
            #60 $display("copied %h", dq);
            blow = $test$plusargs("blow");
            if ($test$plusargs("endless")) forever #1000 begin $display("going on"); $fflush; repeat (100000) #1; end
            #10 $finish;
          end
        endmodule
        """;

    private const string Harness = """
        #include <cstdio>
        #include <cstdlib>
        #include <cstring>
        #include <fstream>
        #include <sstream>
        #include "sram.hpp"

        int main(int, char** argv) {
          if (argv[1]) {
            cosim::Simulation{}.finish();
            setenv("COSIM_PLUGINS", argv[1], 1);
          }
          std::ostringstream maps;
          cosim::Simulation sim;
          maps << std::ifstream{"/proc/self/maps"}.rdbuf();
          std::printf("hosted %d\n", maps.str().find("libcoreclr") != std::string::npos);
          try {
            cosim::Sram sram{sim, "top.sram", 55};
            sram.poke(7, 0x5a);
            sram.a.set(7);
            sram.we_n.set(1);
            sram.ce_n.set(0);
            sram.oe_n.set(0);
            while (sram.dq.get().unknown) sim.advance_to(sim.next_change());
            std::printf("%x at %ld ps\n", sram.dq.get().value, sim.now().count());
          } catch (const std::exception& failure) {
            std::puts(failure.what());
          }
          return sim.finish();
        }
        """;

    private static readonly string Plugins = $"COSIM_PLUGINS={PluginServer.Dll}";

    [Test]
    public void PluginAndBuiltInPart_ShareABus_WithTheResultsOfAServer([Values("icarus", "verilator")] string sim)
    {
        using var scratch = new Scratch();
        var bench = scratch.Write("tb.v", Bench);
        Outcome Run(string[] flags, params string[] plusArgs)
        {
            string[] command = ["run", "--sim", sim, "--plugin", PluginServer.Dll, "--report", scratch["r.json"], bench];
            var run = Job.Run(
                [Repository.Cosim, .. command, .. flags, "--", .. plusArgs], null, $"COSIM_TOKEN={PluginServer.Token}");
            return run with { Report = Report.Read(scratch["r.json"]) };
        }

        var (here, there) = (Run([], "+short"), Run(["--server", PluginServer.Shared.Address], "+short"));

        Assert.That(Run([]).IsClean().Output, Does.Contain("copied 5a"));
        Assert.That(here.Ends(1, "fail", "finished").Violations, Is.EqualTo(new[] { "tWP" }));
        Assert.That((here.Report.RoundTrips, there.Report.RoundTrips > 0), Is.EqualTo((0, true)));
        Assert.That((here.Output, here.Report.Findings()), Is.EqualTo((there.Output, there.Report.Findings())));
        Assert.That(Run([], "+blow").Ends(2, "incomplete", "error").Errors, Does.Match(
            @"^cosim: a model failed at 310 ns: InvalidOperationException at Plugin\.cs:\d+: the fuse blew\n$"));
    }

    [Test]
    public void PluginsPart_IsAnEntityInGhdl()
    {
        using var scratch = new Scratch();
        var bench = scratch.Write("tb.vhd", """
            library ieee, cosim;
            use ieee.std_logic_1164.all;
            entity tb is end;
            architecture a of tb is
              signal dq : std_logic_vector(7 downto 0);
              signal oe_n : std_logic := '1';
            begin
              ram : entity cosim.sram generic map ("55")
                port map (a => 15d"7", dq => dq, ce_n => '0', oe_n => oe_n, we_n => '1');
              process begin
                cosim.tasks.poke("tb.ram", 7, x"5A");
                wait for 100 ns; oe_n <= '0';
                wait for 55 ns; report "read " & to_hstring(dq);
                wait;
              end process;
            end;
            """);

        var run = Job.Run([Repository.Cosim, "run", "--plugin", PluginServer.Dll, bench]).Exits(0);

        Assert.That(run.Output, Does.Contain("read 5A"));
    }

    [Test]
    [Category("Slow")]
    public void Output_CanAnswerAChangeOfAnInoutPin()
    {
        using var scratch = new Scratch();
        var bench = scratch.Write("tb.v", """
            `timescale 1ns / 1ps
            module tb;
              reg level = 0;
              wire line = level;
              wire ready;
              responder chip (.line, .ready);
              always @(ready) if (ready === 1) $display("ready at %0d", $time);
              initial begin #100 level = 1; #500 $finish; end
            endmodule
            """);

        var run = Job.Run([Repository.Cosim, "run", "--plugin", PluginServer.Dll, bench]).Exits(0);

        Assert.That(run.Output, Does.Contain("ready at 130"));
    }

    [Test]
    [Category("Slow")]
    public void Harness_SeesALaterSetenv_WithAPluginOrAServer([Values] bool hasServer)
    {
        using var scratch = new Scratch();
        scratch.Write("harness.cpp", """
            #include <cosim/km428c258.hpp>
            #include <cstdlib>
            int main() {
              for (auto report : {"one.json", "two.json"}) {
                setenv("COSIM_REPORT", report, 1);
                cosim::Simulation sim;
                cosim::Km428c258 chip{sim, "top.vram", 6};
                sim.finish();
              }
            }
            """);
        const string Script = """g++ -std=c++17 $("$0" config --cflags) harness.cpp $("$0" config --libs) && ./a.out""";
        string[] variables =
            hasServer ? [$"COSIM_SERVER={PluginServer.Shared.Address}", $"COSIM_TOKEN={PluginServer.Token}"] : [Plugins];

        Job.Run(["bash", "-c", Script, Repository.Cosim], scratch.Folder, variables).Exits(0);

        Assert.That(scratch["two.json"], Does.Exist);
    }

    [TestCase(Signal.Interrupt)]
    [TestCase(Signal.Terminate)]
    public void Signal_EndsTheRunWithItsReport_AndLeavesNoFile(Signal signal)
    {
        using var scratch = new Scratch();
        var temporary = Directory.CreateDirectory(scratch["tmp"]).FullName;
        using var vvp = new Job(
            [.. BareVvp(scratch), "+endless"], scratch.Folder, Plugins, "COSIM_REPORT=r.json", $"TMPDIR={temporary}");
        vvp.WaitFor("going on");

        vvp.Send(signal);

        (vvp.Wait() with { Report = Report.Read(scratch["r.json"]) }).Ends(130, "incomplete", "interrupted");
        Assert.That(Directory.GetFileSystemEntries(temporary), Is.Empty);
    }

    [Test]
    public void OutputThatNothingReads_EndsTheSimulator()
    {
        using var scratch = new Scratch();
        const string Script = "timeout 400 env --default-signal=PIPE \"$@\" +endless | head -1; exit ${PIPESTATUS[0]}";

        Job.Run(["bash", "-c", Script, "bash", .. BareVvp(scratch)], scratch.Folder, Plugins).Exits(141);
    }

    [Test]
    public void BareVvp_NamesWhatIsMissing()
    {
        using var scratch = new Scratch();
        var vvp = BareVvp(scratch);
        Job.Run(["cp", "libcosim.so", "cosim.vpi", scratch.Folder], Repository.File("build/lib/cosim")).Exits(0);

        Assert.That(Job.Run(vvp, scratch.Folder, $"{Plugins}::{PluginServer.Dll}").Exits(0).Output, Does.Contain("5a"));
        Job.Run(vvp, scratch.Folder).IsRefused("unknown part 'fuse'", "COSIM_PLUGINS");
        Job.Run(vvp, scratch.Folder, "COSIM_PLUGINS=absent.dll").IsRefused("'absent.dll'", "no such file");
        Job.Run(vvp, scratch.Folder, "COSIM_PLUGINS=tb.v").IsRefused("'tb.v'", "no .NET assembly");
        Job.Run(["vvp", "-M", ".", "-m", "cosim", "sim"], scratch.Folder, Plugins)
            .IsRefused("needs the .NET runtime", scratch["libhostfxr.so"]);
    }

    [Test]
    public void Harness_HostsDotnetOnlyForAPlugin()
    {
        using var scratch = new Scratch();
        scratch.Write("harness.cpp", Harness);
        const string Script = """
            "$0" shim sram --cpp >sram.hpp && g++ -std=c++17 $("$0" config --cflags) harness.cpp $("$0" config --libs)
            """;
        Job.Run(["bash", "-c", Script, Repository.Cosim], scratch.Folder, Plugins).Exits(0);
        string[] server = [$"COSIM_SERVER={PluginServer.Shared.Address}", $"COSIM_TOKEN={PluginServer.Token}"];

        Assert.That(Job.Run([scratch["a.out"]], null, Plugins).Exits(0).Output, Does.StartWith("hosted 1\n5a at 55000 ps"));
        Assert.That(
            Job.Run([scratch["a.out"]], null, [Plugins, .. server]).Exits(0).Output, Does.StartWith("hosted 0\n5a at 55"));
        Assert.That(Job.Run([scratch["a.out"]]).Exits(2).Output, Does.StartWith("hosted 0\ncosim: unknown part 'sram'"));
        Assert.That(
            Job.Run([scratch["a.out"], PluginServer.Dll]).Exits(2).Output,
            Does.Contain("hosted 0\ncosim: COSIM_PLUGINS must be set before the process opens its first simulation."));
    }

    [Test]
    public void ChangedPlugin_IsNoticedByTheNextRun()
    {
        using var scratch = new Scratch();
        var plugin = Plugin.CopyTo(scratch);
        string[] run = [Repository.Cosim, "run", "--plugin", plugin, scratch.Write("tb.v", Bench), "--", "+blow"];
        void Rewrite(string text, string next)
        {
            var image = File.ReadAllBytes(plugin);
            byte[] entry = [(byte)((2 * text.Length) + 1), .. Encoding.Unicode.GetBytes(text)];
            Encoding.Unicode.GetBytes(next).CopyTo(image, image.AsSpan().IndexOf(entry) + 1);
            File.WriteAllBytes(plugin, image);
        }

        Job.Run(run).IsRefused("the fuse blew");
        Rewrite("the fuse blew", "the wire went");
        Job.Run(run).IsRefused("the wire went");
        Rewrite("blow", "glow");
        Assert.That(Job.Run(run).Exits(2).Errors, Does.Match("port .*blow.* is not a port of fuse"));
    }

    [TestCase("tWP", "tWX")]
    [TestCase("the fuse blew", "the wire went")]
    public void ServerWithAnotherBuildOfThePlugin_IsRefused(string text, string other)
    {
        using var scratch = new Scratch();
        var plugin = Plugin.CopyTo(scratch);
        var image = File.ReadAllBytes(plugin);
        byte[] entry = [(byte)((2 * text.Length) + 1), .. Encoding.Unicode.GetBytes(text)];
        Encoding.Unicode.GetBytes(other).CopyTo(image, image.AsSpan().IndexOf(entry) + 1);
        File.WriteAllBytes(plugin, image);
        string[] run = ["run", "--plugin", plugin, "--server", PluginServer.Shared.Address, scratch.Write("tb.v", Bench)];

        Job.Run([Repository.Cosim, .. run], null, $"COSIM_TOKEN={PluginServer.Token}")
            .IsRefused("has other code, pins, rules or figures");

        const string OwnFlow = "iverilog -g2012 $(cosim config --iverilog) tb.v; vvp $(cosim config --vvp) a.out";
        Job.Run(
            ["bash", "-ec", OwnFlow], scratch.Folder, Repository.CosimOnThePath, $"COSIM_TOKEN={PluginServer.Token}",
            $"COSIM_PLUGINS={plugin}", $"COSIM_SERVER={PluginServer.Shared.Address}")
            .IsRefused("is from another build of the plugin");

        static Chip Open(string dll) =>
            new("bytes", new() { Server = PluginServer.Shared.Address, Token = PluginServer.Token, Plugins = [dll] });
        Assert.That(() => Open(plugin), Throws.TypeOf<ChipException>().With.Message.Contains("is from another build"));
        Assert.That(() => Open(scratch["none.dll"]), Throws.TypeOf<ChipException>().With.Message.Contains("cannot read"));
        Open(PluginServer.Dll).Dispose();
    }

    [Test]
    public void PathWithAColon_IsRefused()
    {
        using var scratch = new Scratch();
        File.Move(Plugin.CopyTo(scratch), scratch["a:b.dll"]);

        Job.Run([Repository.Cosim, "run", "--plugin", "a:b.dll", scratch.Write("tb.v", Bench)], scratch.Folder)
            .IsRefused("'a:b.dll'", "colon");
    }

    [Test]
    public void Commands_DescribeAPluginsPartAsItsServerDoes([Values("parts", "shim")] string command)
    {
        var theirs = PluginServer.Shared.Ask(command, "sram").Exits(0).Output;

        Assert.That(Job.Run([Repository.Cosim, command, "sram", "--plugin", PluginServer.Dll]).Output, Is.EqualTo(theirs));
        Assert.That(Job.Run([Repository.Cosim, command, "sram"], null, Plugins).Output, Is.EqualTo(theirs));
    }

    [Test]
    public void Chip_FindsAPartInAPlugin()
    {
        using var chip = new Chip("fuse", new() { Plugins = [PluginServer.Dll] });

        Assert.That(chip.Peek(0).Value, Is.EqualTo(9));
        Assert.That(
            () => new Chip("fuse", new() { Plugins = ["absent.dll"] }),
            Throws.TypeOf<ChipException>().With.Message.Contains("cannot load the plugin 'absent.dll'"));
    }

    /// <summary>The part is named like a DRAM of CoSim's, and its pin, options and rule like later words.</summary>
    [Test]
    public void PluginsNames_WinOverLaterOnes([Values] Where where)
    {
        using var scratch = new Scratch();
        var variable = $"{Plugin.FlawVariable}=later names";
        using var server = where == Where.Server ? new Server(["--plugin", PluginServer.Dll], variable) : null;
        var bench = scratch.Write("tb.v", """
            module tb;
              msm5118160 #(.OPTIONS("limit=high strict=very")) chip (.sampled(1'b0));
              initial #1 $finish;
            endmodule
            """);

        var run = Job.Run([Repository.Cosim, "run", bench], null, Plugins, variable, $"COSIM_SERVER={server?.Address}");

        Assert.That(run.Exits(1).Output, Does.Contain("edge-race: high and very").And.Not.Contain("took the place"));
        Assert.That(run.Output, Does.Contain("from CoSim.Client.Tests.dll, not the built-in part"));
    }

    /// <summary>Compiles the bench as a user's own Makefile would, and gives the command that runs it.</summary>
    private static string[] BareVvp(Scratch scratch)
    {
        scratch.Write("tb.v", Bench);
        const string Script = """iverilog -g2012 -o sim $("$0" config --iverilog) tb.v && "$0" config --vvp""";
        var flags = Job.Run(["bash", "-c", Script, Repository.Cosim], scratch.Folder, Plugins).Exits(0).Output;
        return ["vvp", .. flags.Trim().Split(' '), "sim"];
    }
}
