-F rtl.f
../common/png_writer.sv
../common/screen.sv
sdram_controller_tb.sv
