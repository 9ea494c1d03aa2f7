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
        "edit '$a /* never closed'",
        "sed 's/.rst_n(rst_n)/.rst_n(1)/' line/tb.v >unreset.v; cosim run unreset.v",
        "edit 's/#20 cas_n = 0/cas_n = 0/'",
        "edit 's/^    transfer(9/repeat (40) #31000 refresh; &/'",
        "edit \"s/{cas_n, dt_oe_n} = 2'b00/cas_n = 0/\"",
        "edit \"s/^      open(row, column);/if (right == 0) {we_n, dq_drive, dq_out} = {2'b01, 8'hA0}; &/; s/4; c/1; c/\"",
        "COSIM_OPTIONS=power_up=skip edit \"s/.dt_oe_n(dt_oe_n)/.dt_oe_n(1'b0)/; s/.sc(sc)/.sc(1'b0)/\"",
        "send 00000000000000",
        "send 04012300100065",
        "COSIM_OPTIONS=powerup=skip cosim run tb.v",
        "COSIM_OPTIONS=tb.ram:seed=1 cosim run tb.v",
        "PATH=${PATH%%:*} cosim run tb.v",
        "iverilog -o sim $(cosim config --iverilog) tb.v && vvp sim",
        "verilator --lint-only $(cosim config --verilator) tb.v",
        "cosim shim km428c258 | sed 's/VERSION = \"/&9/' >newer.v; cosim run tb.v newer.v",
        "echo 'module tb; endmodule' >empty.v; cosim run empty.v",
        "cp -a \"${PATH%%:*}/../lib\" 'a b' && 'a b/cosim/cosim' config --vvp",
        "cosim run --server $guarded tb.v",
        "COSIM_TOKEN=guess cosim run --server $guarded tb.v",
        "\"$earlier\" serve --listen unix:old --address-file up >log & until [ -s up ] || ! kill -0 $!; do sleep 0.1; done",
        "cosim run --server unix:old tb.v; kill $!",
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
        scratch.Write("frame.v", """
            module tb;
              reg scs_n = 1, sck = 1;
              reg [56:0] bits = `FRAME;
              ks7308 #(.OPTIONS("power_up=skip")) fcm (.scs_n(scs_n), .sck(sck), .si(bits[56]), .vd(1'b0), .test(2'b00));
              initial begin
                #1000 scs_n = 0;
                repeat (56) begin #1000 {sck, bits} = {1'b0, bits << 1}; #1000 sck = 1; end
                #1000 $finish;
              end
            endmodule
            """);
        var script = $$"""
            exec 2>&1
            cosim new km428c258 && cosim new ks7308 line
            edit() { sed "$1" tb.v >edited.v; cosim run edited.v; }
            send() { cosim run -D "FRAME=56'h$1" frame.v; }
            {{string.Join('\n', Mistakes)}}
            """;

        var output = Job.Run(
            ["bash", "-c", script], scratch.Folder,
            Repository.CosimOnThePath, $"guarded={guarded.Address}", $"silent={silent.LocalEndpoint}",
            $"earlier={EarlierReleaseTests.Earlier}").Output;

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
