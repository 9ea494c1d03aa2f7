// Takes a step each time that a file appears in +folder=, and refreshes in between. Its chip's name tries to be markup.
// Step 1 fills rows 1 and 2, step 2 loses row 2 to a short precharge, and step 3 ends the run.
`timescale 1ns / 1ps
module tb;
  localparam U = 15;
  `include "vram_cycles.vh"
  km428c258 #(.GRADE(6)) \</title></script><img/src=x/onerror=alert(1)>"'&lt;{0}<!-- (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq));

  string folder;
  integer file;

  task await_step(input integer step);
    begin
      file = 0;
      while (file == 0) begin
        repeat (20) #10000 cbr(1, 1, 0);
        file = $fopen($sformatf("%s/%0d", folder, step), "r");
      end
    end
  endtask

  initial begin
    if (!$value$plusargs("folder=%s", folder)) folder = ".";
    power_up;
    await_step(1);
    fill(1, 0, 512, 1);
    fill(2, 0, 512, 1);
    write(1, 0, 8'h00);
    write(1, 1, 8'hFF);
    read(1, 1);
    expect8(got, 8'hFF);
    await_step(2);
    open_row(2, 1, 1, 0, 0);
    #100 ras_n = 1;
    #30 ras_n = 0;
    #100 close_row;
    await_step(3);
    finish;
  end
endmodule
