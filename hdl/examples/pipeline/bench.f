-F rtl.f
../common/camera.sv
../common/png_writer.sv
../common/screen.sv
pipeline_tb.sv
