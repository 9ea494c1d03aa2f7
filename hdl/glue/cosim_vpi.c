/* Connects the part modules to libcosim.so in Icarus Verilog.
 *
 * The modules call no system task, so that they can explain themselves when this file is not loaded. It finds them
 * by their COSIM_PART parameter, watches their ports, and writes their cosim_* registers. */
#define _DEFAULT_SOURCE
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sv_vpi_user.h>

#include "cosim_bridge.h"
#include "cosim_endings.h"

typedef struct chip chip;

typedef struct {
  chip *owner;
  vpiHandle net, strong, weak; /* The last two are null for an input. */
  int offset, width, direction;
  uint64_t mask;
  int64_t turned_on; /* When the chip last began to drive wires that were free, and which. */
  uint64_t taken;
  bool drops_strengths;
} port;

struct chip {
  chip *next;
  int number, port_count;
  cosim_nets nets;
  cosim_outputs outputs;
  vpiHandle attached, task, address, data, path;
  vpiHandle cycle, violation, violations; /* `cycle` is null once the markers have no more to show. */
  port ports[64];
};

static cosim_simulation *simulation;
static cosim_queue *queue;
static chip *chips;
static uint64_t ticks_per_ps = 1, ps_per_tick = 1;

static PLI_INT32 on_alarm(p_cb_data callback), on_port_change(p_cb_data callback);

static int64_t now(void) {
  s_vpi_time time = {.type = vpiSimTime};
  vpi_get_time(NULL, &time);
  uint64_t ticks = (uint64_t)time.high << 32 | time.low;
  return (int64_t)(ticks_per_ps == 1 ? ticks * ps_per_tick : ticks / ticks_per_ps);
}

/* Passes a result of the bridge through, and finishes the simulation if it says so. */
static int64_t obey(int64_t result) {
  if (result == COSIM_STOP) cosim_endings_stop();
  return result;
}

static void on(PLI_INT32 reason, vpiHandle object, uint64_t delay, PLI_INT32 (*routine)(p_cb_data), void *user) {
  s_vpi_time time = {.type = object ? vpiSuppressTime : vpiSimTime, .high = delay >> 32, .low = (PLI_UINT32)delay};
  s_vpi_value value = {.format = routine == on_port_change ? vpiVectorVal : vpiSuppressVal};
  s_cb_data callback = {
      .reason = reason, .cb_rtn = routine, .obj = object, .time = &time, .value = &value, .user_data = user};
  vpi_register_cb(&callback);
}

static s_vpi_vecval get_bits(vpiHandle object) {
  s_vpi_value value = {.format = vpiVectorVal};
  vpi_get_value(object, &value);
  return *value.value.vector;
}

static cosim_word get_word(vpiHandle object) {
  s_vpi_vecval bits = get_bits(object);
  return (cosim_word){bits.aval & ~bits.bval, bits.bval};
}

/* Writes 0, 1 or X to the bits of `driven`, and Z to the rest. */
static void put_word(vpiHandle object, uint32_t level, uint32_t unknown, uint32_t driven) {
  s_vpi_vecval bits = {.aval = (level | unknown) & driven, .bval = unknown | ~driven};
  s_vpi_value value = {.format = vpiVectorVal, .value.vector = &bits};
  vpi_put_value(object, &value, NULL, vpiNoDelay);
}

static uint64_t strong_wires(const port *p) {
  uint64_t strong = 0;
  s_vpi_value value = {.format = vpiStrengthVal};
  vpi_get_value(p->net, &value);
  for (int i = 0; i < p->width; i++) {
    const s_vpi_strengthval *wire = &value.value.strength[i];
    strong |= (uint64_t)(wire->logic != vpiZ && (wire->s0 | wire->s1) >= vpiStrongDrive) << i;
  }
  return strong << p->offset;
}

