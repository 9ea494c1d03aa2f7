+incdir+../common
+incdir+../km428c258_frame_buffer
../common/raster.v
../common/refresh_timer.v
km428c258_sequencer.v
km428c258_frame_buffer.v
