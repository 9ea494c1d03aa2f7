// One chip of each part, for `cosim run --sweep`. The plusargs set each video RAM's RAS precharge and the time from RAS to
// the sample of its read data. Every other limit is met at every grade.
//   KM428C258-6, -7, -8:     tRP 40, 50, 60     tRAC 60, 70, 80
//   HM538123-10, -12, -15:   tRP 80, 90, 100    tRAC 100, 120, 150
`timescale 1ns / 1ps
/* verilator lint_off ZERODLY */
module tb;
  reg [1:0] ras_n = 2'b11, cas_n = 2'b11;
  wire [7:0] km_dq, hm_dq;

  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) km (
      .ras_n(ras_n[0]), .cas_n(cas_n[0]), .dt_oe_n(cas_n[0]), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(km_dq),
      .sc(1'b0), .se_n(1'b1), .sdq());
  hm538123 #(.GRADE(15), .OPTIONS("power_up=skip")) hm (
      .ras_n(ras_n[1]), .cas_n(cas_n[1]), .dt_oe_n(cas_n[1]), .we_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(hm_dq),
      .sc(1'b0), .se_n(1'b1), .sdq(), .qsf());
  ks7308 fcm (
      .wck(1'b0), .rck(1'b0), .wen(1'b0), .hd(1'b0), .vd(1'b0), .rst_n(1'b0), .scs_n(1'b1), .sck(1'b1), .si(1'b0), .so(),
      .di(10'd0), .dout(), .hoe(), .test(2'b00), .topc(1'b0), .ntto(), .acto());

  task read_twice(input chip, input real precharge, input real sample);
    repeat (2) begin
      ras_n = ~(2'b01 << chip);
      #40 cas_n = ras_n;
      #(sample - 40) if ((chip ? hm_dq : km_dq) !== 8'h5a) $fatal(1, "wrong data from chip %0d", chip);
      #(300 - sample) ras_n = 2'b11; cas_n = 2'b11;
      #(precharge);
    end
  endtask

  reg km_is_slow = 0;
  always @(negedge ras_n[0]) #65 km_is_slow <= km_dq !== 8'h5a;

  real km_precharge, km_sample, hm_precharge, hm_sample;
  initial begin
    if (!$value$plusargs("km_precharge=%f", km_precharge)) km_precharge = 200;
    if (!$value$plusargs("km_sample=%f", km_sample)) km_sample = 200;
    if (!$value$plusargs("hm_precharge=%f", hm_precharge)) hm_precharge = 200;
    if (!$value$plusargs("hm_sample=%f", hm_sample)) hm_sample = 200;
    km.poke(0, 8'h5a);
    hm.poke(0, 8'h5a);
    #1000 read_twice(0, km_precharge, km_sample);
    read_twice(1, hm_precharge, hm_sample);
    if ($test$plusargs("fail")) $fatal(1, "broken by itself");
    if ($test$plusargs("endless_at_grade_7") && km_is_slow) forever #10;
    $finish;
  end
endmodule
