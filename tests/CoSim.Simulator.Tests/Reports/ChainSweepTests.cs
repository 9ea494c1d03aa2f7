namespace CoSim.Simulator.Tests;

/// <summary>A video RAM feeds a line memory, whose clock rises 28 ns after SC and needs a set-up of 10 ns.</summary>
[Category("Slow")]
internal sealed class ChainSweepTests
{
    private const string Chain = """
        `timescale 1ns/1ps
        module tb;
          reg ras_n = 1, cas_n = 1, oe_n = 1, sc = 0, wck = 0, wen = 1, hd = 0, rst_n = 0;
          wire [7:0] sdq;
          km428c258 #(.GRADE(6), .OPTIONS("power_up=skip init=random")) vram (.ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(oe_n),
              .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(), .sc(sc), .se_n(1'b0), .sdq(sdq));
          ks7308 fcm (.wck(wck), .rck(wck), .wen(wen), .hd(hd), .vd(1'b0), .rst_n(rst_n), .di({2'b0, sdq}), .dout(), .hoe(),
              .scs_n(1'b1), .sck(1'b1), .si(1'b0), .so(), .test(2'b00), .topc(1'b0), .ntto(), .acto());
          initial begin
            #100 {rst_n, oe_n} = 2'b10;
            #50 ras_n = 0; #50 cas_n = 0; #100 oe_n = 1; #50 {ras_n, cas_n} = 2'b11;
            #100 {hd, wen} = 2'b10;
            repeat (8) begin sc = 1; #28 wck = 1; #7 sc = 0; #28 wck = 0; #7; end
            $finish;
          end
        endmodule
        """;

    [TestCase("", "7")]
    [TestCase("ks7308:waive=tds", "8")]
    public void GradeWhoseLateDataBreaksTheNextChip_Fails_UnlessTheUserWaivedThat(string options, string slowest)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Chain);

        var output = place.Run($"COSIM_OPTIONS={options} cosim run --sweep tb.v").Exits(0).Output;

        Assert.That(output, Does.Contain($"km428c258: the slowest grade that passes is {slowest}."));
        Assert.That(output.Contains("this grade breaks tds of ks7308"), Is.EqualTo(slowest == "7"));
    }

    [Test]
    public void AlternativeWhoseDataIsStillUnknownAtTheClock_FailsAtEveryGrade()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Chain);
        place.Files.Write("slow.toml", "name = \"slow\"\nbase = \"km428c258\"\n[timing]\ntSCA = { max = 40 }\n");

        var output = place.Run("cosim run --sweep --alternatives --parts slow.toml tb.v").Output;

        Assert.That(output, Does.Contain("slow for km428c258: no grade passes.").And.Contain("unknown-input of ks7308"));
    }
}
