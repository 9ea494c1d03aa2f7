controller.v
