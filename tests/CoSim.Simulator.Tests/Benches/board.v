// Several chips, wired in the ways that boards wire them. +case=fault gives one of them a short precharge.
`timescale 1ns / 1ps
module tb;
  localparam U = 20;
  `include "vram_cycles.vh"
  `include "expect.vh"

  // Two chips on the halves of a wide bus. Their serial ports are tied off, and their serial data is left open.
  wire [15:0] wide = drive ? {~d, d} : 16'bz;
  reg [1:0] glitch = 0;
  genvar i;
  generate
    for (i = 0; i < 2; i = i + 1) begin : lane
      km428c258 #(.GRADE(6 + i), .OPTIONS("power_up=skip waive=accidental-transfer")) vram (
          .ras_n(ras_n & !glitch[i]), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(1'b0),
          .a(a), .dq(wide[8*i+:8]), .sc(1'b0), .se_n(1'b1), .sdq());
    end
  endgenerate

  // Two chips that take turns on a data bus and a serial bus, both with pull-ups.
  tri1 [7:0] shared, serial;
  reg [1:0] oe_n = 2'b11, bank_se_n = 2'b11;
  reg transferring = 0;
  assign shared = drive ? d : 8'bz;
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) bank0 (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(transferring ? dt_oe_n : oe_n[0]), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(a), .dq(shared), .sc(sc), .se_n(bank_se_n[0]), .sdq(serial));
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) bank1 (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(transferring ? dt_oe_n : oe_n[1]), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(a), .dq(shared), .sc(sc), .se_n(bank_se_n[1]), .sdq(serial));

  // A chip whose controller has no outputs until its reset: X in Icarus, and low in Verilator.
  reg in_reset = 1;
  reg [14:0] unset;
  wire [14:0] late = in_reset ? unset : {ras_n, cas_n, dt_oe_n, we_n, dsf, a};
  wire [7:0] late_dq = drive && !in_reset ? d : 8'bz;
  km428c258 #(.OPTIONS("power_up=skip waive=accidental-transfer")) waking (
      .ras_n(late[14]), .cas_n(late[13]), .dt_oe_n(late[12]), .wel_n(late[11]), .weu_n(late[10]), .dsf(late[9]),
      .a(late[8:0]), .dq(late_dq), .sc(unset[0]), .se_n(unset[1]), .sdq());

  initial begin
    pick_scenario;
    waking.poke(5, 8'h69);
    #0.001 `RELEASED(late_dq); expect8(shared, 8'hff);
    #19999.999 `RELEASED(late_dq);
    in_reset = 0;
    #100;
    write(1, 2, 8'h3c);
    bank1.poke(514, 8'h81);

    open_row(1, 1, 1, 0, 0);
    a = 2;
    #U cas_n = 0; dt_oe_n = 0; oe_n = 2'b10;
    #60 expect8(wide[7:0], 8'h3c); expect8(wide[15:8], 8'hc3); expect8(shared, 8'h3c); expect8(late_dq, 8'h3c);
    repeat (3) begin
      oe_n = 2'b01; #15 expect8(shared, 8'h81);
      #15 oe_n = 2'b10; #15 expect8(shared, 8'h3c);
      #15;
    end
    oe_n = 2'b11; close_row;
    expect8(shared, 8'hff);

    transferring = 1; transfer(1, 2, 1, 0, 0); transferring = 0;
    clock_sam;
    expect8(serial, 8'hff);
    repeat (3) begin
      bank_se_n = 2'b10; #15 expect8(serial, 8'h3c);
      #15 bank_se_n = 2'b01; #15 expect8(serial, 8'h81);
      #15;
    end

    open_row(0, 1, 1, 0, 0);
    a = 5; lane[0].vram.poke(5, 0); lane[1].vram.poke(5, 0);
    #U cas_n = 0; dt_oe_n = 0;
    #60 expect8(late_dq, 8'h69);
    close_row;

    if (scenario == "fault") begin
      glitch[1] = 1; #100 glitch[1] = 0; #45 glitch[1] = 1; #100 glitch[1] = 0;
    end
    #100 finish;
  end
endmodule
