/* The C ABI of libcosim.so, which src/CoSim.Bridge/Exports.cs implements. It is private to the glue in this folder.
 *
 * Call load once. For each simulation call open, add for each module, start, then sample, wake and task as it runs,
 * then end and close.
 * One simulation takes one call at a time. Times are in picoseconds. Any call that returns COSIM_STOP has printed
 * why, and the simulator must finish. */
#ifndef COSIM_BRIDGE_H
#define COSIM_BRIDGE_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { COSIM_STOP = -1, COSIM_NO_GRADE = INT32_MIN };

typedef struct cosim_simulation cosim_simulation;

/* The resolved nets on a module's ports, packed in port order from bit 0. An unknown wire has the value 0.
 * Without strengths, `value` is XORed with what the module drives, so that its own outputs cause no call. */
typedef struct {
  uint64_t value, unknown, strong;
} cosim_nets;

typedef struct {
  int64_t time, module;
  cosim_nets nets;
} cosim_sample;

/* Which samples can wait. If `is_calm`, those with all these wires at these levels. Otherwise those with any of them
 * at the opposite level. An unknown wire is at neither. */
typedef struct {
  uint64_t wires, levels, is_calm;
} cosim_watch;

/* They wait here for the next call. There is a watch for each module. */
typedef struct {
  int64_t count, capacity;
  cosim_sample *samples;
  const cosim_watch *watches;
} cosim_queue;

/* What a module drives, packed likewise. A weak wire is X at pull strength. `value` holds stand-ins for X. */
typedef struct {
  uint64_t value, unknown, strong, weak;
} cosim_outputs;

typedef struct {
  uint32_t value, unknown;
} cosim_word;

/* A module's GRADE as an integer, its width, and its bytes that are not zero. `names` are the part's grades, separated
 * by spaces. A module of CoSim 0.2.0 or before gives only the number. */
typedef struct {
  int number, bits;
  const char *text, *names;
} cosim_grade;

/* The signals that show what a chip is doing. `cycle` is a Verilog string, lowest word first. */
typedef struct {
  uint32_t cycle[8], violation, violations;
} cosim_markers;

/* What the glue can tell of a bench or its simulator. */
typedef enum {
  COSIM_FINISHED,
  COSIM_OUT_OF_EVENTS,
  COSIM_NO_FINISH_IN_VVP,
  COSIM_BENCH_FAILED,        /* The text, which can be empty, is its message. */
  COSIM_INTERRUPTED,
  COSIM_GAVE_UP,             /* The text follows "the simulator gave up". */
  COSIM_CALL_NEVER_RETURNED, /* Likewise, unless the call was to another VPI module. */
  COSIM_PRINTED,             /* The text is the simulator's own, and may hold errors. */
  COSIM_OMITTED,             /* The text is a warning in which the compiler left out some of the design. */
  COSIM_GHDL_SAID,           /* The text is one of GHDL's own messages. */
  COSIM_VHDL_OUT_OF_EVENTS,
  COSIM_NO_FINAL,            /* The process is exiting, and nothing has told when the simulation ended. */
} cosim_news;

/* Starts the library, and clears the report of an earlier run. Returns whether `cosim run` started this process. */
int cosim_bridge_load(void);

/* `has_strengths` says whether cosim_nets.strong can tell a driven bus from a released one. */
cosim_simulation *cosim_bridge_open(int has_strengths, void (*print)(const char *line, int is_error));

/* Returns the module's number. */
int cosim_bridge_add(cosim_simulation *, const char *version, const char *name, const char *part, const cosim_grade *,
                     const char *options, int wires);

int cosim_bridge_start(cosim_simulation *);

/* Call it after cosim_bridge_start. The queue lasts until the simulation is closed. */
cosim_queue *cosim_bridge_queue(cosim_simulation *);

/* Call it whenever a net changes. It returns whether the sample could wait. If not, call cosim_bridge_sample. */
static inline int cosim_enqueue(cosim_queue *queue, int module, int64_t now, const cosim_nets *nets) {
  const cosim_watch *watch = &queue->watches[module];
  const uint64_t others = (nets->value ^ watch->levels) & watch->wires, unknown = nets->unknown & watch->wires;
  if (watch->is_calm ? (others | unknown) != 0 : (others & ~unknown) == 0) return 0;
  if (queue->count == queue->capacity) return 0;
  /* Field by field, since a build for size copies a struct with a slow string instruction. */
  cosim_sample *sample = &queue->samples[queue->count++];
  sample->time = now;
  sample->module = module;
  sample->nets.value = nets->value;
  sample->nets.unknown = nets->unknown;
  sample->nets.strong = nets->strong;
  return 1;
}

/* Returns the delay after which to call cosim_bridge_wake, or 0 for never. Earlier alarms keep running. */
int64_t cosim_bridge_sample(cosim_simulation *, int module, int64_t now, const cosim_nets *);

/* Call it at time 0 and at each alarm, and drive the outputs. It returns as cosim_bridge_sample does. */
int64_t cosim_bridge_wake(cosim_simulation *, int module, int64_t now, cosim_outputs *);

/* Call it after cosim_bridge_wake, for as long as it returns 1. */
int cosim_bridge_markers(cosim_simulation *, int module, int64_t now, cosim_markers *);

/* Returns the number of the module with that name, whose case is ignored. */
int cosim_bridge_find(cosim_simulation *, const char *name);

/* Runs one of the module's tasks. `data` goes both ways. */
int cosim_bridge_task(cosim_simulation *, int module, int64_t now, int task, const cosim_word *address, cosim_word *data);

/* Runs a task that takes a file's name. */
int cosim_bridge_file_task(cosim_simulation *, int module, int64_t now, int task, const char *path);

/* Runs a task that takes a pin's name. Only `driving` uses the mask. Without strengths, that returns the wires on which
 * the module must drive no 1 until its next call, so that the controller's level shows. */
int64_t cosim_bridge_pin_task(cosim_simulation *, int module, int64_t now, int task, const char *pin,
                              const cosim_word *mask);

/* It can be called until the simulation is closed. */
void cosim_bridge_tell(cosim_simulation *, cosim_news, const char *text);

/* Judges what is still open, and prints the summary. */
void cosim_bridge_end(cosim_simulation *, int64_t now, int interrupted);

/* Writes the report as it stands after the end. */
void cosim_bridge_save(cosim_simulation *);

/* Gives the verdict, writes the report and frees the simulation. Returns the verdict: a greater one is worse. */
int cosim_bridge_close(cosim_simulation *, int bench_failed);

/* The status that the process must exit with, in place of its `own`. */
int cosim_bridge_exit_status(int verdict, int own);

#ifdef __cplusplus
}
#endif

#endif
