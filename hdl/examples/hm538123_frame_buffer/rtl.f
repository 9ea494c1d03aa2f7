+incdir+../common
+incdir+../hm538123_frame_buffer
../common/fifo.v
../common/raster.v
../common/refresh_timer.v
hm538123_sequencer.v
hm538123_frame_buffer.v
