// The host: draws a sunset from top to bottom with every kind of write. Each drawing task also paints `expected`
// pixel by pixel, with no knowledge of rows, blocks or pages.
`timescale 1ns / 1ps
module painter (
    input  wire        clk,
    output reg         valid = 0,
    input  wire        ready,
    output reg  [ 2:0] cycle = 0,
    output reg  [17:0] address = 0,
    output reg  [ 7:0] data = 0,
    output reg  [ 7:0] planes = 0,
    input  wire        read_valid,
    input  wire [ 7:0] read_data
);
  `include "km428c258_cycles.vh"
  `include "test_card.svh"

  localparam WIDTH = 640, HEIGHT = 400, HORIZON = 300;
  localparam CARD_WIDTH = 128, CARD_HEIGHT = 96, CARD_LEFT = 24, COPY_LEFT = 488, CARD_TOP = 136;
  localparam [7:0] ALL = 8'hFF, BLUE = 8'h03, GREEN = 8'h1C;

  reg [7:0] expected[0:WIDTH*HEIGHT-1];
  integer wrong_reads = 0;

  reg taken = 0;  // toggles
  reg [7:0] read_line[0:CARD_WIDTH-1];
  integer reads = 0;
  always @(posedge clk) begin
    if (valid && ready) taken <= !taken;
    if (read_valid) begin
      read_line[reads%CARD_WIDTH] <= read_data;
      reads <= reads + 1;
    end
  end

  task request(input [2:0] kind, input integer at, input [7:0] value, input [7:0] mask);
    {valid, cycle, address, data, planes} = {1'b1, kind, at[17:0], value, mask};
    @(taken);
  endtask

  task plot(input integer at, input [7:0] colour, input [7:0] mask);
    expected[at] = expected[at] & ~mask | colour & mask;
    request(CYCLE_WRITE, at, colour, mask);
  endtask

  // Four lines are exactly five rows.
  task clear_four_lines(input integer start, input [7:0] colour);
    for (int at = start; at < start + 4 * WIDTH; at++) expected[at] = colour;
    request(CYCLE_LOAD_COLOUR, 0, colour, ALL);
    for (int at = start; at < start + 4 * WIDTH; at += 512) request(CYCLE_FLASH_WRITE, at, 0, ALL);
  endtask

  task fill(input integer first, input integer length, input [7:0] colour, input [7:0] mask);
    integer last;
    reg [3:0] columns;
    last = first + length - 1;
    for (int at = first; at <= last; at++) expected[at] = expected[at] & ~mask | colour & mask;
    request(CYCLE_LOAD_COLOUR, 0, colour, ALL);
    for (int block = first / 4; block <= last / 4; block++) begin
      columns = 4'b1111;
      if (block == first / 4) columns &= 4'b1111 << first % 4;
      if (block == last / 4) columns &= 4'b1111 >> 3 - last % 4;
      request(CYCLE_BLOCK_WRITE, 4 * block, {4'd0, columns}, mask);
    end
  endtask

  // Reads one line of the card from the chip, and writes it back mirrored.
  task mirror(input integer from, input integer to);
    integer reads_wanted;
    reads_wanted = reads + CARD_WIDTH;
    for (int x = 0; x < CARD_WIDTH; x++) request(CYCLE_READ, from + x, 0, ALL);
    valid = 0;
    while (reads != reads_wanted) @(negedge clk);
    for (int x = 0; x < CARD_WIDTH; x++) begin
      if (read_line[x] !== expected[from+x]) begin
        if (wrong_reads == 0)
          $display("%0.3f ns  wrong read: address %0d gave %h, should be %h",
                   $realtime, from + x, read_line[x], expected[from+x]);
        wrong_reads++;
      end
      expected[to+CARD_WIDTH-1-x] = expected[from+x];
    end
    for (int x = 0; x < CARD_WIDTH; x++) request(CYCLE_WRITE, to + x, read_line[CARD_WIDTH-1-x], ALL);
  endtask

  function [7:0] background(input integer y);
    reg [79:0] sky;
    sky = 80'h01_02_26_46_6A_8A_AD_CD_ED_F0;
    if (y >= HORIZON) return y % 12 == 0 ? 8'h06 : 8'h05;
    return sky[8*(9-y/30)+:8];
  endfunction

  function [28:0] title(input integer line);
    case (line)
      0: return 29'b01110_0_00000_0_01111_0_00100_0_00000;
      1: return 29'b10001_0_00000_0_10000_0_00000_0_00000;
      2: return 29'b10000_0_01110_0_10000_0_01100_0_11010;
      3: return 29'b10000_0_10001_0_01110_0_00100_0_10101;
      4: return 29'b10000_0_10001_0_00001_0_00100_0_10101;
      5: return 29'b10001_0_10001_0_00001_0_00100_0_10101;
      default: return 29'b01110_0_01110_0_11110_0_01110_0_10101;
    endcase
  endfunction

  // Draws line `y` of the scene on the screen line that begins at `start`.
  task draw_line(input integer start, input integer y);
    reg [28:0] dots;
    integer half;
    if (y >= 28 && y < 28 + 7 * 11) begin
      dots = title((y - 28) / 11);
      for (int x = 161; dots != 0; x += 11) begin
        if (dots[28]) fill(start + x, 11, 8'hFF, ALL);
        dots <<= 1;
      end
    end

    if (y > 170 && y < HORIZON) begin  // the sun
      half = 0;
      while (half * half + (y - 265) * (y - 265) < 95 * 95) half++;
      fill(start + 320 - half, 2 * half + 1, y < 230 ? 8'hFD : y < 270 ? 8'hFC : 8'hF8, ALL);
    end

    if (y >= HORIZON - 48 && y < HORIZON) begin  // two headlands
      fill(start, (y - HORIZON + 49) * 4 + y % 3, 8'h00, ALL);
      fill(start + WIDTH - (y - HORIZON + 49) * 3, (y - HORIZON + 49) * 3, 8'h00, ALL);
    end

    // The sun on the water. A masked block write leaves the water's blue, and masked writes add glints of green.
    if (y >= HORIZON && y % 8 < 5) begin
      half = 90 - (y - HORIZON) * 2 / 3 + y * 7 % 19;
      fill(start + 320 - half, 2 * half, 8'hF0, ~BLUE);
      for (int x = -half / 2; x < half / 2; x += 2) plot(start + 320 + x + y % 2, ALL, GREEN);
    end

    if (y >= CARD_TOP && y < CARD_TOP + CARD_HEIGHT) begin
      for (int x = 0; x < CARD_WIDTH; x++)
        plot(start + CARD_LEFT + x, test_card(x - CARD_WIDTH / 2, y - CARD_TOP - CARD_HEIGHT / 2, 44), ALL);
      mirror(start + CARD_LEFT, start + COPY_LEFT);
    end
  endtask

  // Fewer than 400 lines hold the whole scene, squashed.
  task draw(input integer lines);
    for (int line = 0; line < lines; line++) begin
      if (line % 4 == 0) clear_four_lines(line * WIDTH, background(line * HEIGHT / lines));
      draw_line(line * WIDTH, line * HEIGHT / lines);
    end
    valid = 0;
  endtask
endmodule
