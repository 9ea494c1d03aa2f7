// Wakes a DRAM after power-up, then asks for refreshes: by default 512 every 8 ms, which is 2048 every 32 ms.
`timescale 1ns / 1ps
`default_nettype none
module refresh_timer #(
    parameter CLOCK_PS = 20000,
    parameter PAUSE_NS = 200000,  // the wait after power-up
    // 15.625 us would be exact. The difference leaves 64 us in each sweep for a refresh that has to wait its turn.
    parameter INTERVAL_NS = 15500
) (
    input  wire clk,
    input  wire rst,
    output wire request,
    input  wire taken,  // the refresh has started
    output reg  awake   // the pause and the wake-up cycles are over
);
  `include "clocks.vh"

  localparam integer INTERVAL = INTERVAL_NS * 1000 / CLOCK_PS;
  localparam integer PAUSE = clocks(PAUSE_NS);
  localparam integer BITS = $clog2(max(PAUSE, INTERVAL) + 1);
  // Every part needs eight. The rest cover a cycle that is still running when `awake` rises.
  localparam [3:0] WAKE_CYCLES = 10;

  reg [BITS-1:0] timer;
  reg [3:0] owed;
  assign request = owed != 0;

  always @(posedge clk)
    if (rst) begin
      timer <= PAUSE[BITS-1:0];
      owed  <= 0;
      awake <= 0;
    end else if (timer == 0) begin
      timer <= INTERVAL[BITS-1:0] - 1'b1;
      if (!taken) owed <= awake ? owed + 1'b1 : WAKE_CYCLES;
    end else begin
      timer <= timer - 1'b1;
      if (taken) begin
        owed <= owed - 1'b1;
        if (owed == 1) awake <= 1;
      end
    end
endmodule
`default_nettype wire
