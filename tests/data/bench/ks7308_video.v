// 100 lines of 720 pixels through a KS7308, written at 14.3 MHz and read at 16.1 MHz, one line late.
`timescale 1ns / 1ps
module tb;
  localparam LINES = 100, PIXELS = 720;
  reg wck = 0, rck = 0, wen = 1, hd = 0, hd_seen = 0;
  reg [9:0] di = 0;
  wire [9:0] dout;
  ks7308 #(.OPTIONS("power_up=skip")) fcm (
      .wck(wck), .rck(rck), .wen(wen), .hd(hd), .vd(1'b0), .rst_n(1'b1), .scs_n(1'b1), .sck(1'b1), .si(1'b0), .so(),
      .di(di), .dout(dout), .hoe(), .test(2'b00), .topc(1'b0), .ntto(), .acto());
  always #35 wck = !wck;
  always #31 rck = !rck;

  integer x = 0, y = 0, read_x = PIXELS, checked = 0, wrong = 0;
  always @(posedge wck) begin
    x <= (x + 1) % 910;
    y <= x == 909 ? y + 1 : y;
    hd <= x >= 10 && x < 20;
    wen <= x < 100 || x >= 100 + PIXELS;
    di <= x[9:0] + y[9:0];
    if (y == LINES + 1) begin
      $display("checked %0d, wrong %0d", checked, wrong);
      if (wrong != 0) $fatal(1, "data mismatch");
      $finish;
    end
  end

  always @(posedge rck) begin
    hd_seen <= hd;
    read_x <= hd && !hd_seen ? 0 : read_x + 1;
    if (y > 0 && read_x < PIXELS) begin
      checked <= checked + 1;
      if (dout !== read_x[9:0] + 10'd99 + y[9:0]) wrong <= wrong + 1;
    end
  end
endmodule
