// Connects a 68000 to 8 MB of fast-page DRAM: two SIMMs of 4M x 8, each with the CAS of one byte. The data bus goes
// straight to the SIMMs. Every output comes from a flop, and every delay follows from CLOCK_PS and GRADE.
`timescale 1ns / 1ps
`default_nettype none
module m68k_dram #(
    parameter CLOCK_PS = 20000,
    parameter GRADE = 60,  // of the TMS417400: 50, 60 or 70
    parameter BOARD_NS = 5  // from a strobe's flop to the chip, and from its data to the processor
) (
    input wire clk,
    input wire rst,

    // The processor's bus, which has a clock of its own.
    input  wire        select,  // from the address decoder
    input  wire [22:1] address,
    input  wire        as_n,
    input  wire        uds_n,
    input  wire        lds_n,
    input  wire        rw,
    output reg         dtack_n,

    output reg        ras_n,
    output reg        ucas_n,
    output reg        lcas_n,
    output reg        we_n,
    output reg [10:0] a
);
  `include "clocks.vh"

  function integer by_grade(input integer at_50, input integer at_60, input integer at_70);
    by_grade = GRADE == 50 ? at_50 : GRADE == 60 ? at_60 : at_70;
  endfunction

  // The datasheet, in ns. The limits that are not named are met whenever these are.
  localparam T_RC = by_grade(90, 110, 130), T_RAS = by_grade(50, 60, 70), T_RAC = by_grade(50, 60, 70);
  localparam T_CAC = by_grade(13, 15, 18), T_AA = by_grade(25, 30, 35);
  localparam T_RAD = by_grade(13, 15, 15), T_RCD = by_grade(18, 20, 20), T_CSR = 5;

  // An access, in clocks from the fall of RAS.
  localparam COLUMN = clocks(T_RAD);
  localparam CAS_FALL = max(COLUMN + 1, clocks(T_RCD));
  localparam DATA_VALID = max(
      clocks(T_RAC + BOARD_NS), max(CAS_FALL + clocks(T_CAC + BOARD_NS), COLUMN + clocks(T_AA + BOARD_NS)));

  // A refresh, in clocks from the fall of CAS.
  localparam REFRESH_RAS_FALL = clocks(T_CSR);
`ifdef FAULT_SHORT_REFRESH
  localparam REFRESH_RAS_RISE = clocks(T_RAS);  // counted from CAS, where it should be from RAS
`else
  localparam REFRESH_RAS_RISE = REFRESH_RAS_FALL + clocks(T_RAS);
`endif
  localparam REFRESH_END = REFRESH_RAS_RISE + 1;

  // This is more than tRP, so that even the shortest cycle lasts tRC.
  localparam PRECHARGE_END = clocks(T_RC - T_RAS);

  localparam [1:0] PRECHARGE = 0, ACCESS = 1, ACKNOWLEDGE = 2, REFRESH = 3;
  reg [1:0] state;
  localparam BITS = $clog2(max(DATA_VALID, max(REFRESH_END, PRECHARGE_END)) + 1);
  localparam [BITS-1:0] FIRST = 1;
  reg [BITS-1:0] step;  // clocks in this state

  // A data strobe starts an access. AS will not do: it falls before a write's data, and stays low all through TAS.
  reg [1:0] strobe;
  always @(posedge clk) strobe <= {strobe[0], select && !as_n && !(uds_n && lds_n)};

  wire idle = state == PRECHARGE && step == PRECHARGE_END[BITS-1:0];
  wire refresh_due, awake;
  refresh_timer #(.CLOCK_PS(CLOCK_PS)) refresh (
      .clk(clk), .rst(rst), .request(refresh_due), .taken(idle && refresh_due), .awake(awake));

  always @(posedge clk) begin
    if (!idle) step <= step + 1'b1;
    case (state)
      PRECHARGE: begin
        a <= address[22:12];
        if (idle && refresh_due) {state, step, ucas_n, lcas_n} <= {REFRESH, FIRST, 2'b00};
        else if (idle && awake && strobe[1]) {state, step, ras_n, we_n} <= {ACCESS, FIRST, 1'b0, rw};
      end
      ACCESS: begin
        if (step == COLUMN[BITS-1:0]) a <= address[11:1];
`ifdef FAULT_JOINED_CAS
        if (step == CAS_FALL[BITS-1:0]) {ucas_n, lcas_n} <= 2'b00;  // right for a word, and for any read
`else
        if (step == CAS_FALL[BITS-1:0]) {ucas_n, lcas_n} <= {uds_n, lds_n};
`endif
        if (step == DATA_VALID[BITS-1:0]) {state, dtack_n} <= {ACKNOWLEDGE, 1'b0};
      end
      // A SIMM has no OE, so CAS stays low until the processor has taken the data.
      ACKNOWLEDGE: if (!strobe[1]) {state, step, ras_n, ucas_n, lcas_n, we_n, dtack_n} <= {PRECHARGE, FIRST, 5'b11111};
      REFRESH: begin
        if (step == REFRESH_RAS_FALL[BITS-1:0]) ras_n <= 0;
        if (step == REFRESH_RAS_RISE[BITS-1:0]) ras_n <= 1;
        if (step == REFRESH_END[BITS-1:0]) {state, step, ucas_n, lcas_n} <= {PRECHARGE, FIRST, 2'b11};
      end
    endcase
`ifdef FAULT_WRITE_IN_REFRESH
    we_n <= rw;  // as if wired to the processor, which older DRAMs allowed
`endif

    if (rst) {state, step, ras_n, ucas_n, lcas_n, we_n, dtack_n} <= {PRECHARGE, FIRST, 5'b11111};
  end
endmodule
`default_nettype wire
