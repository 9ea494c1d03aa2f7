# Runs the cocotb test in Icarus, in the current folder. `cosim` and `cocotb-config` must be on the PATH.
HERE := $(dir $(abspath $(lastword $(MAKEFILE_LIST))))

SIM = icarus
VERILOG_SOURCES = $(HERE)board.v $(HERE)../controller/controller.v
COCOTB_TOPLEVEL = board
COCOTB_TEST_MODULES = test_board
export PYTHONPATH := $(HERE):$(PYTHONPATH)

# These two lines add CoSim.
COMPILE_ARGS += $(shell cosim config --iverilog)
SIM_ARGS += $(shell cosim config --vvp)

include $(shell cocotb-config --makefiles)/Makefile.sim
