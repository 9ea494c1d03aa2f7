// A first bench for the @PART@. It writes four words, and reads them back through both ports.
// The tasks stand in for your controller. `cosim parts @PART@` lists the pins, options and rules.
`timescale 1ns / 1ps
module tb;
  // Make this 30 to see a violation.
  localparam PRECHARGE_NS = 120;

  reg ras_n = 1, cas_n = 1, dt_oe_n = 1, we_n = 1, sc = 0, dq_drive = 0;
  reg [8:0] a = 0;
  reg [7:0] dq_out = 0;
  wire [7:0] dq = dq_drive ? dq_out : 8'bz;
  wire [7:0] sdq;

  @PART@ #(.GRADE(@GRADE@), .OPTIONS("")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .dsf(1'b0), .a(a), .dq(dq),
      .sc(sc), .se_n(1'b0), .sdq(sdq), @PINS@);

  task open(input [8:0] row, input [8:0] column);
    begin
      a = row;
      #(PRECHARGE_NS) ras_n = 0;
      #40 a = column;
    end
  endtask

  task close;
    {ras_n, cas_n, dt_oe_n, we_n, dq_drive} = 5'b11110;
  endtask

  task write(input [8:0] row, input [8:0] column, input [7:0] word);
    begin
      open(row, column);
      {we_n, dq_drive, dq_out} = {2'b01, word};
      #20 cas_n = 0;
      #120 close;
    end
  endtask

  task read(input [8:0] row, input [8:0] column, output [7:0] word);
    begin
      open(row, column);
      #20 {cas_n, dt_oe_n} = 2'b00;
      #120 word = dq;
      close;
    end
  endtask

  // Copies a row to the serial register, where SC will start at the column.
  task transfer(input [8:0] row, input [8:0] column);
    begin
      #60 dt_oe_n = 0;
      open(row, column);
      #20 cas_n = 0;
      #100 dt_oe_n = 1;
      #40 close;
    end
  endtask

  task shift(output [7:0] word);
    begin
      #50 sc = 1;
      #70 sc = 0;
      word = sdq;
    end
  endtask

  // CAS before RAS. A longer bench must refresh all 512 rows every 8 ms.
  task refresh;
    begin
      #60 cas_n = 0;
      #60 ras_n = 0;
      #180 close;
    end
  endtask

  integer right = 0;
  reg [8:0] column;
  reg [7:0] word;
  initial begin
    // The chip's power-up. OPTIONS("power_up=skip") lets a bench leave it out.
    #200_000 repeat (8) refresh;
    repeat (8) shift(word);

    for (column = 0; column < 4; column = column + 1) write(9'h012, column, 8'hA0 + column[7:0]);
    for (column = 0; column < 4; column = column + 1) begin
      read(9'h012, column, word);
      if (word === 8'hA0 + column[7:0]) right = right + 1;
    end
    transfer(9'h012, 0);
    for (column = 0; column < 4; column = column + 1) begin
      shift(word);
      if (word === 8'hA0 + column[7:0]) right = right + 1;
    end

    $display("%0d of 8 words are right.", right);
    if (right != 8) $fatal(1, "the data came back wrong");
    $finish;
  end
endmodule
