namespace CoSim.Client.Tests;

internal sealed class CppClassTests
{
    private const string Harness = """
        #include <cstdio>
        #include "awkward.hpp"
        #include "sram.hpp"
        using namespace std::chrono_literals;

        int main() {
          cosim::Simulation sim;
          cosim::Sram sram{sim, "top.sram", 55};
          cosim::Awkward awkward{sim, "top.awkward"};
          awkward.findings_.set(1);
          sram.poke(7, 0x5a);
          for (cosim::Input* pin : {&sram.ce_n, &sram.oe_n, &sram.we_n}) pin->set(1);
          sim.advance_to(100ns);
          sram.a.set(7);
          sram.ce_n.set(0);
          sram.oe_n.set(0);
          while (sram.dq.get().unknown) sim.advance_to(sim.next_change());
          std::printf("%x at %ld ps\n", sram.dq.get().value, sim.now().count());
          return sim.finish();
        }
        """;

    [Test]
    public void ServersParts_GetClassesThatAHarnessCanDrive()
    {
        using var scratch = new Scratch();
        var server = PluginServer.Shared;
        scratch.Write("harness.cpp", Harness);
        foreach (var part in new[] { "sram", "awkward" })
        {
            scratch.Write($"{part}.hpp", server.Ask("shim", part, "--cpp").Exits(0).Output);
        }

        const string Script = """
            g++ -std=c++17 -Wall -Wextra -Werror $("$0" config --cflags) harness.cpp $("$0" config --libs) && ./a.out
            """;
        var run = Job.Run(
            ["bash", "-c", Script, Repository.Cosim],
            scratch.Folder, $"COSIM_SERVER={server.Address}", $"COSIM_TOKEN={PluginServer.Token}");

        Assert.That(run.Exits(0).Output, Does.StartWith("5a at 155000 ps\n"));
    }
}
