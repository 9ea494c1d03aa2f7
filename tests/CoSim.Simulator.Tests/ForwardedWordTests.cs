namespace CoSim.Simulator.Tests;

/// <summary>A word that another chip puts out on a separate bus must not be taken for that chip's drive.</summary>
[Category("Slow")]
internal sealed class ForwardedWordTests
{
    [TestCase(0, new string[0])]
    [TestCase(1, new[] { "tDZC" })]
    public void ControllerThatPassesAWordOn_IsStillItsDriver(int lateNs, string[] broken)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $$"""
            `timescale 1ns/1ps
            module tb;
              reg ras_a = 1, cas_a = 1, ras_b = 1, cas_b = 1, we_b = 1, oe_b = 1, copies = 0;
              wire [15:0] dq_a;
              wire [15:0] dq_b = copies ? dq_a : 16'bz;
              gm71c18160 a (.ras_n(ras_a), .lcas_n(cas_a), .ucas_n(cas_a), .we_n(1'b1), .oe_n(1'b0), .a(10'd1), .dq(dq_a));
              gm71c18160 b (.ras_n(ras_b), .lcas_n(cas_b), .ucas_n(cas_b), .we_n(we_b), .oe_n(oe_b), .a(10'd1), .dq(dq_b));
              initial begin
                #100 ras_a = 0; #40 {cas_a, copies} = 2'b01;
                #100 {ras_b, we_b} = 0; #40 cas_b = 0; #60 {ras_b, cas_b, we_b} = 3'b111;
                #100 ras_b = 0; #40 {cas_b, oe_b} = 0; #{{lateNs}} copies = 0;
                #80 {ras_a, cas_a, ras_b, cas_b, oe_b} = 5'b11111;
                #100 $finish;
              end
            endmodule
            """);

        var run = place.Run("COSIM_OPTIONS='power_up=skip init=random' cosim run --report r.json tb.v");

        Assert.That(run.Exits(broken.Length).Violations.Distinct(), Is.EqualTo(broken));
    }

    [TestCase(18, new string[0])]
    [TestCase(17, new[] { "tOED" })]
    public void ChipsSideBySideThatReadEqualWords_StillSeeTheController(int waitNs, string[] broken)
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $$"""
            `timescale 1ns/1ps
            module tb;
              reg ras_n = 1, cas_n = 1, oe_n = 1, drives = 0;
              wire [7:0] dq = drives ? 8'h00 : 8'bz;
              tms417400 low (.ras_n(ras_n), .cas_n(cas_n), .we_n(1'b1), .oe_n(oe_n), .a(11'd1), .dq(dq[3:0]));
              tms417400 high (.ras_n(ras_n), .cas_n(cas_n), .we_n(1'b1), .oe_n(oe_n), .a(11'd1), .dq(dq[7:4]));
              initial begin
                #100 ras_n = 0; #40 {cas_n, oe_n} = 0;
                #100 oe_n = 1; #{{waitNs}} drives = 1;
                #80 {ras_n, cas_n, drives} = 3'b110;
                #100 $finish;
              end
            endmodule
            """);

        var run = place.Run("COSIM_OPTIONS='power_up=skip init=zero' cosim run --report r.json tb.v").Exits(broken.Length);

        Assert.That(run.Report.Devices.Select(chip => chip.Violations.Select(one => one.Rule)), Is.All.EqualTo(broken));
    }
}
