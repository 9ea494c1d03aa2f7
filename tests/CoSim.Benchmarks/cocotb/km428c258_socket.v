// The pins of km428c258_model.py: Python writes its registers.
`timescale 1ns / 1ps
module km428c258 #(parameter GRADE = 6, parameter OPTIONS = "") (
    input ras_n, cas_n, dt_oe_n, wel_n, weu_n, dsf, input [8:0] a, inout [7:0] dq,
    input sc, se_n, inout [7:0] sdq);
  reg [7:0] q = 0, sq = 0;
  reg dq_on = 0, serial_out = 0;
  assign dq = dq_on ? q : 8'bz;
  assign sdq = serial_out && !se_n ? sq : 8'bz;
endmodule
