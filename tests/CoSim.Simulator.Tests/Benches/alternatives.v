// A DRAM that another maker's can replace, for `cosim run --sweep --alternatives`, and a video RAM that none can. The
// plusargs set the DRAM's CAS pulse and the time from CAS to the sample of its data. Every other limit is always met.
//   MSM5118160-50, -60, -70:   tCAS and tCAC 13, 15, 20
//   GM71C18160-5, -6, -7:      tCAS and tCAC 13, 15, 18
`timescale 1ns / 1ps
/* verilator lint_off ZERODLY */
module tb;
  reg ras_n = 1, cas_n = 1;
  wire [15:0] dq;

  // Only OKI has the grade 60 and the symbol tROH.
  msm5118160 #(.GRADE(60), .OPTIONS("power_up=skip limit=tROH:10")) dram (
      .ras_n, .lcas_n(cas_n), .ucas_n(cas_n), .we_n(1'b1), .oe_n(1'b0), .a(10'd0), .dq);
`ifdef BOTH
  gm71c18160 #(.GRADE(5), .OPTIONS("power_up=skip")) other (
      .ras_n, .lcas_n(cas_n), .ucas_n(cas_n), .we_n(1'b1), .oe_n(1'b1), .a(10'd0), .dq());
`else
  hm53461 #(.OPTIONS("power_up=skip")) vram (
      .ras_n, .cas_n(1'b1), .dt_oe_n(1'b1), .we_n(1'b1), .a(8'd0), .dq(), .sc(1'b0), .se_n(1'b1), .sdq());
`endif

  real pulse, sample;
  initial begin
    if (!$value$plusargs("pulse=%f", pulse)) pulse = 100;
    if (!$value$plusargs("sample=%f", sample)) sample = 100;
    dram.poke(0, 16'hc35a);
    #1000 ras_n = 0;
    #100 cas_n = 0;
    #(sample) if (dq !== 16'hc35a) $fatal(1, "wrong data");
    #100 {ras_n, cas_n} = 2'b11;
    #200 ras_n = 0;
    #100 cas_n = 0;
    #(pulse) cas_n = 1;
    #100 ras_n = 1;
    #100 $finish;
  end
endmodule
