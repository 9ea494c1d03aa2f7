// Random writes with refresh, and nothing else: +count=<writes>. With none, it only starts and stops.
`timescale 1ns / 1ps
module tb;
  localparam U = 15;
  `include "vram_cycles.vh"
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq));

  reg [31:0] random = 1;
  integer count, n;
  initial begin
    if (!$value$plusargs("count=%d", count)) count = 10000;
    for (n = 0; n < count; n = n + 1) begin
      random = random * 1664525 + 1013904223;
      write(random[31:23], random[22:14], random[13:6]);
      if (n % 100 == 0) cbr(1, 1, 0);
    end
    #U $display("wrote %0d", count);
    $finish;
  end
endmodule
