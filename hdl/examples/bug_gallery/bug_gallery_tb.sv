// Runs the bench of the design that holds the chosen fault.
`timescale 1ns / 1ps
module bug_gallery_tb;
  localparam FRAME_BUFFER = 0, STABILISER = 1, M68K = 2, SDRAM = 3;
`ifdef FAULT_BAD_PARITY
  localparam DESIGN = STABILISER;
`elsif FAULT_SHORT_REFRESH
  localparam DESIGN = M68K;
`elsif FAULT_WRITE_IN_REFRESH
  localparam DESIGN = M68K;
`elsif FAULT_JOINED_CAS
  localparam DESIGN = M68K;
`elsif FAULT_SHORT_TRFC
  localparam DESIGN = SDRAM;
`elsif FAULT_CAS_LATENCY
  localparam DESIGN = SDRAM;
`elsif FAULT_MICRON_POWER_UP
  localparam DESIGN = SDRAM;
  `define PART w9825g6kh  // the board was built with Winbond's chip
`else
  localparam DESIGN = FRAME_BUFFER;
`endif
  if (DESIGN == STABILISER) begin : fault
    ks7308_stabiliser_tb tb ();
  end else if (DESIGN == M68K) begin : fault
    m68k_dram_tb tb ();
  end else if (DESIGN == SDRAM) begin : fault
    sdram_controller_tb tb ();
  end else begin : fault
    km428c258_frame_buffer_tb tb ();
  end
endmodule
