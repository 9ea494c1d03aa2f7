using System.Net;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using static CoSim.Simulator.Tests.Captures.Checker;

namespace CoSim.Simulator.Tests.Manual;

internal sealed class TroubleshootingTests
{
    private const string Divider = "NEXT-MISTAKE";

    /// <summary>Shell commands, in a folder with the first benches. <c>edit</c> changes one and runs it.</summary>
    private static readonly Mistake[] Mistakes =
    [
        new("edit 's/#200_000/#100/'", "inside the power-up pause of"),
        new("edit 's/#200_000 repeat (8)/#200_000 repeat (2)/'", "power-up: a write came after"),
        new("edit 's/^    transfer(9/#9000000 transfer(9/'", "had no refresh for", "was read as unknown: the"),
        new("edit \"s/.dsf(1'b0)/.dsf()/\"", "unknown-input:", "times. Any more"),
        new("edit \"s/5'b11110/5'b11111/\"", "contention:"),
        new("edit \"s/read(9'h012/read(9'h013/\"", "was read as unknown: it was never written"),
        new("edit '/sampled/d'", "read timing was not checked"),
        new("edit 's/.cas_n(cas_n)/.cas_n()/'", "open-pin:"),
        new("echo 00000010 >a.mem; edit 's/endmodule/initial vram.load(\"a.mem\"); &/'", "binary-text:"),
        new("edit 's/endmodule/initial #9 $error; &/'", "the bench failed, though"),
        new(
            "edit 's/$finish;//'; COSIM_OPTIONS=strict=on cosim run edited.v",
            "the run ran out of events", "a strict run fails"),
        new("edit 's/endmodule/initial begin $dumpfile(\"a\\/b\"); $dumpvars; end &/'", "the simulator gave up"),
        new("edit 's/^  km428c258 /KM428C258 /'", "Unknown module type", "could not compile"),
        new("edit 's/GRADE(8)/GRADE(9)/'", "is not a valid grade"),
        new("edit '$a /* never closed'", "iverilog stopped reading"),
        new("sed 's/.rst_n(rst_n)/.rst_n(1)/' line/tb.v >unreset.v; cosim run unreset.v", "never-reset:"),
        new("edit 's/#20 cas_n = 0/cas_n = 0/'", "edge-race:"),
        new("edit 's/^    transfer(9/repeat (40) #31000 refresh; &/'", "refresh-rate:", "tREF not proven"),
        new("edit \"s/{cas_n, dt_oe_n} = 2'b00/cas_n = 0/\"", "read-without-oe:"),
        new(
            "cosim new mt48lc16m16a2 sdram; sed 's/issue(READ/dqm = 3; &/' sdram/tb.v >masked.v; cosim run masked.v",
            "was masked:"),
        new("edit 's/#60 ras_n = 0/#1 ras_n = 0/'", "The chip took the cycle for"),
        new(
            "edit \"s/^      open(row, column);/if (right == 0) {we_n, dq_drive, dq_out} = {2'b01, 8'hA0}; &/; "
                + "s/4; c/1; c/\"",
            "accidental-mask:"),
        new(
            "COSIM_OPTIONS=power_up=skip edit \"s/.dt_oe_n(dt_oe_n)/.dt_oe_n(1'b0)/; s/.sc(sc)/.sc(1'b0)/\"",
            "accidental-transfer:", "DT/OE was never high"),
        new("send 00000000000000", "ignored-frame:"),
        new("send 04012300100065", "never-loaded:"),
        new("COSIM_OPTIONS=powerup=skip cosim run tb.v", "has no option"),
        new("COSIM_OPTIONS=tb.ram:seed=1 cosim run tb.v", "matches no chip"),
        new("PATH=${PATH%%:*} cosim run tb.v", "is not on the PATH"),
        new("iverilog -o sim $(cosim config --iverilog) tb.v && vvp sim", "CoSim's library is not loaded"),
        new("verilator --lint-only $(cosim config --verilator) tb.v", "CoSim's modules need"),
        new("cosim shim km428c258 | sed 's/VERSION = \"/&9/' >newer.v; cosim run tb.v newer.v", "its module is from"),
        new("echo 'module tb; endmodule' >empty.v; cosim run empty.v", "the design holds no", "nothing was checked"),
        new("cp -a \"${PATH%%:*}/../lib\" 'a b' && 'a b/cosim/cosim' config --vvp", "holds spaces"),
        new("cosim run --server $guarded tb.v", "it needs its access token", "cannot use the server"),
        new("COSIM_TOKEN=guess cosim run --server $guarded tb.v", "is not the one that"),
        new(
            "\"$earlier\" serve --listen unix:old --address-file up >log & "
                + "until [ -s up ] || ! kill -0 $!; do sleep 0.1; done"),
        new("cosim run --server unix:old tb.v; kill $!", "asking the server"),
        new("COSIM_TIMEOUT=0.1 cosim status --server $silent", "no answer in"),
        new("cosim serve --listen $silent", "cannot listen on"),
        new("timeout 60 cosim serve --listen 0.0.0.0:${silent#*:}", "other machines can reach"),
        new("cosim check one.vcd --part km428c258", "times are taken as exact", "rules cannot be seen here"),
        new("cosim check one.vcd --part ks7308", "too few pins"),
        new("cosim check two.vcd --part km428c258", "several scopes"),
    ];

    [Test]
    [Category("Slow")]
    public void EveryQuotedMessage_ComesFromItsOwnMistake()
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
            {{string.Join('\n', Mistakes.Select(mistake => $"echo {Divider}; {mistake.Command}"))}}
            """;

        var outputs = Job.Run(
            ["bash", "-c", script], scratch.Folder,
            Repository.CosimOnThePath, $"guarded={guarded.Address}", $"silent={silent.LocalEndpoint}",
            $"earlier={EarlierReleaseTests.Earlier}").Output.Split(Divider)[1..];

        Assert.That(outputs, Has.Length.EqualTo(Mistakes.Length));
        using var all = Assert.EnterMultipleScope();
        foreach (var (mistake, output) in Mistakes.Zip(outputs))
        {
            foreach (var message in mistake.Messages)
            {
                Assert.That(output, Does.Match(Regex.Escape(message).Replace("…", ".+")), mistake.Command);
            }
        }
    }

    [Test]
    public void EveryQuotedMessage_HasAMistake() =>
        Assert.That(Mistakes.SelectMany(mistake => mistake.Messages).Distinct(), Is.EquivalentTo(Quotations()));

    /// <summary>The quotations in the first column of each table of messages.</summary>
    private static IEnumerable<string> Quotations() =>
        from table in new Page("docs/how-to/troubleshooting.md").Text.Split("\n\n")
        where table.StartsWith("| Message ", StringComparison.Ordinal)
        from row in table.Split('\n', StringSplitOptions.RemoveEmptyEntries)
        from quotation in Regex.Matches(row.Split('|')[1], "`([^`]+)`")
        select quotation.Groups[1].Value;

    /// <summary>A command, and the start of each quotation that it must print.</summary>
    private sealed record Mistake(string Command, params string[] Starts)
    {
        public IEnumerable<string> Messages =>
            Starts.Select(start => Quotations().Single(message => message.StartsWith(start, StringComparison.Ordinal)));
    }
}
