// One KM428C258-6 and many short scenarios, picked by +case=NAME. It is Verilog-2005.
// Limits used here: tRP 40, tRAC 60, tCLZ 3, tOEA 15, tOEZ 0 to 15, tOED 15, tSOH 5, tSCA 15, tSCC 18.
`timescale 1ns / 1ps
/* verilator lint_off ZERODLY */
module tb;
  localparam U = 20;
  `include "vram_cycles.vh"
  `include "expect.vh"

  // The address can reach the chip through more logic than the strobes do, or through less.
  reg slow_address = 0, slow_strobes = 0;
  reg [8:0] a1 = 0, a2 = 0;
  reg [1:0] s1 = 2'b11, s2 = 2'b11;
  /* verilator lint_off COMBDLY */
  always @(a) a1 <= a;
  always @(a1) a2 <= a1;
  always @(ras_n or cas_n) s1 <= {ras_n, cas_n};
  always @(s1) s2 <= s1;
  /* verilator lint_on COMBDLY */
  wire [1:0] strobes = slow_strobes ? s2 : {ras_n, cas_n};

  km428c258 #(.GRADE(6), .OPTIONS("power_up=skip")) vram (
      .ras_n(strobes[1]), .cas_n(strobes[0]), .dt_oe_n(dt_oe_n), .wel_n(we_n[0]), .weu_n(we_n[1]), .dsf(dsf),
      .a(slow_address ? a2 : a), .dq(dq), .sc(sc), .se_n(se_n), .sdq(sdq));

  reg clock = 0;
  reg [7:0] flop = 0, serial_flop = 0, word;
  always @(posedge clock) flop <= dq;
  always @(posedge sc) serial_flop <= sdq;

  task short_precharge;
    begin
      ras_n = 0;
      #100 ras_n = 1; a = 9'h012;
      #30 ras_n = 0;
    end
  endtask

  // Reads word 0 with the data valid from 60 ns to 100 ns after RAS falls, and clocks the flop at one moment.
  task sample_at(input real moment);
    begin
      fork
        begin a = 0; ras_n = 0; #20 cas_n = 0; dt_oe_n = 0; #80 close_row; end
        begin #(moment) clock = 1; #1 clock = 0; end
      join
    end
  endtask

  task write_with_zero_setup(input [8:0] place, input address_first);
    begin
      if (address_first) begin a = place; ras_n = 0; end else begin ras_n = 0; a = place; end
      #20 we_n = 0; d = place[7:0]; drive = 1;
      #20;
      if (address_first) begin a = ~place; cas_n = 0; end else begin cas_n = 0; a = ~place; end
      #40 close_row;
      vram.peek({14'b0, place, ~place}, word);
      expect8(word, place[7:0]);
    end
  endtask

  task start_read;
    begin
      vram.poke(0, 8'h5a);
      a = 0; ras_n = 0;
      #20 cas_n = 0; dt_oe_n = 0;
    end
  endtask

  task load_serial;
    begin
      for (count = 0; count < 8; count = count + 1) vram.poke(count, 8'h10 + count[7:0]);
      transfer(0, 0, 1, 0, 0);
    end
  endtask

  task write_and_read;
    begin
      write(3, 4, 8'ha5);
      read(3, 4);
      expect8(got, 8'ha5);
    end
  endtask

  reg [8*256-1:0] path;
  initial begin
    pick_scenario;
    if (scenario == "backdoor") begin
      vram.poke(262143, 8'hc3);
      vram.peek(262143, word); expect8(word, 8'hc3);
      vram.peek_known(262143, word); expect8(word, 8'hff);
      vram.peek_known(7, word); expect8(word, 8'h00);
    end
    #100;
    case (scenario)
      "clean", "backdoor": write_and_read;
      "short_precharge": begin
        #200205 vram.poke('h012 * 512, 8'h77);
        short_precharge;
        #100 ras_n = 1;
        #100 vram.peek('h012 * 512, word);
        vram.violation_count(count);
        $display("word %s, count %0d", word === 8'h77 ? "kept" : "lost", count);
        write_and_read;
      end
      "paused": begin
        vram.poke('h012 * 512, 8'h77);
        vram.set_checks(0);
        short_precharge;
        #100 close_row;
        vram.set_checks(1);
        read('h012, 0); expect8(got, 8'h77);
      end
      "repeats": begin
        repeat (50) begin short_precharge; #100 close_row; end
        write_and_read;
      end
      "last_step": begin short_precharge; $finish; end
      "bad_address": vram.poke(262144, 0);
      "bad_poke": begin #200205 short_precharge; #100 vram.poke(262144, 0); end
      "bad_peek": begin #200205 short_precharge; #100 vram.peek(262144, word); end
`ifndef FIRST_RELEASE
      "bad_load": begin #200205 short_precharge; #100 vram.load("absent.hex"); end
