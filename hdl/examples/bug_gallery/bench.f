-F ../km428c258_frame_buffer/bench.f
-F ../ks7308_stabiliser/rtl.f
../common/camera.sv
../ks7308_stabiliser/ks7308_stabiliser_tb.sv
../m68k_dram/m68k_dram.v
../m68k_dram/simm.v
../m68k_dram/m68k_bus.sv
../m68k_dram/m68k_dram_tb.sv
bug_gallery_tb.sv
../sdram_controller/sdram_controller.v
../sdram_controller/sdram_controller_tb.sv
