// Runs the bench of the design that holds the chosen fault.
`timescale 1ns / 1ps
module bug_gallery_tb;
`ifdef FAULT_BAD_PARITY
  localparam IN_STABILISER = 1;
`else
  localparam IN_STABILISER = 0;
`endif
  if (IN_STABILISER) begin : fault
    ks7308_stabiliser_tb tb ();
  end else begin : fault
    km428c258_frame_buffer_tb tb ();
  end
endmodule
