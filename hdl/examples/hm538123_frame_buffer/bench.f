-F rtl.f
../common/png_writer.sv
../common/screen.sv
hm538123_frame_buffer_tb.sv
