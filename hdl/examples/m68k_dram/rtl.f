+incdir+../common
../common/refresh_timer.v
m68k_dram.v
