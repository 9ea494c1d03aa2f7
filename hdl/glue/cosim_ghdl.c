/* Connects the part entities to libcosim.so in GHDL. cosim_bridge.vhd declares each function that starts with cosim_ghdl.
 *
 * GHDL loads this file through VHPIDIRECT. It also exports VPI, which gives the time and the end of the run.
 * The variables that it reads come from src/CoSim.Simulators/Running/Ghdl.cs. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vpi_user.h>

#include "cosim_bridge.h"

/* std_ulogic. */
enum { UNSET, X, LOW, HIGH, Z, WEAK_X, WEAK_LOW, WEAK_HIGH, ANY };
enum { ONES = 1 << HIGH | 1 << WEAK_HIGH, KNOWN = ONES | 1 << LOW | 1 << WEAK_LOW };
enum { RELEASED = 1 << Z | 1 << WEAK_X | 1 << WEAK_LOW | 1 << WEAK_HIGH };

/* An unconstrained array, leftmost element first. */
typedef struct {
  const char *elements;
  const struct { int32_t left, right; int8_t direction; int32_t length; } *bounds;
} array;

/* The record cosim_socket. */
typedef struct {
  int64_t alarm;
  int32_t chip, violations;
  char is_wired, has_markers, violation, changed[64], levels[64], cycle[256];
} socket;

typedef struct {
  const char *levels; /* GHDL's own copy of the port's value. Null for an output. */
  int offset, width, released;
} port;

typedef struct {
  int port_count;
  port ports[64];
  cosim_nets nets;
  cosim_outputs outputs;
  bool shows_markers;
  int64_t *alarms; /* The soonest is last. */
  size_t alarm_count, alarm_room;
} chip;

static cosim_simulation *simulation;
static cosim_queue *queue; /* Null until the simulation has started. */
static chip *chips;
static int chip_count;
static int64_t ticks, ticks_per_ps = 1, now;
static bool is_loaded, stopped;
static volatile sig_atomic_t interrupted;
static FILE *output;

/* .NET's handlers pass on any fault that is not in a model. GHDL takes them away after elaboration. */
static const int faults[] = {SIGSEGV, SIGFPE};
static struct sigaction fault_handlers[2];

static void on(PLI_INT32 reason, PLI_INT32 (*routine)(p_cb_data)) {
  s_vpi_time at_once = {.type = vpiSimTime};
  vpi_register_cb(&(s_cb_data){.reason = reason, .cb_rtn = routine, .time = &at_once});
}

/* GHDL 2.0 heeds vpiFinish only after a timed callback. */
static PLI_INT32 finish(p_cb_data unused) {
  (void)unused;
  vpi_control(vpiFinish, 0);
  return 0;
}

/* Passes a result of the bridge through, and finishes the simulation if it says so. */
static int64_t obey(int64_t result) {
  if (result == COSIM_STOP && !stopped) stopped = true, on(cbAfterDelay, finish);
  return result;
}

static void start(void) {
  if (queue) return;
  for (int i = 0; i < 2; i++) sigaction(faults[i], &fault_handlers[i], NULL);
  obey(cosim_bridge_start(simulation));
  queue = cosim_bridge_queue(simulation);
}

static char *text_of(const array *string) { return strndup(string->elements, (size_t)string->bounds->length); }

static void set_alarm(chip *c, int64_t time) {
  if (c->alarm_count == c->alarm_room) c->alarms = reallocarray(c->alarms, c->alarm_room += 16, sizeof *c->alarms);
  c->alarms[c->alarm_count++] = time;
}

static int64_t soonest_alarm(const chip *c) { return c->alarm_count ? c->alarms[c->alarm_count - 1] : INT64_MAX; }

static void sample(int number) {
  chip *c = &chips[number];
  cosim_nets nets = {0};
  for (const port *p = c->ports; p < c->ports + c->port_count; p++) {
    uint64_t value = 0, unknown = 0, strong = 0;
    for (int i = 0; p->levels && i < p->width; i++) {
      value = value << 1 | (ONES >> p->levels[i] & 1);
      unknown = unknown << 1 | (~KNOWN >> p->levels[i] & 1);
      strong = strong << 1 | (~p->released >> p->levels[i] & 1);
    }
    nets.value |= value << p->offset, nets.unknown |= unknown << p->offset, nets.strong |= strong << p->offset;
  }
  if (memcmp(&nets, &c->nets, sizeof nets) == 0) return;
  c->nets = nets;
  if (cosim_enqueue(queue, number, now, &nets)) return;
  int64_t delay = obey(cosim_bridge_sample(simulation, number, now, &nets));
  if (delay > 0) set_alarm(c, now + delay);
}

static void show_markers(socket *s) {
  cosim_markers markers = {0};
  chips[s->chip].shows_markers = cosim_bridge_markers(simulation, s->chip, now, &markers);
  for (int i = 0; i < 256; i++) s->cycle[255 - i] = markers.cycle[i / 32] >> i % 32 & 1 ? HIGH : LOW;
  s->violation = markers.violation ? HIGH : LOW;
  s->violations = (int32_t)markers.violations;
  s->has_markers = true;
}

