// Loads +load=FILE into one of three idle parts, chosen by +part=NAME, and dumps it to +dump=FILE.
// With +names, it passes a file's name in every way that a bench can. It is Verilog-2005, apart from STRINGS.
`timescale 1ns / 1ps
module tb;
  km428c258 km (
      .ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .wel_n(1'b1), .weu_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(),
      .sc(1'b0), .se_n(1'b1), .sdq());
  hm538123 hm (
      .ras_n(1'b1), .cas_n(1'b1), .dt_oe_n(1'b1), .we_n(1'b1), .dsf(1'b0), .a(9'd0), .dq(),
      .sc(1'b0), .se_n(1'b1), .sdq(), .qsf());
  ks7308 ks (
      .wck(1'b0), .rck(1'b0), .wen(1'b1), .hd(1'b0), .vd(1'b0), .rst_n(1'b1), .scs_n(1'b1), .sck(1'b1), .si(1'b0), .so(),
      .di(10'd0), .dout(), .hoe(), .test(2'd0), .topc(1'b0), .ntto(), .acto());

  localparam [8*32-1:0] PADDED = "a parameter.hex";
  reg [8*2-1:0] part;
  reg [8*256-1:0] from, to;
  reg [9:0] word, known, copy[0:2047];
`ifdef STRINGS
  string text = "a string é";
`endif

  initial begin
    if (!$value$plusargs("part=%s", part)) part = "ks";
    if ($value$plusargs("load=%s", from))
      case (part)
        "km": km.load(from);
        "hm": hm.load(from);
        default: ks.load(from);
      endcase
    ks.peek(1025, word);
    ks.peek_known(1025, known);
    $display("word %h, known %h", word & known, known);

    #10;
    if ($value$plusargs("dump=%s", to))
      case (part)
        "km": km.dump(to);
        "hm": hm.dump(to);
        default: ks.dump(to);
      endcase
    if ($test$plusargs("readmemh")) begin
      $readmemh(to, copy);
      $display("copy %b %b %b", copy[1024], copy[1025], copy[1026]);
    end
    if ($test$plusargs("names")) begin
      ks.dump("a literal é.hex");
      ks.dump(PADDED);
      $sformat(to, "a reg %0s", "é");
      ks.dump({to, ".bin"});
`ifdef STRINGS
      ks.dump({text, ".png"});
      ks.dump($sformatf("frame %0d.png", 7));
`endif
    end
    $finish;
  end
endmodule
