// A frame grabber in one HM538123, using only its serial port: it captures one field, then shows it until the next
// `grab`. Pixel (x, y) is at address y * WIDTH + x, so lines straddle the chip's 256-word rows.
`timescale 1ns / 1ps
`default_nettype none
module hm538123_frame_buffer #(
    parameter CLOCK_PS = 40000,
    parameter GRADE = 15,
    parameter BOARD_NS = 5,  // from a clock edge out to the chip and back into a register
    parameter PIXEL_CLOCKS = 2,
    parameter WIDTH = 320, H_FRONT = 8, H_SYNC = 32, H_BACK = 40,
    parameter HEIGHT = 240, V_FRONT = 3, V_SYNC = 4, V_BACK = 6
) (
    input  wire       clk,
    input  wire       rst,

    input  wire       grab,      // hold it until `armed`; it blanks the screen at once
    output wire       armed,     // the next field to begin will be captured
    input  wire       in_field,  // rises at least a clock before a field's first pixel, and falls after its last
    input  wire       in_valid,  // at most once in PIXEL_CLOCKS clocks
    input  wire [7:0] in_pixel,
    output wire       overflow,  // the input's line blanking was too short to catch up in

    output wire [7:0] pixel,
    output wire       pixel_valid,
    output wire       hsync,
    output wire       vsync,

    output wire       ras_n,
    output wire       cas_n,
    output wire       dt_oe_n,
    output wire       we_n,
    output wire       dsf,
    output wire [8:0] a,
    output reg        sc,
    output wire       se_n,
    inout  wire [7:0] sdq,
    input  wire       qsf
);
  `include "hm538123_cycles.vh"

  localparam T_SCC = GRADE == 10 ? 30 : GRADE == 12 ? 40 : 60;
  localparam T_SCA = GRADE == 10 ? 30 : GRADE == 12 ? 40 : 50;
  localparam integer HIGH_CLOCKS = PIXEL_CLOCKS / 2;
  localparam PIXEL_NS = PIXEL_CLOCKS * CLOCK_PS / 1000;
  localparam HIGH_NS = HIGH_CLOCKS * CLOCK_PS / 1000;
  generate
    // Half of tSCC covers tSC and tSIH.
    if (2 * HIGH_NS < T_SCC || PIXEL_NS < T_SCA + BOARD_NS) begin : too_fast
      initial $fatal(1, "SC must be high for half of tSCC, and a pixel must last tSCA + BOARD_NS");
    end
    if (WIDTH * HEIGHT > 512 * 256) begin : too_large
      initial $fatal(1, "the chip holds at most 131072 pixels");
    end
  endgenerate

  localparam [2:0] IDLE = 0, ARMED = 1, CAPTURE = 2, FLUSH = 3, SHOW = 4, STOP = 5;
  reg [2:0] state;

  // A transfer is `due` until the sequencer takes it, then `running` until it is over.
  reg due, running;
  reg [2:0] transfer;
  reg [8:0] row;
  wire settled = !due && !running;

  wire awake, refresh_due, ready, frame_start, blank_line, show_sc;
  reg [1:0] qsf_sync;
  reg was_in_field;
  reg initialized;  // QSF means nothing before the first initialization

  // SC must rest during a write transfer, so the input queues up meanwhile and drains in its line blanking.
  wire [7:0] queued;
  wire filled;
  reg [PIXEL_CLOCKS-2:0] writing;  // one-hot steps of a serial write: SDQ changes, then SC rises
  reg [8:0] words;                 // in the serial register
  reg [7:0] sdq_out;
  reg sdq_drive;
  wire may_write = writing == 0 && settled && (state == CAPTURE || state == FLUSH);
  wire write = may_write && filled && !words[8];
  assign sdq   = sdq_drive ? sdq_out : 8'bz;
  assign armed = state == ARMED && settled;

  always @(posedge clk) begin
    qsf_sync <= {qsf_sync[0], qsf};
    was_in_field <= in_field;

    if (rst) begin
      state <= IDLE;
      {due, running, writing, sc, sdq_drive} <= 0;
    end else begin
      sc <= show_sc || |writing[HIGH_CLOCKS-1:0];
      writing <= writing << 1;
      writing[0] <= write;
      if (ready) {due, running} <= {1'b0, due};

      case (state)
        IDLE:
        if (awake && grab && settled) {state, due, transfer, row} <= {ARMED, 1'b1, CYCLE_PSEUDO_TRANSFER, 9'd0};

        ARMED:
        if (settled && in_field && !was_in_field) begin
          {state, sdq_drive, sdq_out, words} <= {CAPTURE, 1'b1, 8'd0, 9'd0};
          row <= 9'h1FF;  // each transfer counts up first
        end

        CAPTURE, FLUSH: begin
          if (!in_field) state <= FLUSH;
          if (write) {sdq_out, words} <= {queued, words + 1'b1};
          else if (may_write && (words[8] || (state == FLUSH && words != 0)))
            {due, transfer, row, words} <= {1'b1, CYCLE_WRITE_TRANSFER, row + 1'b1, 9'd0};
          else if (may_write && state == FLUSH) {state, sdq_drive, initialized} <= {SHOW, 2'b00};
        end

        // QSF is high while the second serial register is empty. The chip changes registers by itself, in the middle
        // of a line if need be, so the pixels never pause. SC rests only for the initialization, in the blanking.
        SHOW:
        if (grab) state <= STOP;
        else if (frame_start) {initialized, due, transfer, row} <= {2'b11, CYCLE_READ_INITIALIZATION, 9'd0};
        else if (settled && initialized && qsf_sync[1]) {due, transfer, row} <= {1'b1, CYCLE_READ_TRANSFER, row + 1'b1};

        default: if (blank_line) state <= IDLE;  // STOP
      endcase
    end
  end

  fifo #(.WIDTH(8), .DEPTH_BITS(5)) queue (
      .clk(clk), .rst(rst), .push(in_valid && state == CAPTURE), .push_data(in_pixel),
      .pop(write), .head(queued), .filled(filled), .overflow(overflow));

  refresh_timer #(.CLOCK_PS(CLOCK_PS), .PAUSE_NS(100000)) refresh (
      .clk(clk), .rst(rst), .request(refresh_due), .taken(ready && refresh_due && !due), .awake(awake));

  /* verilator lint_off PINCONNECTEMPTY */
  raster #(
      .PIXEL_CLOCKS(PIXEL_CLOCKS),
      .WIDTH(WIDTH), .H_FRONT(H_FRONT), .H_SYNC(H_SYNC), .H_BACK(H_BACK),
      .HEIGHT(HEIGHT), .V_FRONT(V_FRONT), .V_SYNC(V_SYNC), .V_BACK(V_BACK)
  ) raster (
      .clk(clk), .rst(rst), .run(state == SHOW), .frame_start(frame_start), .blank_line(blank_line),
      .fetch(), .sc_next(show_sc), .sdq(sdq),
      .pixel(pixel), .pixel_valid(pixel_valid), .hsync(hsync), .vsync(vsync));
  /* verilator lint_on PINCONNECTEMPTY */

  hm538123_sequencer #(.CLOCK_PS(CLOCK_PS), .GRADE(GRADE)) sequencer (
      .clk(clk), .rst(rst), .valid(due || refresh_due), .ready(ready),
      .cycle(due ? transfer : CYCLE_REFRESH), .row(due ? row : 9'd0),
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .we_n(we_n), .dsf(dsf), .se_n(se_n), .a(a));
endmodule
`default_nettype wire
