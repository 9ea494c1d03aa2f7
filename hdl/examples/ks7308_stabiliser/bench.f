-F rtl.f
../common/camera.sv
../common/png_writer.sv
../common/screen.sv
ks7308_stabiliser_tb.sv
