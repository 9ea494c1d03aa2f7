# Builds obj_dir/Vtop in the current folder. `cosim` must be on the PATH, or named as in `make COSIM=path/to/cosim`.
COSIM ?= cosim
HERE := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))

obj_dir/Vtop: $(HERE)top.v $(HERE)../controller/controller.v $(HERE)harness.cpp
	cflags=$$($(COSIM) config --cflags) && libs=$$($(COSIM) config --libs) && \
	  verilator --cc --exe --build -j 2 --top-module top -CFLAGS "-std=c++17 $$cflags" -LDFLAGS "$$libs" $(VFLAGS) $^