static void wake(socket *s) {
  chip *c = &chips[s->chip];
  cosim_outputs was = c->outputs, is;
  while (soonest_alarm(c) <= now) c->alarm_count--;
  int64_t delay = obey(cosim_bridge_wake(simulation, s->chip, now, &is));
  if (c->shows_markers) show_markers(s);
  if (delay == COSIM_STOP) return;
  if (delay > 0) set_alarm(c, now + delay);
  c->outputs = is;
  uint64_t changes = (was.strong ^ is.strong) | (was.weak ^ is.weak) | (was.unknown ^ is.unknown) | (was.value ^ is.value);
  for (const port *p = c->ports; p < c->ports + c->port_count; p++) {
    if (!(s->changed[p->offset] = changes >> p->offset << (64 - p->width) != 0)) continue;
    for (int i = p->offset; i < p->offset + p->width; i++) {
      char level = is.unknown >> i & 1 ? X : is.value >> i & 1 ? HIGH : LOW;
      s->levels[63 - i] = is.strong >> i & 1 ? level : is.weak >> i & 1 ? WEAK_X : Z;
    }
  }
}

void cosim_ghdl_step(socket *s) {
  chip *c = &chips[s->chip];
  int64_t running = soonest_alarm(c);
  start();
  s->has_markers = false;
  memset(s->changed, false, sizeof s->changed);
  if (running <= now) wake(s);
  sample(s->chip);
  s->alarm = soonest_alarm(c) == running || !c->alarm_count ? 0 : soonest_alarm(c) * ticks_per_ps - ticks;
}

static void wire(socket *s, const char *levels, int offset, int width, bool is_bus) {
  chip *c = &chips[s->chip];
  c->ports[c->port_count++] = (port){levels, offset, width, is_bus ? RELEASED : 1 << Z};
  s->is_wired = true;
}

/* For a signal, GHDL passes where it keeps the value, and then the signal itself. */
void cosim_ghdl_watch_wire(socket *s, int32_t offset, char is_bus, const char *level) { wire(s, level, offset, 1, is_bus); }

void cosim_ghdl_watch_vector(socket *s, int32_t offset, char is_bus, const array *levels) {
  wire(s, levels->elements, offset, levels->bounds->length, is_bus);
}

void cosim_ghdl_drive(socket *s, int32_t offset, int32_t width) { wire(s, NULL, offset, width, false); }

/* `member` is the path name of a signal in the instance, as in ":tb:ram:cosim_alarm". */
int32_t cosim_ghdl_add(const array *member, const array *version, const array *part, const array *grade,
                       const array *grades, const array *options, int32_t wires) {
  char *texts[] = {text_of(member), text_of(version), text_of(part), text_of(grade), text_of(grades), text_of(options)};
  *strrchr(texts[0], ':') = '\0';
  for (char *colon; (colon = strchr(texts[0], ':'));) *colon = '.';
  cosim_grade named = {*texts[3] ? 0 : COSIM_NO_GRADE, 8 * grade->bounds->length, texts[3], texts[4]};
  int number = cosim_bridge_add(simulation, texts[1], texts[0] + 1, texts[2], &named, texts[5], wires);
  for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) free(texts[i]);
  chips = reallocarray(chips, (size_t)++chip_count, sizeof *chips);
  /* GHDL starts the driver of an open inout at U, so the first wake must find every output changed. */
  chips[number] = (chip){.nets.unknown = ~UINT64_C(0), .outputs.weak = ~UINT64_C(0), .shows_markers = true};
  set_alarm(&chips[number], 0);
  if (queue) {
    cosim_bridge_tell(simulation, COSIM_GAVE_UP, "because a procedure of cosim.tasks was called in elaboration");
    exit(EXIT_FAILURE);
  }
  return number;
}

static int find(const array *instance) {
  char *name = text_of(instance);
  start();
  int number = (int)obey(cosim_bridge_find(simulation, name));
  free(name);
  return number;
}

static cosim_word word_of(const char levels[32]) {
  cosim_word word = {0};
  for (int i = 0; i < 32; i++) {
    word.value = word.value << 1 | (ONES >> levels[i] & 1);
    word.unknown = word.unknown << 1 | (~KNOWN >> levels[i] & 1);
  }
  return word;
}

void cosim_ghdl_task(const array *instance, int32_t task, const char address[32], char data[32]) {
  cosim_word at = word_of(address), word = word_of(data);
  int number = find(instance);
  if (number != COSIM_STOP) obey(cosim_bridge_task(simulation, number, now, task, &at, &word));
  for (int i = 0; i < 32; i++) data[31 - i] = word.unknown >> i & 1 ? X : word.value >> i & 1 ? HIGH : LOW;
}

void cosim_ghdl_file_task(const array *instance, int32_t task, const array *path) {
  char *name = text_of(path);
  int number = find(instance);
  if (number != COSIM_STOP) obey(cosim_bridge_file_task(simulation, number, now, task, name));
  free(name);
}

