// Runs memory cycles on the KM428C258's RAM port. Every pin comes from a register. Requests that can share a page do so
// if they arrive back to back; the refresh every 15.5 us keeps a page far inside tRASP.
//
//            IDLE  SETUP   ROW  COLUMN ACCESS COLUMN ACCESS  IDLE
//   ras_n   -------------\__________________________________/-----
//   cas_n   --------------------------\______/------\_______/-----
//   a       ======X row        X column      X column
`timescale 1ns / 1ps
`default_nettype none
module km428c258_sequencer #(
    parameter CLOCK_PS = 19860,
    parameter GRADE = 8,
    parameter BOARD_NS = 5  // from a clock edge out to the chip and back into a register
) (
    input  wire        clk,
    input  wire        rst,

    input  wire        valid,
    output wire        ready,
    input  wire [ 2:0] cycle,
    input  wire [17:0] address,  // row and column
    input  wire [ 7:0] data,
    input  wire [ 7:0] planes,   // the bits that a write, block write or flash write may change
    output reg         read_valid,
    output reg  [ 7:0] read_data,

    output reg         ras_n,
    output reg         cas_n,
    output reg         dt_oe_n,
    output reg         we_n,
    output reg         dsf,
    output reg  [ 8:0] a,
    output reg  [ 7:0] dq_out,
    output reg         dq_drive,
    input  wire [ 7:0] dq_in
);
  `include "clocks.vh"
  `include "km428c258_cycles.vh"

  function integer by_grade(input integer six, input integer seven, input integer eight);
    by_grade = GRADE == 6 ? six : GRADE == 7 ? seven : eight;
  endfunction

  // In nanoseconds. The limits named on the right are no longer, and span the same states.
  localparam T_RC  = by_grade(110, 130, 150);
  localparam T_RP  = by_grade( 40,  50,  60);  // tTRP
  localparam T_RAC = by_grade( 60,  70,  80);  // tRAS, tCSH, tAR, tWCR, tDHR, tFHR
  localparam T_CAC = by_grade( 15,  20,  20);  // tCAS, tRSH, tCAH, tWCH, tCWL, tRWL, tDH, tCFH, tOEA, tROH
  localparam T_CPA = by_grade( 35,  40,  45);  // tPC, tAA, tRAL
  localparam T_RCD = 20;
  localparam T_RAD = 15;                       // tRAH, tMH, tRWH, tRFH, tTHH
  localparam T_CP  = 10;
  localparam T_CSR = 10;
  localparam T_TP  = 20;                       // tRPC, tCPN, tOED

  // How many clocks each state lasts. The first CAS is put late enough for it to be as short as the others.
  localparam integer SETUP_CLOCKS = clocks(T_CSR);
  localparam integer ROW_CLOCKS = clocks(T_RAD);
  localparam integer COLUMN_CLOCKS = clocks(T_CP);
  localparam integer ACCESS_CLOCKS = max(clocks(T_CAC + BOARD_NS), clocks(T_CPA + BOARD_NS) - COLUMN_CLOCKS);
  localparam integer FIRST_COLUMN_CLOCKS =
      max(COLUMN_CLOCKS, max(clocks(T_RCD), clocks(T_RAC + BOARD_NS) - ACCESS_CLOCKS) - ROW_CLOCKS);
  localparam integer RAS_CLOCKS = ROW_CLOCKS + FIRST_COLUMN_CLOCKS + ACCESS_CLOCKS;
  localparam integer IDLE_CLOCKS = max(clocks(T_TP), max(clocks(T_RP), clocks(T_RC) - RAS_CLOCKS) - SETUP_CLOCKS);
  localparam integer BITS = $clog2(max(RAS_CLOCKS, IDLE_CLOCKS) + 1);

  localparam [2:0] IDLE = 0, SETUP = 1, ROW = 2, COLUMN = 3, ACCESS = 4;

  reg [2:0] state;
  reg [BITS-1:0] timer;  // clocks left in this state

  // The request that opened the row.
  reg [2:0] open_cycle;
  reg [8:0] open_row, first_column;
  reg [7:0] open_planes, first_data;

  wire [8:0] row = address[17:9], column = address[8:0];
  wire writes_pixels = cycle == CYCLE_WRITE || cycle == CYCLE_BLOCK_WRITE;
  wire masked = cycle == CYCLE_FLASH_WRITE || (writes_pixels && planes != 8'hFF);
  // A block write has a column mask for each nibble.
  wire [7:0] word = cycle == CYCLE_BLOCK_WRITE ? {2{data[3:0]}} : data;

  wire reading = open_cycle == CYCLE_READ;
  wire writing = open_cycle == CYCLE_WRITE || open_cycle == CYCLE_BLOCK_WRITE || open_cycle == CYCLE_LOAD_COLOUR;
  wire same_page = (cycle == CYCLE_READ || writes_pixels) && cycle == open_cycle && row == open_row && planes == open_planes;

  wire expired = timer == 1;
  assign ready = expired && (state == IDLE || (state == ACCESS && same_page));

`ifdef FAULT_EARLY_SAMPLING
  wire sample = reading && state == ACCESS && timer == 2;
`else
  wire sample = reading && state == ACCESS && expired;
`endif

  always @(posedge clk) begin
    read_valid <= sample;
    if (sample) read_data <= dq_in;

    if (rst) begin
      state <= IDLE;
      timer <= IDLE_CLOCKS[BITS-1:0];
      {ras_n, cas_n, dt_oe_n, we_n} <= 4'b1111;
      {dsf, a, dq_drive, read_valid} <= 0;
    end else if (!expired) timer <= timer - 1'b1;
    else
      case (state)
        IDLE:
        if (valid) begin
          {open_cycle, open_row, first_column, open_planes, first_data} <= {cycle, row, column, planes, word};
          // The levels that RAS will latch select the cycle.
          cas_n <= cycle != CYCLE_REFRESH;
          dt_oe_n <= cycle != CYCLE_READ_TRANSFER && cycle != CYCLE_SPLIT_TRANSFER;
          we_n <= !masked;
          dsf <= cycle == CYCLE_FLASH_WRITE || cycle == CYCLE_LOAD_COLOUR || cycle == CYCLE_SPLIT_TRANSFER;
          a <= row;
          {dq_out, dq_drive} <= {planes, masked};
          {state, timer} <= {SETUP, SETUP_CLOCKS[BITS-1:0]};
        end

        SETUP: begin
          ras_n <= 0;
          {state, timer} <= {ROW, ROW_CLOCKS[BITS-1:0]};
        end

        ROW: begin
          if (reading) dt_oe_n <= 0;
          we_n <= !writing;
          dsf <= open_cycle == CYCLE_BLOCK_WRITE || open_cycle == CYCLE_LOAD_COLOUR;
          a <= first_column;
          {dq_out, dq_drive} <= {first_data, writing};
          {state, timer} <= {COLUMN, FIRST_COLUMN_CLOCKS[BITS-1:0]};
        end

        COLUMN: begin
          if (open_cycle != CYCLE_FLASH_WRITE) cas_n <= 0;
          {state, timer} <= {ACCESS, ACCESS_CLOCKS[BITS-1:0]};
        end

        default: begin  // ACCESS
          cas_n <= 1;
          if (valid && same_page) begin
            a <= column;
            dq_out <= word;
            {state, timer} <= {COLUMN, COLUMN_CLOCKS[BITS-1:0]};
          end else begin
            {ras_n, dt_oe_n, we_n} <= 3'b111;
            dq_drive <= 0;
            {state, timer} <= {IDLE, IDLE_CLOCKS[BITS-1:0]};
`ifdef FAULT_SHORT_PRECHARGE
            if (open_cycle == CYCLE_REFRESH) timer <= IDLE_CLOCKS[BITS-1:0] - 1'b1;
`endif
          end
        end
      endcase
  end
endmodule
`default_nettype wire
