// Cycles and checks that the feature benches of both video RAMs share. The bench declares COLUMNS and `vram`.
reg [7:0] word;
reg [8:0] column;
real delay;

function [7:0] art(input [8:0] row, input [8:0] col);
  art = pattern(row, col, 37);
endfunction

task preload(input [8:0] row);
  integer c;
  for (c = 0; c < COLUMNS; c = c + 1) vram.poke(row * COLUMNS + c, art(row, c[8:0]));
endtask

task expect_read(input [8:0] row, input [8:0] col, input [7:0] want);
  begin read(row, col); expect8(got, want); end
endtask

task expect_serial(input [8:0] row, input integer first, input integer last);
  integer c;
  for (c = first; c <= last; c = c + 1) begin clock_sam; expect8(got, art(row, c[8:0])); end
endtask

task masked_write(input [8:0] row, input [8:0] col, input [7:0] mask, input [7:0] data);
  begin open_row(row, 1, 0, 0, mask); write_column(col, data, 2'b00, 0); end
endtask

task load_register(input is_colour, input [7:0] data);
  begin open_row(0, 1, 1, 1, 0); write_column(0, data, 2'b00, is_colour); end
endtask

task flash(input [8:0] row, input [7:0] mask);
  begin open_row(row, 1, 0, 1, mask); #(4 * U) close_row; end
endtask

// Writes the pattern of a row's columns into the serial register.
task shift_in(input [8:0] row, input integer first, input integer last);
  integer c;
  begin
    for (c = first; c <= last; c = c + 1) begin sd = art(row, c[8:0]); sdrive = 1; #U sc = 1; #U sc = 0; end
    sdrive = 0;
  end
endtask

// A write transfer with a mask of 0, in which the controller takes SDQ `delay` after RAS falls.
task turn_in_and_drive;
  fork
    begin transfer(1, 0, 0, 0, 0); end
    begin #(U + delay) sd = 8'h33; sdrive = 1; end
  join
endtask
