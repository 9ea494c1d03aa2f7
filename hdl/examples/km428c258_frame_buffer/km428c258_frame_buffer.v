// An 8-bit frame buffer in one KM428C258. Pixel (x, y) is at address y * WIDTH + x, so lines straddle the chip's rows.
// Split transfers refill one half of the serial register while the other is on the screen.
`timescale 1ns / 1ps
`default_nettype none
module km428c258_frame_buffer #(
    parameter CLOCK_PS = 19860,  // twice VGA's 25.175 MHz
    parameter GRADE = 8,
    parameter BOARD_NS = 5,      // from a clock edge out to the chip and back into a register
    parameter PIXEL_CLOCKS = 2,
    parameter WIDTH = 640, H_FRONT = 16, H_SYNC = 96, H_BACK = 48,
    parameter HEIGHT = 400, V_FRONT = 12, V_SYNC = 2, V_BACK = 35
) (
    input  wire        clk,
    input  wire        rst,

    // A request is taken at a clock edge with `host_valid` and `host_ready` high. Reads return in order.
    input  wire        host_valid,
    output wire        host_ready,
    input  wire [ 2:0] host_cycle,   // see km428c258_cycles.vh
    input  wire [17:0] host_address,
    input  wire [ 7:0] host_data,
    input  wire [ 7:0] host_planes,  // the bits that a write may change
    output wire        host_read_valid,
    output wire [ 7:0] host_read_data,

    input  wire        display,      // starts the raster, at the beginning of the vertical blanking
    output wire [ 7:0] pixel,
    output wire        pixel_valid,
    output wire        hsync,
    output wire        vsync,

    output wire        ras_n,
    output wire        cas_n,
    output wire        dt_oe_n,
    output wire        we_n,         // to both WEL and WEU
    output wire        dsf,
    output wire [ 8:0] a,
    inout  wire [ 7:0] dq,
    output reg         sc,
    input  wire [ 7:0] sdq           // tie SE low
);
  `include "km428c258_cycles.vh"

  localparam T_SCC = GRADE == 6 ? 18 : GRADE == 7 ? 22 : 25;
  localparam T_SCA = GRADE == 6 ? 15 : GRADE == 7 ? 17 : 20;
  localparam PIXEL_NS = PIXEL_CLOCKS * CLOCK_PS / 1000;
  generate
    if (PIXEL_CLOCKS < 2 || PIXEL_NS < T_SCC || PIXEL_NS < T_SCA + BOARD_NS) begin : too_fast
      initial $fatal(1, "a pixel must last two clocks, tSCC, and tSCA + BOARD_NS");
    end
    if (WIDTH * HEIGHT > 512 * 512) begin : too_large
      initial $fatal(1, "the chip holds at most 262144 pixels");
    end
  endgenerate

  // Where in each half of the serial register the refill of the other half is asked for: past tSTS, and as far
  // as can be from the next change of half.
`ifdef FAULT_LATE_SPLIT_TRANSFER
  localparam [7:0] REFILL_AT = 248;
`else
  localparam [7:0] REFILL_AT = 2;
`endif

  wire awake, refresh_due, ready;
  wire frame_start, fetch, sc_next;
  reg [17:0] scan_address;  // of the next pixel to leave the chip
  reg transfer_due, split;
  reg [8:0] transfer_row;

  // The screen cannot wait, a refresh can wait a little, and the host has what is left.
`ifdef FAULT_STARVED_REFRESH
  wire refresh_wanted = refresh_due && scan_address == 0;
`else
  wire refresh_wanted = refresh_due;
`endif
  wire refresh_next = refresh_wanted && !transfer_due;
  wire host_next = awake && !refresh_wanted && !transfer_due;
  assign host_ready = ready && host_next;

  always @(posedge clk)
    if (rst) {sc, scan_address, transfer_due} <= 0;
    else begin
      // The serial port needs eight clocks to wake up. It gets one with each wake-up refresh.
      sc <= awake ? sc_next : !ras_n;
      if (ready) transfer_due <= 0;
      if (frame_start) begin
        scan_address <= 0;
        {transfer_due, split, transfer_row} <= {2'b10, 9'd0};
      end else if (fetch) begin
        scan_address <= scan_address + 1'b1;
        // The upper half of a row is followed by the lower half of the next.
        if (scan_address[7:0] == REFILL_AT)
          {transfer_due, split, transfer_row} <= {2'b11, scan_address[17:9] + {8'd0, scan_address[8]}};
      end
    end

  refresh_timer #(.CLOCK_PS(CLOCK_PS), .PAUSE_NS(200000)) refresh (
      .clk(clk), .rst(rst), .request(refresh_due), .taken(ready && refresh_next), .awake(awake));

  /* verilator lint_off PINCONNECTEMPTY */
  raster #(
      .PIXEL_CLOCKS(PIXEL_CLOCKS),
      .WIDTH(WIDTH), .H_FRONT(H_FRONT), .H_SYNC(H_SYNC), .H_BACK(H_BACK),
      .HEIGHT(HEIGHT), .V_FRONT(V_FRONT), .V_SYNC(V_SYNC), .V_BACK(V_BACK)
  ) raster (
      .clk(clk), .rst(rst), .run(display && awake), .frame_start(frame_start), .blank_line(),
      .fetch(fetch), .sc_next(sc_next), .sdq(sdq),
      .pixel(pixel), .pixel_valid(pixel_valid), .hsync(hsync), .vsync(vsync));
  /* verilator lint_on PINCONNECTEMPTY */

  wire [2:0] transfer_cycle = split ? CYCLE_SPLIT_TRANSFER : CYCLE_READ_TRANSFER;
  wire [7:0] dq_out;
  wire dq_drive;
  assign dq = dq_drive ? dq_out : 8'bz;

  km428c258_sequencer #(.CLOCK_PS(CLOCK_PS), .GRADE(GRADE), .BOARD_NS(BOARD_NS)) sequencer (
      .clk(clk), .rst(rst),
      .valid(transfer_due || refresh_next || (host_next && host_valid)), .ready(ready),
      .cycle(transfer_due ? transfer_cycle : refresh_next ? CYCLE_REFRESH : host_cycle),
      .address(transfer_due ? {transfer_row, 9'd0} : host_address), .data(host_data), .planes(host_planes),
      .read_valid(host_read_valid), .read_data(host_read_data),
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .we_n(we_n), .dsf(dsf), .a(a),
      .dq_out(dq_out), .dq_drive(dq_drive), .dq_in(dq));
endmodule
`default_nettype wire
