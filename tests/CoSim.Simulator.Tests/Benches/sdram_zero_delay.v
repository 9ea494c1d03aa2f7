// A controller with no delays and a synchronous reset, which writes a word to an SDRAM and reads it back.
// +shift=NS delays the chip's clock: 0 is the controller's own, and 5 its inverse.
`timescale 1ns / 1ps
module tb;
  localparam [2:0] LOAD_MODE = 0, ACTIVE = 3, WRITE = 4, READ = 5, NOP = 7;
  reg clk = 0, shifted = 0, reset = 1, drive;
  reg [2:0] command;
  reg [12:0] a;
  integer shift, step;
  wire sdram_clk = shift == 0 ? clk : shift == 5 ? !clk : shifted;
  wire [15:0] dq = drive ? 16'h1234 : 16'bz;

  mt48lc16m16a2 #(.OPTIONS("power_up=skip strict=on")) sdram (
      .clk(sdram_clk), .cke(1'b1), .cs_n(1'b0), .ras_n(command[2]), .cas_n(command[1]), .we_n(command[0]),
      .ba(2'd0), .a(a), .dqm(2'd0), .dq(dq));

  always #5 clk = !clk;
  initial #32 reset = 0;
  initial begin
    if (!$value$plusargs("shift=%d", shift)) $fatal(1, "give +shift=NS");
    #(shift + 5) forever begin shifted = !shifted; #5; end
  end

  always @(posedge clk) begin
    {command, a, drive} <= {NOP, 13'd0, 1'b0};
    step <= reset ? 0 : step + 1;
    if (!reset)
      case (step)
        0: {command, a} <= {LOAD_MODE, 13'h020};
        2: {command, a} <= {ACTIVE, 13'h012};
        4: {command, a, drive} <= {WRITE, 13'h034, 1'b1};
        5: {command, a} <= {READ, 13'h034};
        12: $finish;
        default: ;
      endcase
  end

  always @(posedge sdram_clk) if (step == 8) $display("read %h", dq);
endmodule
