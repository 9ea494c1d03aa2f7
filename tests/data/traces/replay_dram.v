// Replays a recording of an 8-bit DRAM controller on an MSM5118160, wired like a SIMM: OE is tied low.
// +trace=<file> names it.
// A line is: picoseconds since the last, RAS CAS WE, address, flags (drive DQ; check DQ), data driven, data expected.
// A check comes just before its line takes effect. The upper byte carries the inverse of the lower one.
`timescale 1ps / 1ps
module tb;
  reg ras_n = 1, cas_n = 1, we_n = 1, drive = 0;
  reg [9:0] a = 0, next_a;
  reg [7:0] data = 0, next_data, want;
  wire [15:0] dq = drive ? {~data, data} : 16'bz;
  msm5118160 #(.OPTIONS("power_up=skip")) dram (
      .ras_n(ras_n), .lcas_n(cas_n), .ucas_n(cas_n), .we_n(we_n), .oe_n(1'b0), .a(a), .dq(dq));

  reg [8*1024-1:0] path;
  reg [2:0] strobes;
  reg [1:0] flags;
  integer file, gap, fields, checked = 0, wrong = 0;

  task read_line;
    fields = $fscanf(file, "%d %b %h %b %h %h", gap, strobes, next_a, flags, next_data, want);
  endtask

  initial begin
    if (!$value$plusargs("trace=%s", path)) $fatal(1, "give +trace=FILE");
    file = $fopen(path, "r");
    if (file == 0) $fatal(1, "cannot open %0s", path);
    #1000 read_line;
    while (fields == 6) begin
      if (gap > 0) #(gap);
      if (flags[0]) begin
        checked = checked + 1;
        if (dq !== {~want, want}) wrong = wrong + 1;
      end
      {ras_n, cas_n, we_n, a, drive, data} = {strobes, next_a, flags[1], next_data};
      read_line;
    end
    #1000 $display("checked %0d, wrong %0d", checked, wrong);
    if (wrong > 0 || checked == 0) $fatal(1, "the model read out wrong data");
    $finish;
  end
endmodule
