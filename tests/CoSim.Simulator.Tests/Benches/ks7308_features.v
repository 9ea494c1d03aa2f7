// The features of the KS7308 on unrelated clocks, one for each +case=NAME.
`timescale 1ns / 1ps
module tb;
  localparam WORDS = 12;

  reg wck = 0, rck = 0, wen = 1, hd = 0, vd = 0, rst_n = 0, scs_n = 1, sck = 1, si = 0;
  reg [9:0] di = 0;
  wire [9:0] dout;
  wire so, hoe;
  ks7308 fcm (
      .wck(wck), .rck(rck), .wen(wen), .hd(hd), .vd(vd), .rst_n(rst_n), .scs_n(scs_n), .sck(sck), .si(si), .so(so),
      .di(di), .dout(dout), .hoe(hoe), .test(2'b00), .topc(1'b0), .ntto(), .acto());

  initial #7 forever #30 wck = ~wck;
  initial forever #40 rck = ~rck;

  reg [8*32-1:0] scenario;
  reg [9:0] shown[0:WORDS-1];
  reg [55:0] reply = 0;
  integer checked = 0, wrong = 0, n;

  task check(input [9:0] seen, input [9:0] want);
    begin
      checked = checked + 1;
      if (seen !== want) begin
        wrong = wrong + 1;
        $display("check %0d at %0d ns: got %h, want %h", checked, $time, seen, want);
      end
    end
  endtask

  function [9:0] pixel(input integer line, input integer place);
    pixel = line[9:0] * 10'd301 + place[9:0] * 10'd37 + 10'd1;
  endfunction

  // Writes one line, and keeps what DO shows from RCK edge 0 on. DI and WEN change on the WCK rise itself.
  task run_line(input integer line);
    integer w, r;
    begin
      @(negedge rck) hd = 1;
      fork
        begin
          for (w = 0; w < WORDS; w = w + 1) begin @(posedge wck) wen = 0; di = pixel(line, w); end
          @(posedge wck) wen = 1;
        end
        begin
          for (r = 0; r < WORDS; r = r + 1) begin @(posedge rck) #45 shown[r] = dout; end
        end
      join
      hd = 0;
      #400;
    end
  endtask

  task frame(input [55:0] bits, input integer length);
    integer b;
    begin
      scs_n = 0;
      for (b = 55; b > 55 - length; b = b - 1) begin #1000 sck = 0; si = bits[b]; #1000 sck = 1; reply[b] = so; end
      #1000 scs_n = 1;
      #1000;
    end
  endtask

  task configure(input [9:0] read_start, input down, input [9:0] write_start, input [7:0] precount, input spoil_parity);
    reg [54:0] bits;
    begin
      bits = {8'h04, 5'b0, down, read_start, 6'b0, write_start, precount, 7'b0110010};
      frame({bits, ^bits ^ spoil_parity}, 56);
    end
  endtask

  task expect_status(input pe, input wf);
    begin frame({8'h08, 48'b0}, 16); check({8'b0, reply[47:46]}, {8'b0, pe, wf}); end
  endtask

  task pulse_vd;
    begin vd = 1; #400 vd = 0; #400; end
  endtask

  initial begin
    if (!$value$plusargs("case=%s", scenario)) scenario = "";
    #203 rst_n = 1;
    #400;
    case (scenario)
      "line_delay": begin
        run_line(0); check({9'b0, hoe}, 1);
        run_line(1); check({9'b0, hoe}, 0);
        for (n = 0; n < WORDS; n = n + 1) check(shown[n], pixel(0, n));
      end
      "shift": begin
        // The line wraps past word 1023, and edges 0 to 3 all read the start word.
        configure(1022, 0, 1020, 3, 0); expect_status(0, 1);
        pulse_vd; expect_status(0, 0);
        run_line(0); run_line(1);
        for (n = 0; n < WORDS; n = n + 1) check(shown[n], pixel(0, n < 3 ? 2 : n - 1));
        frame({8'h08, 48'b0}, 48); check(reply[25:16], 8); check({2'b0, reply[15:8]}, 3);
      end
      "mirror": begin
        configure(WORDS - 1, 1, 0, 0, 0); pulse_vd;
        run_line(0); run_line(1);
        for (n = 0; n < WORDS; n = n + 1) check(shown[n], pixel(0, WORDS - 1 - n));
      end
      "bad_parity": begin
        configure(5, 0, 0, 0, 1); expect_status(1, 0); pulse_vd;
        run_line(0); run_line(1); check(shown[0], pixel(0, 0));
      end
      "late_data": begin
        @(posedge wck) wen = 0;
        #50.01 di = 10'h155;
        repeat (8) @(posedge wck);
        wen = 1;
        #1 fcm.peek_known(0, shown[0]); check(shown[0], 0);
        fcm.peek(1, shown[1]); check(shown[1], 10'h155);
      end
      default: $fatal(1, "no such case");
    endcase
    $display("checked %0d, wrong %0d", checked, wrong);
    if (wrong != 0 || checked == 0) $fatal(1, "data mismatch");
    $finish;
  end
endmodule
