using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using static CoSim.Simulator.Tests.Captures.Checker;

namespace CoSim.Simulator.Tests.Manual;

internal sealed class TroubleshootingTests
{
    /// <summary>Shell commands, in a folder with the first benches. <c>edit</c> changes one and runs it.</summary>
    private static readonly string[] Mistakes =
    [
        "edit 's/#200_000/#100/'",
        "edit 's/#200_000 repeat (8)/#200_000 repeat (2)/'",
        "edit 's/^    transfer(9/#9000000 transfer(9/'",
        "edit \"s/.dsf(1'b0)/.dsf()/\"",
        "edit \"s/5'b11110/5'b11111/\"",
        "edit \"s/read(9'h012/read(9'h013/\"",
        "edit 's/.cas_n(cas_n)/.cas_n()/'",
        "edit 's/endmodule/initial #9 $error; &/'",
        "edit 's/$finish;//'; COSIM_OPTIONS=strict=on cosim run edited.v",
        "edit 's/endmodule/initial begin $dumpfile(\"a\\/b\"); $dumpvars; end &/'",
        "edit 's/^  km428c258 /KM428C258 /'",
        "edit 's/GRADE(8)/GRADE(9)/'",
        "sed 's/.rst_n(rst_n)/.rst_n(1)/' line/tb.v >unreset.v; cosim run unreset.v",
        "COSIM_OPTIONS=powerup=skip cosim run tb.v",
        "COSIM_OPTIONS=tb.ram:seed=1 cosim run tb.v",
        "PATH=${PATH%%:*} cosim run tb.v",
        "iverilog -o sim $(cosim config --iverilog) tb.v && vvp sim",
        "verilator --lint-only $(cosim config --verilator) tb.v",
        "cosim shim km428c258 | sed 's/VERSION = \"/&9/' >newer.v; cosim run tb.v newer.v",
        "echo 'module tb; endmodule' >empty.v; cosim run empty.v",
        "cp -a \"${PATH%%:*}/../lib\" 'a b' && 'a b/cosim/cosim' config --vvp",
        "cosim run --server $guarded tb.v",
        "COSIM_TIMEOUT=0.1 cosim status --server $silent",
        "cosim serve --listen $silent",
        "timeout 60 cosim serve --listen 0.0.0.0:${silent#*:}",
        "cosim check one.vcd --part km428c258",
        "cosim check one.vcd --part ks7308",
        "cosim check two.vcd --part km428c258",
    ];

    [Test]
    [Category("Slow")]
    public void EveryQuotedMessage_ComesFromARealMistake()
    {
        using var scratch = new Scratch();
        using var guarded = new Server("127.0.0.1:0", "COSIM_TOKEN=secret");
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var strobes = Wire("r", "ras_n") + Wire("c", "cas_n");
        scratch.Write("one.vcd", ShortPrecharge(Scope("a", strobes)));
        scratch.Write("two.vcd", ShortPrecharge(Scope("a", strobes) + Scope("b", Wire("c", "ras_n") + Wire("r", "cas_n"))));
        var script = $$"""
            exec 2>&1
            cosim new km428c258 && cosim new ks7308 line
            edit() { sed "$1" tb.v >edited.v; cosim run edited.v; }
            {{string.Join('\n', Mistakes)}}
            """;

        var output = Job.Run(
            ["bash", "-c", script], scratch.Folder,
            Repository.CosimOnThePath, $"guarded={guarded.Address}", $"silent={silent.LocalEndpoint}").Output;

        Assert.That(Messages(), Is.Not.Empty);
        Assert.That(
            Messages().Where(message => !Regex.IsMatch(output, Regex.Escape(message).Replace("…", ".+"))), Is.Empty, output);
    }

    /// <summary>The quotations in the first column of each table of messages.</summary>
    private static IEnumerable<string> Messages() =>
        from table in new Page("docs/troubleshooting.md").Text.Split("\n\n")
        where table.StartsWith("| Message ", StringComparison.Ordinal)
        from row in table.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        from quotation in Regex.Matches(row.Split('|')[1], "`([^`]+)`")
        select quotation.Groups[1].Value;
}
