// Delays that do not fit their own width once they are counted in picoseconds. The row that was poked starves meanwhile.
`timescale 1ns / 1ps
module tb;
  localparam MS = 1000000;
  localparam [7:0] SHORT = 200, EVEN = 64;
  integer count = 9000000;
  real amount = 9e6;
  reg [7:0] narrow = 200;
  time last = 0;
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
      .ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0),
      .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());

  task show;
    begin
      $display("waited %0d", $time - last);
      last = $time;
    end
  endtask

  task pause(input integer ns);
    #ns;
  endtask

  initial begin
    // The variables must not be taken for constants.
    if ($test$plusargs("never")) begin count = 1; amount = 1; narrow = 1; end
    vram.poke(0, 8'h5a);
    #9000000 show;
    #(9 * MS) show;
    #9e6 show;
    #count show;
    #amount show;
    pause(9000000); show;
    #SHORT show;
    #EVEN show;
    #narrow show;
    $finish;
  end
endmodule
