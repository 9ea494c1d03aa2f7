// Runs the HM538123's transfer and refresh cycles, each as one fixed pattern. Every transfer starts at column 0.
//
//           START   RAS_FALL   COLUMN   CAS_FALL   RAS_RISE   END
//   ras_n   --------\______________________________/-------------
//   cas_n   ----------------------------\__________/-------------
//   a       X row              X 0
`timescale 1ns / 1ps
`default_nettype none
module hm538123_sequencer #(
    parameter CLOCK_PS = 40000,
    parameter GRADE = 15
) (
    input  wire       clk,
    input  wire       rst,

    input  wire       valid,
    output wire       ready,  // also says that the last cycle is over: SC may rise, and QSF can be believed
    input  wire [2:0] cycle,
    input  wire [8:0] row,

    output reg        ras_n,
    output reg        cas_n,
    output reg        dt_oe_n,
    output reg        we_n,
    output reg        dsf,
    output reg        se_n,
    output reg  [8:0] a
);
  `include "clocks.vh"
  `include "hm538123_cycles.vh"

  function integer by_grade(input integer ten, input integer twelve, input integer fifteen);
    by_grade = GRADE == 10 ? ten : GRADE == 12 ? twelve : fifteen;
  endfunction

  // In nanoseconds. The limits named on the right are no longer, and span the same steps.
  localparam T_RC  = by_grade(190, 220, 260);
  localparam T_RP  = by_grade( 80,  90, 100);
  localparam T_RAS = by_grade(100, 120, 150);  // tCSH, tRQD, tSID, and every hold time from RAS
  localparam T_CAS = by_grade( 30,  35,  40);  // tRSH, tCAH
  localparam T_RCD = by_grade( 25,  25,  30);
  localparam T_RAD = by_grade( 20,  20,  25);  // tRAH
  localparam T_SRS = by_grade( 30,  40,  45);  // tCSR
  localparam T_SRD = by_grade( 25,  30,  35);  // tRPC
  localparam QSF_SYNC_CLOCKS = 3;

  // Clocks from the edge that takes the request.
  localparam integer RAS_FALL = clocks(T_SRS);
  localparam integer COLUMN = RAS_FALL + clocks(T_RAD);
  localparam integer CAS_FALL = max(COLUMN + 1, RAS_FALL + clocks(T_RCD));
  localparam integer RAS_RISE = max(CAS_FALL + clocks(T_CAS), RAS_FALL + clocks(T_RAS));
  localparam integer END =
      max(clocks(T_RC), RAS_RISE + max(clocks(T_RP) - RAS_FALL, max(clocks(T_SRD), QSF_SYNC_CLOCKS)));
  localparam integer BITS = $clog2(END + 1);

  reg [BITS-1:0] step;
  assign ready = step == END[BITS-1:0];

  always @(posedge clk)
    if (rst) begin
      step <= RAS_RISE[BITS-1:0];
      {ras_n, cas_n, dt_oe_n, we_n} <= 4'b1111;
      {dsf, se_n, a} <= 0;
    end else if (!ready) begin
      step <= step + 1'b1;
      case (step)
        RAS_FALL[BITS-1:0]: ras_n <= 0;
        COLUMN[BITS-1:0]:   a <= 0;
        CAS_FALL[BITS-1:0]: cas_n <= 0;
        RAS_RISE[BITS-1:0]: {ras_n, cas_n, dt_oe_n, we_n, se_n} <= 5'b11110;
        default: ;
      endcase
    end else if (valid) begin
      step <= 1;
      // The levels that RAS will latch select the cycle.
      cas_n <= cycle != CYCLE_REFRESH;
      dt_oe_n <= cycle == CYCLE_REFRESH;
      we_n <= cycle != CYCLE_PSEUDO_TRANSFER && cycle != CYCLE_WRITE_TRANSFER;
      dsf <= cycle == CYCLE_READ_TRANSFER;
      se_n <= cycle == CYCLE_PSEUDO_TRANSFER;
      a <= row;
    end
endmodule
`default_nettype wire
