// An HM538123-10 at work: +work=scanout streams 200 rows paced by QSF, and +work=random writes and reads 5000 words.
`timescale 1ns / 1ps
module tb;
  localparam U = 40, ROWS = 200;
  `include "vram_cycles.vh"
  wire qsf;
  hm538123 #(.GRADE(10), .OPTIONS("power_up=skip")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .we_n(we_n[0]), .dsf(dsf),
      .a(a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq), .qsf(qsf));

  reg [63:0] work;
  reg [31:0] random = 1;
  integer n, row;
  initial begin
    if (!$value$plusargs("work=%s", work)) work = "scanout";
    #U;
    if (work == "random")
      for (n = 0; n < 5000; n = n + 1) begin
        random = random * 1664525 + 1013904223;
        write(random[31:23], {1'b0, random[22:15]}, random[14:7]);
        read(random[31:23], {1'b0, random[22:15]});
        expect8(got, random[14:7]);
      end
    else begin
      for (n = 0; n < 4 * 256; n = n + 1) vram.poke(n, pattern({7'b0, n[9:8]}, {1'b0, n[7:0]}, 37));
      transfer(0, 0, 1, 0, 0);
      fork
        for (n = 0; n < ROWS * 256; n = n + 1) begin
          clock_sam;
          expect8(got, pattern({7'b0, n[9:8]}, {1'b0, n[7:0]}, 37));
        end
        for (row = 1; row < ROWS; row = row + 1) begin
          while (qsf !== 1) #(10 * U);
          #U transfer({7'b0, row[1:0]}, 0, 1, 1, 0);
        end
      join
    end
    finish;
  end
endmodule