static void read_port(port *p, s_vpi_vecval bits) {
  chip *c = p->owner;
  uint64_t a = (uint64_t)(uint32_t)bits.aval << p->offset & p->mask;
  uint64_t b = (uint64_t)(uint32_t)bits.bval << p->offset & p->mask;
  uint64_t strong = (a | ~b) & p->mask;
  /* Strengths are slow to get, and tell nothing of a wire that is at Z or that the chip itself drives strongly. */
  if (p->direction == vpiInout && (strong & ~c->outputs.strong)) strong = strong_wires(p);
  /* A wand or wor net makes everything strong. It gives itself away by doing so to the chip's own weak X. */
  if (p->taken && (strong & b & c->outputs.weak & p->taken) == p->taken && p->turned_on == now())
    p->drops_strengths = true;
  if (p->drops_strengths) strong &= ~b;
  c->nets.value = (c->nets.value & ~p->mask) | (a & ~b);
  c->nets.unknown = (c->nets.unknown & ~p->mask) | b;
  c->nets.strong = (c->nets.strong & ~p->mask) | strong;
}

static void set_alarm(chip *c, int64_t delay) {
  if (delay > 0) on(cbAfterDelay, NULL, (uint64_t)delay * ticks_per_ps, on_alarm, c);
}

static void sample(chip *c) {
  int64_t time = now();
  if (cosim_enqueue(queue, c->number, time, &c->nets)) return;
  set_alarm(c, obey(cosim_bridge_sample(simulation, c->number, time, &c->nets)));
}

static void sample_all_ports(chip *c) {
  for (int i = 0; i < c->port_count; i++) read_port(&c->ports[i], get_bits(c->ports[i].net));
  sample(c);
}

static void show_markers(chip *c) {
  cosim_markers markers = {0};
  bool is_on = cosim_bridge_markers(simulation, c->number, now(), &markers);
  s_vpi_vecval letters[8];
  for (int i = 0; i < 8; i++) letters[i] = (s_vpi_vecval){.aval = markers.cycle[i]};
  vpi_put_value(c->cycle, &(s_vpi_value){.format = vpiVectorVal, .value.vector = letters}, NULL, vpiNoDelay);
  put_word(c->violation, markers.violation, 0, ~0u);
  put_word(c->violations, markers.violations, 0, ~0u);
  if (!is_on) c->cycle = NULL;
}

static void wake(chip *c) {
  cosim_outputs was = c->outputs, is;
  int64_t delay = obey(cosim_bridge_wake(simulation, c->number, now(), &is));
  if (c->cycle) show_markers(c);
  if (delay == COSIM_STOP) return;
  c->outputs = is;
  set_alarm(c, delay);
  uint64_t data_changes = ((was.value & ~was.unknown) ^ (is.value & ~is.unknown)) | (was.unknown ^ is.unknown);
  uint64_t strong_changes = (was.strong ^ is.strong) | (data_changes & is.strong);
  for (port *p = c->ports; p < c->ports + c->port_count; p++) {
    /* The new driver comes on before the old one lets go, so the net never glitches to Z. */
    uint64_t comes = is.weak & ~was.weak & p->mask, goes = was.weak & ~is.weak & p->mask;
    if (comes) {
      p->turned_on = now();
      p->taken = comes & ~(c->nets.strong | was.strong);
      put_word(p->weak, 0, ~0u, (was.weak | is.weak) >> p->offset);
    }
    if (strong_changes & p->mask) {
      put_word(p->strong, is.value >> p->offset, is.unknown >> p->offset, is.strong >> p->offset);
    }
    if (goes) put_word(p->weak, 0, ~0u, is.weak >> p->offset);
  }
}

static PLI_INT32 on_alarm(p_cb_data callback) {
  wake((chip *)callback->user_data);
  return 0;
}

static PLI_INT32 on_port_change(p_cb_data callback) {
  port *p = (port *)callback->user_data;
  read_port(p, *callback->value->value.vector);
  sample(p->owner);
  return 0;
}

static PLI_INT32 on_task(p_cb_data callback) {
  chip *c = (chip *)callback->user_data;
  cosim_word address = get_word(c->address), data = get_word(c->data);
  obey(cosim_bridge_task(simulation, c->number, now(), (int)get_word(c->task).value, &address, &data));
  put_word(c->data, data.value, data.unknown, ~0u);
  return 0;
}

