// One legal read, and then an ending. +what= picks it, and +when= places it against $finish.
`timescale 1ns / 1ps
module scoreboard (input [8*32-1:0] what);
  // Its final block then runs after the part's.
  /*verilator no_inline_module*/
  final if (what == "inner_final") $error("a word never came back");
endmodule

module wrapper (input [8*32-1:0] what);
  scoreboard board (what);
endmodule

module tb;
  localparam U = 20;
  `include "vram_cycles.vh"

  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip init=zero")) vram (
      .ras_n, .cas_n, .dt_oe_n, .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf, .a, .dq, .sc, .se_n, .sdq);

  reg [8*32-1:0] what, when;
  string path;
`ifndef VERILATOR
  reg [63:0] unset;
`endif
  reg [7:0] rom[0:3];
  reg tick = 0, late = 0, never = 0;
  wrapper wrapped (what);

  function automatic integer fails(input integer status);
    $fatal(1, "in a function");
    return status;
  endfunction

  function automatic integer finishes(input integer status);
    $finish;
    return status;
  endfunction

  // It takes no simulated time. The test sends a signal meanwhile, and never makes the file.
  function automatic integer spins(input integer file);
    $display("running");
    $fflush;
    while (file == 0) file = $fopen(path, "r");
    return file;
  endfunction

  task read_vectors(input string name);
    integer file;
    begin file = $fopen(name, "r"); checked = $fscanf(file, "%h", got); end
  endtask

  task happen;
    case (what)
      "fatal": $fatal(1, "on purpose");
      "error": $error("on purpose");
      "stop": $stop;
      "assertion": assert (never);
      "display_then_fatal": begin $display("mismatch"); $fflush; $fatal(1, "on purpose"); end
      "function": checked = fails(1);
      "finish": $finish;
      "finish_in_function": checked = finishes(1);
      "signal": checked = spins(0);
      "missing_file": $readmemh(path, rom);
      "says_error": $display("ERROR: endings.v:1: $readmemh: Unable to open a.hex for reading.");
`ifdef VERILATOR
      "give_up": $readmemh("endings.v", rom);
      "exit": $c("exit(0);");
      "vanish": $c("_Exit(0);");
`else
      "give_up": begin $dumpfile(path); $dumpvars; end
      "unnamed_file": $readmemh(unset, rom);
      "long_file": $readmemh("../../data/traces/megadrive_h40.trace", rom);
      "no_vectors": begin read_vectors("endings.v"); read_vectors(path); end
      "return_0": $finish_and_return(0);
      "return_2": $finish_and_return(2);
      "return_256": $finish_and_return(256);
      "return_x": $finish_and_return(32'b0x0);
`endif
      default: ;
    endcase
  endtask

  // Simulators run the processes of one edge in different orders, so there is one on each side of $finish.
  always @(posedge tick) if (when == "with_first") happen;
  always @(posedge tick) begin late <= 1; if (when != "instead") $finish; end
  always @(posedge tick) if (when == "with_last" || when == "instead") happen;
  always @(posedge tick) if ($test$plusargs("twice")) $finish;
  always @(posedge late) if (when == "with_later_region") happen;
  initial begin wait (late); if (when == "with_a_waiter") happen; end

  final
    case (what)
      "final_error": $error("a word never came back");
      "final_fatal": begin $display("missing"); $fatal(1, "a word never came back"); end
      "final_finish": $finish;
      "final_stop": $stop;
      "final_signal": checked = spins(0);
      default: ;
    endcase

  initial begin
    if (!$value$plusargs("what=%s", what) || !$value$plusargs("when=%s", when)) $fatal(1, "no case");
    if (!$value$plusargs("path=%s", path)) path = "no/such/folder/file.vcd";
    if (!$test$plusargs("idle")) #100 read(1, 2);
    if ($test$plusargs("violation")) begin ras_n = 0; #100 ras_n = 1; #30 ras_n = 0; #100 close_row; end
    while ($test$plusargs("chatty")) begin read(1, 2); $display("still here"); end
    #10 if (when == "before") happen;
    #10 tick = 1;
    #10 if (when == "after") happen;
  end
endmodule
