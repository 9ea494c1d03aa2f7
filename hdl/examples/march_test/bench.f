../controller/controller.v
march_test_tb.sv