/* Nothing is driven sooner: in Icarus 11, a gate that gets an event from cbStartOfSimulation never runs again. */
static PLI_INT32 on_time_zero(p_cb_data callback) {
  (void)callback;
  cosim_endings_start();
  for (chip *c = chips; c; c = c->next) {
    /* The modules of CoSim 0.2.0 and before start their drivers at X. */
    for (const port *p = c->ports; p < c->ports + c->port_count; p++)
      if (p->direction != vpiInput) put_word(p->strong, 0, 0, 0), put_word(p->weak, 0, 0, 0);
    wake(c);
  }
  for (chip *c = chips; c; c = c->next) sample_all_ports(c);
  return 0;
}

static vpiHandle member(vpiHandle module, const char *name) { return vpi_handle_by_name((char *)name, module); }

static vpiHandle driver(vpiHandle module, const char *port_name, const char *strength) {
  char name[256];
  snprintf(name, sizeof name, "cosim_%s_%s", port_name, strength);
  return member(module, name);
}

/* vpi_handle_by_name would give the instance itself if it is named like its port, as in `km428c258 a (...)`. */
static vpiHandle signal_of(vpiHandle module, PLI_INT32 kind, const char *name) {
  vpiHandle found = NULL, signals = vpi_iterate(kind, module);
  for (vpiHandle each; signals && (each = vpi_scan(signals));)
    if (strcmp(vpi_get_str(vpiName, each), name) == 0) found = each;
  return found;
}

/* Icarus 11 cannot find a string variable by its name. */
static vpiHandle only_string(vpiHandle module) {
  vpiHandle found = NULL, strings = vpi_iterate(vpiStringVar, module);
  for (vpiHandle each; strings && (each = vpi_scan(strings));) found = each;
  return found;
}

static int integer(vpiHandle parameter, int fallback) {
  s_vpi_value value = {.format = vpiIntVal, .value.integer = fallback};
  if (parameter) vpi_get_value(parameter, &value);
  return value.value.integer;
}

static char *copy_text(vpiHandle parameter) {
  s_vpi_value value = {.format = vpiStringVal, .value.str = ""};
  if (parameter) vpi_get_value(parameter, &value);
  return strdup(value.value.str);
}

/* The bytes of a number, without the zeros that pad the pieces of a string expression. */
static char *copy_bytes(vpiHandle parameter) {
  int count = parameter ? vpi_get(vpiSize, parameter) / 8 : 0;
  char *text = calloc(count + 1, 1), *end = text;
  s_vpi_value value = {.format = vpiVectorVal};
  if (parameter) vpi_get_value(parameter, &value);
  for (int i = count - 1; i >= 0; i--)
    if ((*end = (char)(value.value.vector[i / 4].aval >> 8 * (i % 4)))) end++;
  return text;
}

static int attach_ports(chip *c, vpiHandle module) {
  int wires = 0;
  vpiHandle ports = vpi_iterate(vpiPort, module);
  for (vpiHandle each; ports && (each = vpi_scan(ports)); wires += vpi_get(vpiSize, each)) {
    int width = vpi_get(vpiSize, each);
    if (width > 32 || wires + width > 64) continue; /* The bridge refuses the total. */
    char *name = strdup(vpi_get_str(vpiName, each));
    port *p = &c->ports[c->port_count++];
    *p = (port){c, signal_of(module, vpiNet, name), driver(module, name, "strong"), driver(module, name, "weak"),
                wires, width, vpi_get(vpiDirection, each), ((UINT64_C(1) << width) - 1) << wires, -1, 0, false};
    free(name);
  }
  return wires;
}

static PLI_INT32 on_file_task(p_cb_data callback) {
  chip *c = (chip *)callback->user_data;
  char *path = copy_text(c->path);
  obey(cosim_bridge_file_task(simulation, c->number, now(), (int)get_word(c->task).value, path));
  free(path);
  return 0;
}

