// The features of the KM428C258-6, one for each +case=NAME. +delay=NS moves the edge that a turnaround case is about.
`timescale 1ns / 1ps
module tb;
  localparam U = 20, COLUMNS = 512;
  `include "vram_cycles.vh"
  `include "expect.vh"
  `include "features.vh"

  // Some cases take a set-up time at its limit of 0.
  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip waive=edge-race")) vram (
      .ras_n(ras_n), .cas_n(cas_n), .dt_oe_n(dt_oe_n), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq));

  task expect_register(input is_colour, input [7:0] want);
    begin
      open_row(0, 1, 1, 1, 0);
      dsf = is_colour;
      #U cas_n = 0; dt_oe_n = 0;
      #(3 * U) expect8(dq, want);
      close_row;
    end
  endtask

  task page_write(input [8:0] col, input [7:0] data, input is_block);
    begin a = col; d = data; drive = 1; we_n = 0; dsf = is_block; #U cas_n = 0; #U cas_n = 1; end
  endtask

  initial begin
    pick_scenario;
    if (!$value$plusargs("delay=%f", delay)) delay = 0;
    for (count = 1; count <= 3; count = count + 1) preload(count[8:0]);
    #100;
    case (scenario)
      "power_up": begin power_up; write(9, 2, 8'h5a); transfer(9, 2, 1, 0, 0); clock_sam; expect8(got, 8'h5a); end
      "early_use": begin write(9, 2, 8'h5a); vram.peek(9 * 512 + 2, word); expect8(word, 8'h5a); end
      "write_per_bit": begin
        vram.poke(0, 8'h00);
        masked_write(0, 0, 8'h3c, 8'hff); expect_read(0, 0, 8'h3c);
        load_register(0, 8'h0f);
        cbr(1, 1, 0);
        masked_write(0, 0, 8'hf0, 8'ha5); expect_read(0, 0, 8'h35);
        write(0, 0, 8'h00);
        cbr(1, 0, 0);
        masked_write(0, 0, 8'hf0, 8'ha5); expect_read(0, 0, 8'ha0);
      end
      "registers": begin
        load_register(0, 8'h96); load_register(1, 8'h3c);
        open_row(0, 1, 1, 1, 0); write_column(0, 8'hff, 2'b10, 1);
        expect_register(0, 8'h96); expect_register(1, 8'h3f);
      end
      "block_write": begin
        load_register(1, 8'hff);
        for (count = 8; count < 13; count = count + 1) vram.poke(count, 0);
        // Column 8 gets both nibbles, 9 the lower, 10 the upper and 11 neither.
        open_row(0, 1, 0, 0, 8'h7e);
        page_write(11, 8'b0101_0011, 1);
        page_write(12, 8'hc3, 0);
        #U close_row;
        for (count = 0; count < 5; count = count + 1) begin
          read(0, 9'd8 + count[8:0]);
          expect8(got, count == 0 ? 8'h7e : count == 1 ? 8'h0e : count == 2 ? 8'h70 : count == 3 ? 8'h00 : 8'h42);
        end
      end
      "flash_write": begin
        load_register(1, 8'ha5);
        flash(1, 8'h0f);
        for (count = 0; count < 512; count = count + 73) expect_read(1, count[8:0], art(1, count[8:0]) & 8'hf0 | 8'h05);
      end
      "fastest_page": begin
        // tRAD 15, tRCD 20, tCSH 60, then tCP 10 and tPC 30. Each word is taken as the next CAS falls.
        a = 1; ras_n = 0;
        #15 a = 0; dt_oe_n = 0;
        #5 cas_n = 0;
        #40 cas_n = 1;
        for (count = 1; count <= 8; count = count + 1) begin
          #10 expect8(dq, art(1, count[8:0] - 1)); a = count[8:0]; cas_n = 0;
          #20 cas_n = 1;
        end
        #10 close_row;
      end
      "real_time_read": begin
        transfer(1, 100, 1, 0, 0);
        fork
          begin #10 transfer(2, 300, 1, 0, 0); end
          begin expect_serial(1, 100, 103); expect_serial(2, 300, 303); end
        join
      end
      "split_read": begin
        transfer(1, 200, 1, 0, 0);
        fork
          begin transfer(2, 250, 1, 1, 0); end
          begin expect_serial(1, 200, 255); end
        join
        expect_serial(2, 506, 511); expect_serial(1, 0, 3);
      end
      "serial_write": begin
        transfer(1, 0, 1, 0, 0); expect_serial(1, 0, 0);
        transfer(1, 10, 0, 0, 8'h00);
        shift_in(7, 10, 11); se_n = 1; shift_in(7, 12, 12); se_n = 0; shift_in(7, 13, 13);
        transfer(2, 0, 0, 0, 8'hf0);
        transfer(2, 9, 1, 0, 0);
        for (column = 9; column <= 14; column = column + 1) begin
          clock_sam;
          word = art(column == 10 || column == 11 || column == 13 ? 7 : 1, column);
          expect8(got, word & 8'hf0 | art(2, column) & 8'h0f);
        end
      end
      "split_write": begin
        transfer(1, 0, 0, 0, 8'h00);
        shift_in(7, 0, 259);
        transfer(2, 5, 0, 1, 8'h0f);
        shift_in(7, 260, 511); shift_in(8, 5, 5);
        transfer(3, 0, 0, 0, 8'hff);
        expect_read(2, 255, art(7, 255) & 8'h0f | art(2, 255) & 8'hf0); expect_read(2, 256, art(2, 256));
        transfer(3, 511, 1, 0, 0);
        expect_serial(7, 511, 511); expect_serial(7, 0, 4); expect_serial(8, 5, 5);
      end
      "stop_widths":
        for (count = 16; count <= 256; count = count * 2) begin
          cbr(0, 1, count[8:0] - 9'd16); cbr(1, 1, 0);
          transfer(1, 3, 1, 0, 0); transfer(2, 7, 1, 1, 0);
          expect_serial(1, 3, count - 1); expect_serial(2, 263, 264);
        end
      "stop_reset": begin
        cbr(0, 1, 9'h070);
        transfer(1, 351, 1, 0, 0); transfer(2, 70, 1, 1, 0);
        expect_serial(1, 351, 383); expect_serial(2, 70, 130);
        cbr(0, 1, 9'h000); transfer(3, 0, 1, 1, 0); cbr(1, 0, 0);
        expect_serial(2, 131, 255); expect_serial(3, 256, 257);
      end
      "self_refresh": begin
        cas_n = 0; #U ras_n = 0;
        wait_ms(20); close_row;
        #U wait_ms(7); expect_read(3, 4, art(3, 4));
      end
      "counter_test": begin
        cbr(1, 0, 0);
        cas_n = 0; #U ras_n = 0; #U cas_n = 1;
        write_column(5, 8'h5a, 2'b00, 0);
        expect_read(1, 5, 8'h5a);
        cas_n = 0; #U ras_n = 0; #U cas_n = 1; a = 6; #U cas_n = 0; dt_oe_n = 0;
        #(3 * U) expect8(dq, art(2, 6));
        close_row;
      end
      "tSDD": begin transfer(1, 0, 1, 0, 0); expect_serial(1, 0, 0); turn_in_and_drive; end
      "tSZS": begin
        transfer(1, 0, 0, 0, 0); sd = 8'h33; sdrive = 1; transfer(1, 0, 1, 0, 0);
        fork
          begin #(10 - delay) sdrive = 0; end
          begin #10 expect_serial(1, 0, 1); end
        join
      end
      default: $fatal(1, "no such case");
    endcase
    #100 finish;
  end
endmodule
