// The extra top module of `cosim run --waves` in Icarus. It sets no timescale, which later files would inherit.
module cosim_waves;
  reg [8*4096-1:0] path;
  initial
    if ($value$plusargs("cosim_waves=%s", path)) begin
      $dumpfile(path);
      $dumpvars;
    end
endmodule
