// Compares each pixel that left a chip with what it should be, and saves the picture to +picture=FILE.
`timescale 1ns / 1ps
module screen #(
    parameter WIDTH = 640,
    parameter HEIGHT = 400,
    parameter BITS = 8  // the top eight are drawn, as RRRGGGBB
);
  localparam [7:0] MAGENTA = 8'b111_000_11;  // no test picture uses it
  localparam MAX_MESSAGES = 5;

  png_writer #(.MAX_PIXELS(WIDTH * HEIGHT)) png ();

  integer shown = 0, wrong = 0;

  // How many lines the bench should run: `full`, or fewer with +lines=N.
  function integer lines_wanted(input integer full);
    integer lines;
    if ($value$plusargs("lines=%d", lines) == 0) lines = full;
    if ((lines >= 4 && lines <= full && lines % 4 == 0) !== 1'b1)
      $fatal(1, "+lines must be a multiple of 4 from 4 to %0d", full);
    return lines;
  endfunction

  // `at` is y * WIDTH + x.
  task show(input integer at, input [BITS-1:0] actual, input [BITS-1:0] expected);
    png.pixels[at] = actual[BITS-1-:8];
    shown++;
    if (actual !== expected) begin
      if (wrong < MAX_MESSAGES)
        $display("%0.3f ns  wrong pixel: (%0d, %0d) is %h, should be %h",
                 $realtime, at % WIDTH, at / WIDTH, actual, expected);
      wrong++;
`ifdef VERILATOR
      // With no X, an unknown pixel cannot be told from a wrong one.
      png.pixels[at] = MAGENTA;
`else
      if (^actual === 1'bx) png.pixels[at] = MAGENTA;
`endif
    end
  endtask

  // Saves the first `lines` lines and ends the run.
  task finish(input integer lines);
    string path;
    if ($value$plusargs("picture=%s", path)) png.save(path, WIDTH, lines);
    if (shown != WIDTH * lines) $fatal(1, "%0d pixels arrived, not %0d", shown, WIDTH * lines);
    else if (wrong != 0) $fatal(1, "%0d of %0d pixels are wrong", wrong, shown);
    else $display("All %0d pixels are right.", shown);
    $finish;
  endtask
endmodule
