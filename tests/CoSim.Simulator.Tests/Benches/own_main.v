// A chip whose RAS is driven by own_main.cpp.
`timescale 1ns / 1ps
module tb (input ras_n, input stop);
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (.ras_n(ras_n), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1),
      .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
  always @(posedge stop) $finish;
  inner #(2) checks ();
endmodule

// Its final block comes after the chip's.
module inner #(parameter DEPTH = 0);
  /*verilator no_inline_module*/
  if (DEPTH > 0) begin : below
    inner #(DEPTH - 1) checks ();
  end else begin : last
    reg [7:0] word;
    final
      if ($test$plusargs("late_peek")) begin
        tb.vram.poke(1, 8'h5A);
        tb.vram.peek(1, word);
        $display("the word is %h", word);
      end
  end
endmodule
