// All three parts from power-up, under controllers that now and then run too fast. +seed=N picks the traffic.
`timescale 1ns / 1ps
/* verilator lint_off ZERODLY */
module vram_traffic #(parameter IS_KM = 1, SLOW = 20) ();
  integer U = SLOW;
  `include "vram_cycles.vh"
  if (IS_KM) begin : socket
    km428c258 #(.GRADE(7)) chip (
        .ras_n, .cas_n, .dt_oe_n, .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf, .a, .dq, .sc, .se_n, .sdq);
  end else begin : socket
    hm538123 #(.GRADE(12)) chip (.ras_n, .cas_n, .dt_oe_n, .we_n(we_n[0]), .dsf, .a, .dq, .sc, .se_n, .sdq, .qsf());
  end

  reg [31:0] r;
  reg [8:0] row, col;
  initial begin
    if (!$value$plusargs("seed=%d", r)) r = 1;
    #199000 write(1, 1, 1);
    #1000 repeat (8) cbr(1, 0, 0);
    repeat (8) clock_sam;
    repeat (600) begin
      r = r * 1664525 + 1013904223;
      U = r[31:28] == 0 ? 3 + {27'b0, r[27:23]} % SLOW : SLOW;
      row = {7'b0, r[22:21]};
      col = {6'b0, r[20:18]};
      case (r[17:15])
        0, 1: write(row, col, r[14:7]);
        2: read(row, col);
        3: fill(row, 0, 16, r[14:7]);
        4: cbr(1, 0, 0);
        5: transfer(row, col, 1, r[14], 0);
        6: repeat (6) clock_sam;
        7: begin open_row(row, 1, 0, 0, r[16:9]); write_column(col, r[14:7], 2'b00, 0); end
      endcase
    end
    repeat (3) #3000000;
    read(0, 0);
  end
endmodule

module video_traffic;
  reg wck = 0, rck = 0, wen = 1, hd = 0, vd = 0, rst_n = 0, scs_n = 1, sck = 1, si = 0;
  reg [9:0] di = 0;
  reg [31:0] r;
  ks7308 chip (
      .wck, .rck, .wen, .hd, .vd, .rst_n, .scs_n, .sck, .si, .so(), .di, .dout(), .hoe(), .test(2'b00), .topc(1'b0),
      .ntto(), .acto());

  initial begin
    if (!$value$plusargs("seed=%d", r)) r = 1;
    #200 rst_n = 1;
    for (int pixel = 0; pixel < 4000; pixel++) begin
      r = r * 1664525 + 1013904223;
      hd = pixel % 40 < 4;
      wen = pixel % 40 < 6;
      vd = pixel % 400 < 2 + pixel / 800;
      #(r[31:24] == 0 ? 25 : 5) di = r[20:11];
      #(r[31:24] == 0 ? 5 : 25) wck = 1;
      #5 rck = 1;
      #(r[31:24] == 1 ? 10 : 25) wck = 0;
      #5 rck = 0;
    end
  end

  initial begin
    #1001 scs_n = 0;
    for (int n = 0; n < 56; n++) begin #1000 sck = 0; si = n == 5; #(n == 20 ? 690 : 1000) sck = 1; end
    #20 scs_n = 1;
  end
endmodule

module tb;
  vram_traffic #(.IS_KM(1), .SLOW(20)) km428c258 ();
  vram_traffic #(.IS_KM(0), .SLOW(40)) hm538123 ();
  video_traffic ks7308 ();
  initial begin repeat (4) #3000000; $finish; end
endmodule
