// The same pins in several time units: a read at 100 ns, then a precharge of 30 ns that ends at 210 ns.
`ifdef COARSE
`timescale 10ns / 10ns
`define NS(n) #(n / 10)
`elsif FEMTO
`timescale 1fs / 1fs
`define NS(n) #(n * 1000000)
`else
`define NS(n) #(n)
`endif
module tb;
  reg ras_n = 1, cas_n = 1, dt_oe_n = 1;
  wire [7:0] dq;
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0),
      .a(9'd0), .dq(dq), .sc(1'b0), .se_n(1'b1), .sdq());
  initial begin
    vram.poke(0, 8'h5a);
    `NS(100) ras_n = 0;
    `NS(20) cas_n = 0; dt_oe_n = 0;
    `NS(30) $display("at 50 ns: %s", dq === 8'h5a ? "data" : "none");
    `NS(10) $display("at 60 ns: %s", dq === 8'h5a ? "data" : "none");
    `NS(20) {ras_n, cas_n, dt_oe_n} = 3'b111;
    `NS(30) ras_n = 0;
    `NS(100) ras_n = 1;
    `NS(90) $finish;
  end
endmodule