void cosim_ghdl_pin_task(const array *instance, int32_t task, const array *pin, const char mask[32]) {
  char *name = text_of(pin);
  cosim_word wires = word_of(mask);
  int number = find(instance);
  if (number != COSIM_STOP) obey(cosim_bridge_pin_task(simulation, number, now, task, name, &wires));
  free(name);
}

/* GHDL leaves no trace of such a wait, so only a late ending hints at one. */
static const char lost_wait[] =
    "GHDL ran out of events late in its range of time, and it never ends a wait that goes past TIME'HIGH. "
    "End the bench with std.env.finish. For 100 days in place of 2.5 hours, give GHDL --time-resolution=ps.";

static PLI_INT32 on_timestep(p_cb_data unused) {
  (void)unused;
  s_vpi_time time = {.type = vpiSimTime};
  vpi_get_time(NULL, &time);
  /* A run that is out of events jumps to TIME'HIGH. */
  int64_t next = (int64_t)((uint64_t)time.high << 32 | time.low);
  if (next != INT64_MAX) ticks = next, now = next / ticks_per_ps;
  else if (ticks > INT64_MAX / 8) cosim_bridge_tell(simulation, COSIM_OMITTED, lost_wait);
  if (next == INT64_MAX) cosim_bridge_tell(simulation, COSIM_VHDL_OUT_OF_EVENTS, "");
  if (interrupted) obey(COSIM_STOP);
  on(cbNextSimTime, on_timestep);
  return 0;
}

/* A process that loops with no wait never comes to another timestep, so the alarm kills it. */
static void on_signal(int number) {
  (void)number;
  if (!interrupted) alarm(5);
  interrupted = 1;
}

static PLI_INT32 on_end(p_cb_data unused) {
  (void)unused;
  alarm(0);
  stopped = true;
  start();
  /* std.env.finish ends the run at once, so a chip's process may not have seen the last change of its ports. */
  for (int number = 0; number < chip_count; number++)
    if (chips[number].port_count) sample(number);
  cosim_bridge_tell(simulation, COSIM_FINISHED, "");
  cosim_bridge_end(simulation, now, interrupted);
  return 0;
}

static void on_process_exit(int status, void *unused) {
  (void)unused;
  int verdict = cosim_bridge_exit_status(cosim_bridge_close(simulation, status != 0), status);
  simulation = NULL;
  if (verdict != status) {
    fflush(NULL);
    _exit(verdict);
  }
}

static void print(const char *line, int is_error) { fprintf(is_error ? stderr : output, "%s\n", line); }

static void load(void) {
  if (is_loaded) return;
  is_loaded = true;
  stdout = output;
  cosim_bridge_load();
  simulation = cosim_bridge_open(true, print);
  for (int i = 0; i < 2; i++) sigaction(faults[i], NULL, &fault_handlers[i]);
  on_exit(on_process_exit, NULL);
  on(cbNextSimTime, on_timestep);
  on(cbEndOfSimulation, on_end);
  const int signals[] = {SIGINT, SIGTERM, SIGHUP};
  for (int i = 0; i < 3; i++)
    if (signal(signals[i], on_signal) == SIG_IGN) signal(signals[i], SIG_IGN);
}

int32_t cosim_ghdl_load(int64_t picosecond) {
  ticks_per_ps = picosecond;
  load();
  return 0;
}

/* GHDL writes each of its own messages in many pieces. A line in one or two is a bench's TEXTIO. */
static ssize_t on_message(void *unused, const char *piece, size_t size) {
  (void)unused;
  static char *message;
  static size_t length, pieces;
  fwrite(piece, 1, size, output);
  message = realloc(message, length + size + 1);
  /* A NUL in the bench's text would hide all that follows it. */
  for (size_t i = 0; i < size; i++) message[length++] = piece[i] ? piece[i] : ' ';
  message[length] = '\0';
  pieces++;
  if (size == 0 || piece[size - 1] != '\n') return (ssize_t)size;
  load();
  if (pieces > 2 && simulation) cosim_bridge_tell(simulation, COSIM_GHDL_SAID, message);
  if (pieces > 2 && simulation && strstr(message, ":internal error: get_parent_context"))
    cosim_bridge_tell(simulation, COSIM_GAVE_UP, "on a part or 'path_name in `case ... generate`. Use `if ... generate`");
  length = pieces = 0;
  return (ssize_t)size;
}

/* Only GHDL's messages tell of a failed assertion that it goes on from, or that it gave up. It loads this file before it
 * notes where to write them, so they come through here. `load` puts the real stream back for all other code. */
__attribute__((constructor)) static void listen(void) {
  if (getenv("COSIM_PROBE")) fputs(getenv("COSIM_PROBE"), stderr);
  output = stdout;
  setlinebuf(output);
  stdout = fopencookie(NULL, "w", (cookie_io_functions_t){.write = on_message});
  setbuf(stdout, NULL);
}
