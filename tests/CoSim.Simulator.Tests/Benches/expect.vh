// Self-checks for a bench that includes vram_cycles.vh.

// With no X or Z, as in Verilator, an unknown word must at least be the wrong word, and a released bus reads 0.
`ifdef VERILATOR
`define UNKNOWN(bus, word) expect8({7'b0, bus != word}, 1)
`define RELEASED(bus) expect8(bus, 0)
`else
`define UNKNOWN(bus, word) expect8(bus, 8'bx)
`define RELEASED(bus) expect8(bus, 8'bz)
`endif

reg [8*32-1:0] scenario;
integer count;

task pick_scenario;
  if (!$value$plusargs("case=%s", scenario)) scenario = "clean";
endtask

// A single delay of more than 2^32 ps wraps in Verilator 5.006.
task wait_ms(input integer ms);
  repeat (ms) #1000000;
endtask