`endif
      "windows": begin
        vram.poke(0, 8'h5a);
        sample_at(59.99); `UNKNOWN(flop, 8'h5a);
        sample_at(60); expect8(flop, 8'h5a);
        sample_at(100); expect8(flop, 8'h5a);
        sample_at(100.01); `UNKNOWN(flop, 8'h5a);
        sample_at(22.99); `RELEASED(flop);
        sample_at(115); `RELEASED(flop);
      end
      "order": begin
        write_with_zero_setup(1, 0);
        write_with_zero_setup(2, 1);
        slow_address = 1; write_with_zero_setup(3, 1);
        slow_address = 0; slow_strobes = 1; write_with_zero_setup(4, 0);
      end
      "glitch": begin
        load_serial;
        // The strobes go through nonblocking assignments, so the chip's ports do see both levels.
        slow_strobes = 1; ras_n = 0; sc = 1;
        @(s2) begin ras_n = 1; sc = 0; end
        #100 clock_sam; expect8(got, 8'h10);
      end
      "serial_flop": begin
        load_serial;
        for (count = 0; count < 8; count = count + 1) begin
          sc = 1; #9 sc = 0;
          if (count > 0) begin expect8(serial_flop, 8'h0f + count[7:0]); `UNKNOWN(sdq, 8'h0f + count[7:0]); end
          `UNKNOWN(sdq, 8'h10 + count[7:0]);
          #9;
        end
      end
      "pending": begin
        load_serial;
        clock_sam;
        start_read;
        #30 sc = 1;
        #4 expect8(sdq, 8'h10); `UNKNOWN(dq, 8'h5a);
        #2 `UNKNOWN(sdq, 8'h10); `UNKNOWN(dq, 8'h5a);
        #5 `UNKNOWN(sdq, 8'h11); expect8(dq, 8'h5a);
        #5 expect8(sdq, 8'h11);
        close_row;
      end
      "short_enable": begin
        start_read;
        #10 dt_oe_n = 1;
        #14 `UNKNOWN(dq, 8'h5a);
        repeat (100) #1 `RELEASED(dq);
        close_row;
      end
      "resample": begin
        load_serial;
        sc = 1;
        repeat (10) #20 begin sc = 1; a = a + 1; end
        expect8(sdq, 8'h10);
        sc = 0; #20 clock_sam; expect8(got, 8'h11);
      end
      "contention": begin
        start_read;
        #50 d = 8'ha5; drive = 1;
        #5 `UNKNOWN(dq, 8'h5a);
        #5 drive = 0;
        #5 expect8(dq, 8'h5a);
        close_row;
      end
      "early_turnaround", "exact_turnaround": begin
        start_read;
        #70 dt_oe_n = 1;
        if (scenario == "exact_turnaround") #15; else #14.99;
        d = 8'h33; drive = 1;
        #10 we_n = 0;
        #40 close_row;
        write_and_read;
      end
      "long_time": begin
        wait_ms(5);
        write_and_read;
        short_precharge; #100 close_row;
        vram.set_checks(0);
        wait_ms(3600000);
        for (count = 0; count < 512; count = count + 1) cbr(1, 0, 0);
        vram.set_checks(1);
        write_and_read;
        short_precharge; #100 close_row;
      end
      "fatal": begin write_and_read; $fatal(1, "on purpose"); end
      "stop": begin write_and_read; $stop; end
      "error": begin write_and_read; $error("on purpose"); end
      "says_error": begin write_and_read; $display("ERROR: one_chip.v:1: only text\n       Time: 0 Scope: tb"); end
      "no_events": begin write_and_read; wait (clock); end
      "watchdog": begin write_and_read; fork begin #4000000 $fatal(1, "too slow"); end begin finish; end join end
      "idle": begin
        write_and_read;
        vram.set_checks(0);
        $display("running"); $fflush;
        forever #10 clock = ~clock;
      end
      "busy": begin
        write_and_read;
        $display("running"); $fflush;
        if (!$value$plusargs("until=%s", path)) path = "";
        count = 0;
        while (count == 0) begin write_and_read; count = $fopen(path, "r"); end
      end
      default: $fatal(1, "no such case");
    endcase
    #100 finish;
  end
endmodule
