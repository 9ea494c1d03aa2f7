// Instances that are named like their own ports, with options from expressions that pad them with zero bytes.
`timescale 1ns / 1ps
`define IDLE (.ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(), \
              .sc(1'b0), .se_n(1'b1), .sdq())
/* verilator lint_off WIDTH */
/* verilator lint_off ZERODLY */
module tb;
  localparam RANDOM = 0;
  localparam [8*64-1:0] WIDE = "init=zero";
  km428c258 #(.OPTIONS(RANDOM ? "init=random" : "init=zero")) a `IDLE;
  km428c258 #(.OPTIONS(WIDE)) dq `IDLE;
  km428c258 #(.OPTIONS({RANDOM ? "corrupt=off " : "", "init=zero"})) sc `IDLE;
  km428c258 #(.OPTIONS({"power_up=skip", "", " init=", RANDOM ? "random" : "zero"})) sdq `IDLE;

  reg [7:0] first, second, third, fourth;
  initial begin
    #0 a.peek(1, first);
    dq.peek(1, second);
    sc.peek(1, third);
    sdq.peek(1, fourth);
    $display("words %h %h %h %h", first, second, third, fourth);
  end
endmodule
