// A small first-word-fall-through FIFO on one clock.
`timescale 1ns / 1ps
`default_nettype none
module fifo #(
    parameter WIDTH = 8,
    parameter DEPTH_BITS = 5
) (
    input  wire             clk,
    input  wire             rst,
    input  wire             push,
    input  wire [WIDTH-1:0] push_data,
    input  wire             pop,      // only while `filled`
    output wire [WIDTH-1:0] head,
    output wire             filled,   // `head` holds a word
    output reg              overflow  // a word was lost since reset
);
  reg [WIDTH-1:0] words[0:2**DEPTH_BITS-1];
  reg [DEPTH_BITS:0] pushed, popped;

  wire full = pushed == {!popped[DEPTH_BITS], popped[DEPTH_BITS-1:0]};
  assign filled = pushed != popped;
  assign head   = words[popped[DEPTH_BITS-1:0]];

  always @(posedge clk)
    if (rst) {pushed, popped, overflow} <= 0;
    else begin
      if (push) begin
        if (full) overflow <= 1;
        else begin
          words[pushed[DEPTH_BITS-1:0]] <= push_data;
          pushed <= pushed + 1'b1;
        end
      end
      if (pop) popped <= popped + 1'b1;
    end
endmodule
`default_nettype wire
