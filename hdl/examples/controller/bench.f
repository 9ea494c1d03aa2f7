controller.v
controller_tb.v
