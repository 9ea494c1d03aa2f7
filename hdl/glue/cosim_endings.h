/* What cosim_endings.c offers to cosim_vpi.c. */
#ifndef COSIM_ENDINGS_H
#define COSIM_ENDINGS_H

#include "cosim_bridge.h"

/* Call it as the module is loaded. */
void cosim_endings_load(cosim_simulation *);

/* Call it at time 0, once vvp has installed its signal handlers. */
void cosim_endings_start(void);

/* Finishes the simulation because the bridge says so. */
void cosim_endings_stop(void);

/* Tells the bridge how the simulation ended, and ends it. */
void cosim_endings_end(int64_t now);

#endif
