// The features of the HM538123-10, one for each +case=NAME. +delay=NS moves the edge that a turnaround case is about.
`timescale 1ns / 1ps
module tb;
  localparam U = 40, COLUMNS = 256;
  `include "vram_cycles.vh"
  `include "expect.vh"
  `include "features.vh"

  wire qsf;
  // Some cases take a set-up time at its limit of 0.
  hm538123 #(.GRADE(10), .OPTIONS("power_up=skip waive=edge-race")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .we_n(we_n[0]), .dsf(dsf),
      .a(a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq), .qsf(qsf));

  task expect_qsf(input want);
    expect8({7'b0, qsf}, {7'b0, want});
  endtask

  task hidden_refresh;
    begin
      open_row(1, 1, 1, 0, 0);
      #U cas_n = 0; dt_oe_n = 0;
      #(3 * U) ras_n = 1;
      #(3 * U) ras_n = 0;
      #(3 * U) expect8(dq, art(1, 1));
      close_row;
    end
  endtask

  initial begin
    pick_scenario;
    if (!$value$plusargs("delay=%f", delay)) delay = 0;
    for (count = 1; count <= 3; count = count + 1) preload(count[8:0]);
    #100;
    case (scenario)
      "power_up": begin #100000 repeat (8) cbr(1, 0, 0); write(9, 2, 8'h5a); expect_read(9, 2, 8'h5a); end
      "early_use": begin write(9, 2, 8'h5a); vram.peek(9 * 256 + 2, word); expect8(word, 8'h5a); end
      "delayed_write": begin
        open_row(1, 1, 1, 0, 0);
        a = 4; d = 8'h11; drive = 1; #U cas_n = 0;
        #U d = 8'h22; we_n = 0;
        #(2 * U) close_row;
        expect_read(1, 4, 8'h22);
      end
      "fastest_page": begin
        // tRAD 20, tRCD 25, tCSH 100, then tPC 55. A word is valid at tACP, 5 ns before CAS rises.
        a = 1; ras_n = 0;
        #20 a = 0; dt_oe_n = 0;
        #5 cas_n = 0;
        #75 for (count = 1; count <= 8; count = count + 1) begin
          expect8(dq, art(1, count[8:0] - 1)); cas_n = 1; a = count[8:0];
          #10 cas_n = 0;
          #45;
        end
        close_row;
      end
      "mask_write": begin
        write(0, 0, 8'h00);
        masked_write(0, 0, 8'h3c, 8'hff); expect_read(0, 0, 8'h3c);
        fill(0, 0, 4, 11); expect_read(0, 3, pattern(0, 3, 11));
      end
      "flash_write": begin
        load_register(1, 8'ha5);
        flash(1, 8'h0f);
        for (count = 0; count < 256; count = count + 51) expect_read(1, count[8:0], art(1, count[8:0]) & 8'hf0 | 8'h05);
      end
      "ras_only_refresh", "cbr_refresh", "hidden_refresh": begin
        wait_ms(7);
        for (count = 0; count < 512; count = count + 1)
          if (scenario == "cbr_refresh") cbr(1, 0, 0);
          else if (scenario == "hidden_refresh") hidden_refresh;
          else begin open_row(count[8:0], 1, 1, 0, 0); #(2 * U) close_row; end
        wait_ms(7);
        expect_read(3, 4, art(3, 4));
      end
      "data_loss": begin
        wait_ms(7); expect_read(1, 4, art(1, 4)); expect_read(2, 4, art(2, 4));
        wait_ms(2); expect_read(1, 4, art(1, 4));
        read(3, 4); `UNKNOWN(got, art(3, 4));
      end
      "double_buffer": begin
        transfer(1, 240, 1, 0, 0); expect_qsf(1);
        fork
          begin transfer(2, 250, 1, 1, 0); end
          begin expect_serial(1, 240, 254); end
        join
        expect_qsf(0); expect_serial(1, 255, 255); expect_qsf(1);
        expect_serial(2, 250, 255); expect_serial(2, 0, 1); expect_qsf(1);
      end
      "serial_write": begin
        transfer(1, 0, 1, 0, 0); expect_serial(1, 0, 0);
        se_n = 1; transfer(3, 254, 0, 0, 0); se_n = 0;
        shift_in(7, 254, 255); se_n = 1; shift_in(7, 0, 0); se_n = 0; shift_in(7, 1, 1);
        transfer(2, 0, 0, 0, 0);
        transfer(2, 254, 1, 0, 0);
        expect_serial(7, 254, 255); expect_serial(1, 0, 0); expect_serial(7, 1, 1); expect_serial(1, 2, 2);
        expect_read(3, 254, art(3, 254));
      end
      "tODD": begin
        // A read-modify-write in which the data is valid at tRAC, and the cycle ends at tRWS.
        a = 1; ras_n = 0;
        #20 a = 4; dt_oe_n = 0;
        #5 cas_n = 0;
        #75 expect8(dq, art(1, 4)); dt_oe_n = 1;
        #(delay) d = 8'h33; drive = 1;
        #(35 - delay) we_n = 0;
        #30 close_row;
        expect_read(1, 4, 8'h33);
      end
      "tSID": begin transfer(1, 0, 1, 0, 0); expect_serial(1, 0, 0); turn_in_and_drive; end
      default: $fatal(1, "no such case");
    endcase
    #100 finish;
  end
endmodule
