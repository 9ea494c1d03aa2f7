+incdir+../common
../common/refresh_timer.v
sdram_controller.v
