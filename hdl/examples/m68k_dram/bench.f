-F rtl.f
../common/png_writer.sv
../common/screen.sv
simm.v
m68k_bus.sv
m68k_dram_tb.sv
