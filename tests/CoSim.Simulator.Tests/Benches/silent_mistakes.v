// Mistakes that break no limit, each chosen by +case=NAME. With +mended, the same bench is right.
`timescale 1ns / 1ps
module tb;
  reg ras_n = 1, cas_n = 1, oe_n = 1, we_n = 1, drive = 0;
  reg [8:0] a = 0;
  reg [7:0] data = 0;
  wire [7:0] dq = drive ? data : 8'bz;
  wire [7:0] sdq;
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(oe_n), .wel_n(we_n), .weu_n(we_n), .dsf(1'b0), .a(a), .dq(dq),
      .sc(1'b0), .se_n(1'b1), .sdq(sdq));

  task write(input [7:0] word, input before_ras);
    begin
      #80 a = 1;
      if (before_ras) {we_n, drive, data} = {2'b01, word};
      #20 ras_n = 0;
      #30 {a, we_n, drive, data} = {9'd2, 2'b01, word};
      #30 cas_n = 0;
      #80 {ras_n, cas_n, we_n, drive} = 4'b1110;
    end
  endtask

  task read(input oe_with_ras, input oe_with_cas);
    begin
      #80 a = 1;
      #20 {ras_n, oe_n} = {1'b0, !oe_with_ras};
      #30 a = 2;
      #30 {cas_n, oe_n} = {1'b0, !oe_with_cas};
      #80 {ras_n, cas_n, oe_n} = 3'b111;
    end
  endtask

  task refresh;
    begin
      #50 cas_n = 0;
      #30 ras_n = 0;
      #80 {ras_n, cas_n} = 2'b11;
      #40;
    end
  endtask

  reg [255:0] name;
  reg mended;
  initial begin
    if (!$value$plusargs("case=%s", name)) $fatal(1, "give +case=NAME");
    mended = $test$plusargs("mended") != 0;
    case (name)
      "slow_refresh": begin
        write(8'h5a, 0);
        repeat (40) begin
          refresh;
          #(mended ? 15425 : 31000);
        end
      end
      "same_edge": begin
        #100 a = 5;
        if (mended) #0.001;
        ras_n = 0;
        #100 ras_n = 1;
      end
      "no_oe": begin
        write(8'h5a, 0);
        repeat (8) read(0, mended);
      end
      "accidental_mask": begin
        write(8'h5a, !mended);
        read(0, 1);
      end
      "accidental_transfer": begin
        write(8'h5a, 0);
        read(!mended, 1);
      end
      default: $fatal(1, "no such case");
    endcase
    #100 $finish;
  end
endmodule
