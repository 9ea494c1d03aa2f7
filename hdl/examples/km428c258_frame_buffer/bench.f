-F rtl.f
../common/png_writer.sv
../common/screen.sv
painter.sv
km428c258_frame_buffer_tb.sv
