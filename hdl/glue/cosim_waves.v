// The extra top module of `cosim run --waves` in Icarus. It sets no timescale, which later files would inherit.
module cosim_waves;
  function start(input unused);
    reg [8*4096-1:0] path;
    begin
      start = $value$plusargs("cosim_waves=%s", path) != 0;
      if (start) begin
        $dumpfile(path);
        $dumpvars;
      end
    end
  endfunction

  // An initialiser runs before any initial block, where a bench's own $dumpvars would open another file.
`ifdef COSIM_HAS_TIMEUNIT
  reg recording = start(0);
`else
  // Before SystemVerilog, an initialiser must be a constant.
  reg recording;
  initial recording = start(0);
`endif
endmodule
