// A camera with a clock of its own, pointed at the test card. HD pulses at the start of every line. VD rises in the
// middle of a blank line, and the next line is the field's line 0.
`timescale 1ns / 1ps
module camera #(
    parameter WIDTH = 208,
    parameter RADIUS = 52,  // of the test card
    parameter PIXEL_PS = 69840,
    parameter H_BLANK = 40
) (
    output reg       clk = 0,
    output reg       hd = 0,
    output reg       vd = 0,
    output reg       active = 0,
    output reg [9:0] data = 0
);
  `include "test_card.svh"

  always #(PIXEL_PS / 2000.0) clk = !clk;

  // The two low bits tell neighbouring pixels apart where the card is plain.
  function [9:0] scene(input integer x, input integer y);
    return {test_card(x, y, RADIUS), x[1:0] ^ y[1:0]};
  endfunction

  task line(input lit, input vd_level, input integer left, input integer y);
    for (int x = -H_BLANK; x < WIDTH; x++) begin
      @(negedge clk);
      hd = x >= 8 - H_BLANK && x < 16 - H_BLANK;
      if (x == WIDTH / 2) vd = vd_level;
      active = lit && x >= 0;
      if (active) data = scene(left + x, y);
    end
  endtask

  // One field, whose top left pixel sees the card at (left, top).
  task field(input integer lines, input integer left, input integer top);
    for (int y = -1; y <= lines; y++) line(y >= 0 && y < lines, y < 0, left, top + y);
  endtask
endmodule