static PLI_INT32 on_pin_task(p_cb_data callback) {
  chip *c = (chip *)callback->user_data;
  char *pin = copy_text(c->path);
  cosim_word mask = get_word(c->data);
  obey(cosim_bridge_pin_task(simulation, c->number, now(), (int)get_word(c->task).value, pin, &mask));
  free(pin);
  return 0;
}

static void attach(vpiHandle module, vpiHandle part_parameter) {
  chip *c = calloc(1, sizeof *c);
  *c = (chip){.next = chips, .attached = member(module, "cosim_attached"), .task = member(module, "cosim_task"),
              .address = member(module, "cosim_address"), .data = member(module, "cosim_data"),
              .path = only_string(module), .cycle = signal_of(module, vpiReg, "cycle"),
              .violation = signal_of(module, vpiReg, "violation"), .violations = signal_of(module, vpiReg, "violations")};
  chips = c;
  int wires = attach_ports(c, module);
  vpiHandle wide = member(module, "COSIM_GRADE");
  char *text = copy_bytes(wide), *names = copy_text(member(module, "COSIM_GRADES"));
  int number = wide ? (int)get_word(wide).value : integer(member(module, "GRADE"), COSIM_NO_GRADE);
  cosim_grade grade = {number, integer(member(module, "COSIM_GRADE_BITS"), 0), text, names};
  char *version = copy_text(member(module, "COSIM_VERSION")), *part = copy_text(part_parameter);
  char *options = copy_bytes(member(module, "COSIM_OPTIONS"));
  const char *name = vpi_get_str(vpiFullName, module);
  c->number = cosim_bridge_add(simulation, version, name, part, &grade, options, wires);
  free(text);
  free(names);
  free(version);
  free(part);
  free(options);
  if (c->attached) put_word(c->attached, 1, 0, ~0u);
  vpiHandle call = member(module, "cosim_call"), file_call = member(module, "cosim_file_call");
  if (call) on(cbValueChange, call, 0, on_task, c);
  if (file_call) on(cbValueChange, file_call, 0, on_file_task, c);
  vpiHandle pin_call = member(module, "cosim_pin_call");
  if (pin_call) on(cbValueChange, pin_call, 0, on_pin_task, c);
}

static void find_parts(vpiHandle scope) {
  vpiHandle children = vpi_iterate(scope ? vpiInternalScope : vpiModule, scope);
  for (vpiHandle child; children && (child = vpi_scan(children));) {
    vpiHandle part = vpi_get(vpiType, child) == vpiModule ? member(child, "COSIM_PART") : NULL;
    if (part) attach(child, part);
    else find_parts(child);
  }
}

static void print(const char *line, int is_error) {
  if (is_error) {
    fflush(stdout);
    fprintf(stderr, "%s\n", line);
  } else {
    vpi_printf("%s\n", line);
  }
}

static PLI_INT32 on_start(p_cb_data callback) {
  (void)callback;
  for (int exponent = vpi_get(vpiTimePrecision, NULL); exponent != -12; exponent += exponent < -12 ? 1 : -1)
    *(exponent < -12 ? &ticks_per_ps : &ps_per_tick) *= 10;
  find_parts(NULL);
  if (obey(cosim_bridge_start(simulation)) == COSIM_STOP) return 0;
  queue = cosim_bridge_queue(simulation);
  for (chip *c = chips; c; c = c->next)
    for (port *p = c->ports; p < c->ports + c->port_count; p++)
      if (p->direction != vpiOutput) on(cbValueChange, p->net, 0, on_port_change, p);
  on(cbAfterDelay, NULL, 0, on_time_zero, NULL);
  return 0;
}

static PLI_INT32 on_end(p_cb_data callback) {
  (void)callback;
  cosim_endings_end(now());
  return 0;
}

static void load(void) {
  if (simulation) return; /* A Makefile can give CoSim's flags twice. */
  cosim_bridge_load();
  simulation = cosim_bridge_open(true, print);
  cosim_endings_load(simulation);
  on(cbStartOfSimulation, NULL, 0, on_start, NULL);
  on(cbEndOfSimulation, NULL, 0, on_end, NULL);
}

void (*vlog_startup_routines[])(void) = {load, NULL};
