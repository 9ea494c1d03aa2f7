namespace CoSim.Simulator.Tests;

/// <summary>Under <c>cosim run</c> a delay lasts as long as it is written, where Verilator alone would change it.</summary>
[Category(Bench.EveryVersion)]
internal sealed class VerilatorDelayTests
{
    [Test]
    public void PassesAPulseThatIsShorterThanItsTransportDelay()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            `timescale 1ns/1ps
            module tb;
              km428c258 vram ();
              reg x = 0, y = 0;
              always @(x) y <= #10 x;
              initial begin #100 x = 1; #3 x = 0; #100 $finish; end
              always @(posedge y) $finish;
            endmodule
            """);

        var run = place.Run("cosim run --sim verilator --report r.json tb.v").Exits(0);

        Assert.That(run.Report.EndTimePs, Is.EqualTo(110_000));
        Assert.That(run.Output, Does.Contain("cosim: tb.v has a kind of delay"));
    }

    [TestCase("if (rst) q <= 0; else q <= #12 1;")]
    [TestCase("if (rst) q <= 0; else q <= `TCO 1;", "`define TCO #12")]
    [TestCase("case (rst) 1: q <= #1 0; default: q <= #12 1; endcase")]
    [Category("Slow")]
    public void KeepsTheDelayOfEachBranch(string code, string macro = "")
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", $"""
            `timescale 1ns/1ps
            {macro}
            module tb;
              km428c258 vram ();
              reg clk = 0, rst = 1, q = 0;
              always #50 clk = !clk;
              initial #100 rst = 0;
              always @(posedge clk) {code}
              always @(posedge q) $finish;
            endmodule
            """);

        var run = place.Run("cosim run --sim verilator --report r.json tb.v && test ! -e coverage.dat").Exits(0);

        Assert.That(run.Report.EndTimePs, Is.EqualTo(162_000));
    }

    [Test]
    [Category("Slow")]
    public void WaitsForTheWholeOfADelayThatNeverChanges_InAnyUnit()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", """
            `timescale 100ps/1ps
            module tb;
              km428c258 vram ();
              integer idle = 400000000;
              reg [7:0] brief = 4;
              localparam [7:0] EVEN = 64;
              initial begin
                #idle;
                #(brief);
                #EVEN;
                $finish;
              end
            endmodule
            """);

        var run = place.Run("cosim run --sim verilator --report r.json tb.v").Exits(0);

        Assert.That(run.Report.EndTimePs, Is.EqualTo((400_000_000L + 4 + 64) * 100));
    }

    [Test]
    [Category("Slow")]
    public void CompilesAGenvarWithTheNameOfADelaysVariable()
    {
        using var place = new Workplace();
        place.Files.Write("tb.v", Workplace.Bench.Replace("endmodule", """
            wire [3:0] copy;
            for (genvar i = 0; i < 4; i++) assign #(1 + i) copy[i] = ras_n;
            initial for (int i = 1; i < 3; i++) #(5 * i) $display(copy);
            endmodule
            """));

        Assert.That(place.Run("cosim run --sim verilator tb.v").Exits(0).Output, Does.Contain("clean"));
    }
}
