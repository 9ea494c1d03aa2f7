// All three designs in a row. The KS7308 steadies a camera field, the HM538123 captures it, and its scan-out is
// copied into the KM428C258, which feeds the screen.
`timescale 1ns / 1ps
`default_nettype none
module pipeline #(
    parameter CLOCK_PS = 40000,
    parameter HM_GRADE = 15,
    parameter KM_GRADE = 8,
    parameter BOARD_NS = 5,
    parameter PIXEL_CLOCKS = 2,
    parameter WIDTH = 288, H_FRONT = 8, H_SYNC = 32, H_BACK = 40,
    parameter HEIGHT = 192, V_FRONT = 2, V_SYNC = 2, V_BACK = 2
) (
    input  wire       clk,
    input  wire       rst,

    // As in ks7308_stabiliser.
    input  wire       camera_clk,
    input  wire       camera_hd,
    input  wire       camera_vd,
    input  wire       camera_active,
    input  wire [9:0] camera_data,
    input  wire [9:0] window_x,
    input  wire [9:0] window_y,
    input  wire [9:0] window_height,
    output wire       window_taken,

    // As in hm538123_frame_buffer.
    input  wire       grab,
    output wire       armed,

    output wire [7:0] pixel,
    output wire       pixel_valid,
    output wire       hsync,
    output wire       vsync,
    output wire       fault,  // a window was rejected, or a queue overflowed

    output wire       ks_rck, ks_wen, ks_hd, ks_vd, ks_rst_n, ks_scs_n, ks_sck, ks_si,
    input  wire       ks_so,
    output wire [9:0] ks_di,
    input  wire [9:0] ks_dout,

    output wire       hm_ras_n, hm_cas_n, hm_dt_oe_n, hm_we_n, hm_dsf, hm_sc, hm_se_n,
    output wire [8:0] hm_a,
    inout  wire [7:0] hm_sdq,
    input  wire       hm_qsf,

    output wire       km_ras_n, km_cas_n, km_dt_oe_n, km_we_n, km_dsf, km_sc,
    output wire [8:0] km_a,
    inout  wire [7:0] km_dq,
    input  wire [7:0] km_sdq
);
  `include "km428c258_cycles.vh"

  /* verilator lint_off UNUSEDSIGNAL */
  wire [9:0] steady_pixel;  // the video RAMs keep the top eight bits
  /* verilator lint_on UNUSEDSIGNAL */
  wire [7:0] still_pixel, queued;
  wire steady_valid, steady_field, still_valid, still_vsync, filled, host_ready;
  wire rejected, capture_overflow, copy_overflow;
  assign fault = rejected || capture_overflow || copy_overflow;

  // The screen starts with the first pixel copied, and so trails the copy by its vertical blanking.
  reg [17:0] copy_address;
  reg display;
  wire copy = filled && host_ready;
  always @(posedge clk)
    if (rst) {copy_address, display} <= 0;
    else if (still_vsync) copy_address <= 0;
    else if (copy) {copy_address, display} <= {copy_address + 1'b1, 1'b1};

  ks7308_stabiliser #(.CLOCK_PS(CLOCK_PS), .BOARD_NS(BOARD_NS), .PIXEL_CLOCKS(PIXEL_CLOCKS), .WIDTH(WIDTH)) stabiliser (
      .clk(clk), .rst(rst),
      .camera_clk(camera_clk), .camera_hd(camera_hd), .camera_vd(camera_vd),
      .camera_active(camera_active), .camera_data(camera_data),
      .window_x(window_x), .window_y(window_y), .window_height(window_height), .window_mirror(1'b0), .window_step(9'd256),
      .window_taken(window_taken), .rejected(rejected),
      .pixel(steady_pixel), .pixel_valid(steady_valid), .field_valid(steady_field),
      .rck(ks_rck), .wen(ks_wen), .hd(ks_hd), .vd(ks_vd), .rst_n(ks_rst_n),
      .scs_n(ks_scs_n), .sck(ks_sck), .si(ks_si), .so(ks_so), .di(ks_di), .dout(ks_dout));

  /* verilator lint_off PINCONNECTEMPTY */
  hm538123_frame_buffer #(
      .CLOCK_PS(CLOCK_PS), .GRADE(HM_GRADE), .BOARD_NS(BOARD_NS), .PIXEL_CLOCKS(PIXEL_CLOCKS),
      .WIDTH(WIDTH), .H_FRONT(H_FRONT), .H_SYNC(H_SYNC), .H_BACK(H_BACK),
      .HEIGHT(HEIGHT), .V_FRONT(V_FRONT), .V_SYNC(V_SYNC), .V_BACK(V_BACK)
  ) grabber (
      .clk(clk), .rst(rst), .grab(grab), .armed(armed),
      .in_field(steady_field), .in_valid(steady_valid), .in_pixel(steady_pixel[9:2]), .overflow(capture_overflow),
      .pixel(still_pixel), .pixel_valid(still_valid), .hsync(), .vsync(still_vsync),
      .ras_n(hm_ras_n), .cas_n(hm_cas_n), .dt_oe_n(hm_dt_oe_n), .we_n(hm_we_n), .dsf(hm_dsf), .a(hm_a),
      .sc(hm_sc), .se_n(hm_se_n), .sdq(hm_sdq), .qsf(hm_qsf));

  // The scan-out never pauses, but the page writes do: for refreshes, split transfers and new rows.
  fifo #(.WIDTH(8), .DEPTH_BITS(6)) queue (
      .clk(clk), .rst(rst), .push(still_valid), .push_data(still_pixel),
      .pop(copy), .head(queued), .filled(filled), .overflow(copy_overflow));

  km428c258_frame_buffer #(
      .CLOCK_PS(CLOCK_PS), .GRADE(KM_GRADE), .BOARD_NS(BOARD_NS), .PIXEL_CLOCKS(PIXEL_CLOCKS),
      .WIDTH(WIDTH), .H_FRONT(H_FRONT), .H_SYNC(H_SYNC), .H_BACK(H_BACK),
      .HEIGHT(HEIGHT), .V_FRONT(V_FRONT), .V_SYNC(V_SYNC), .V_BACK(V_BACK)
  ) frame_buffer (
      .clk(clk), .rst(rst),
      .host_valid(filled), .host_ready(host_ready), .host_cycle(CYCLE_WRITE), .host_address(copy_address),
      .host_data(queued), .host_planes(8'hFF), .host_read_valid(), .host_read_data(),
      .display(display), .pixel(pixel), .pixel_valid(pixel_valid), .hsync(hsync), .vsync(vsync),
      .ras_n(km_ras_n), .cas_n(km_cas_n), .dt_oe_n(km_dt_oe_n), .we_n(km_we_n), .dsf(km_dsf), .a(km_a), .dq(km_dq),
      .sc(km_sc), .sdq(km_sdq));
  /* verilator lint_on PINCONNECTEMPTY */
endmodule
`default_nettype wire
