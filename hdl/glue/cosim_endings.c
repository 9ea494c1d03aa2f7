/* Finds out how a bench ends in Icarus Verilog, which VPI cannot ask.
 *
 * A bare vvp shows only $finish, $stop, the signals and its exit status. `cosim run` also adds calls of the $cosim_* tasks
 * to the compiled program: see src/CoSim.Simulators/Running/IcarusProgram.cs. */
#define _GNU_SOURCE
#include "cosim_endings.h"

#include <inttypes.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
#include <vpi_user.h>

static cosim_simulation *simulation;
static bool started, finished, stopped, failed;
static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t interrupted;
static void (*vvp_handlers[NSIG])(int);

/* vvp ends a thread in the call that gives up, so that call is entered and never left. */
static int calls_open;
static vpiHandle outer_call;

/* While a call's output is being kept, these are the real standard output and the file that stands in for it. */
static int real_output = -1, kept_output;
static cosim_news kept_news;
static uintptr_t files_opened;

static PLI_INT32 finish_now(p_cb_data unused) {
  (void)unused;
  vpi_control(vpiFinish, 0);
  return 0;
}

/* One that is unknown or no number is 1, so that an error count that was never set is no success. */
static int first_argument(vpiHandle call, int fallback) {
  vpiHandle arguments = vpi_iterate(vpiArgument, call);
  if (!arguments) return fallback;
  s_vpi_value digits = {.format = vpiDecStrVal};
  vpi_get_value(vpi_scan(arguments), &digits), vpi_free_object(arguments);
  return !digits.value.str || strpbrk(digits.value.str, "xXzZ") ? 1 : (int)strtoll(digits.value.str, NULL, 10);
}

/* Prints the line that Icarus's own $finish and $stop have had since version 12. */
static void announce(const char *task, vpiHandle call) {
  s_vpi_vlog_info vvp;
  s_vpi_time time = {.type = vpiSimTime};
  int level = first_argument(call, -1), exponent = vpi_get(vpiTimePrecision, NULL) + 15;
  if (level == 0 || !vpi_get_vlog_info(&vvp) || atoi(vvp.version) < 12) return;
  vpi_get_time(NULL, &time);
  vpi_printf("%s:%d: %s", vpi_get_str(vpiFile, call), vpi_get(vpiLineNo, call), task);
  if (level > 0) vpi_printf("(%d)", level);
  vpi_printf(" called at %" PRIu64 " (%.*s%s)\n", (uint64_t)time.high << 32 | time.low, 1 + exponent % 3, "100",
             (const char *[]){"fs", "ps", "ns", "us", "ms", "s"}[exponent / 3]);
}

static PLI_INT32 finish_well(p_cb_data unused) {
  finished = true;
  return finish_now(unused);
}

/* From a final block this does nothing, since the run is over by then. */
static void finish_after_this_timestep(void) {
  s_vpi_time now = {.type = vpiSimTime};
  vpi_register_cb(&(s_cb_data){.reason = cbReadOnlySynch, .cb_rtn = finish_well, .time = &now});
}

/* It takes the place of Icarus's own, which would reset the exit status that a $fatal in the same timestep has set. */
static PLI_INT32 finish(PLI_BYTE8 *unused) {
  (void)unused;
  announce("$finish", vpi_handle(vpiSysTfCall, NULL));
  return finish_well(NULL);
}

static PLI_INT32 finish_and_return(PLI_BYTE8 *unused) {
  (void)unused;
  int status = first_argument(vpi_handle(vpiSysTfCall, NULL), 0);
  if (status != 0) vpip_set_return_value(status);
  return finish_well(NULL);
}

static PLI_INT32 watched_finish(PLI_BYTE8 *unused) {
  (void)unused;
  announce("$finish", vpi_handle(vpiSysTfCall, NULL));
  finish_after_this_timestep();
  return 0;
}

static PLI_INT32 watched_finish_and_return(PLI_BYTE8 *unused) {
  (void)unused;
  failed |= first_argument(vpi_handle(vpiSysTfCall, NULL), 0) != 0;
  finish_after_this_timestep();
  return 0;
}

static PLI_INT32 omitted(PLI_BYTE8 *unused) {
  (void)unused;
  s_vpi_value warning = {.format = vpiStringVal};
  vpiHandle arguments = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
  vpi_get_value(vpi_scan(arguments), &warning);
  cosim_bridge_tell(simulation, COSIM_OMITTED, warning.value.str);
  vpi_free_object(arguments);
  return 0;
}

static PLI_INT32 enter(PLI_BYTE8 *unused) {
  (void)unused;
  if (calls_open++ == 0) outer_call = vpi_handle(vpiSysTfCall, NULL);
  return 0;
}

static void start_listening(cosim_news news) {
  if (real_output >= 0 || (kept_output = memfd_create("cosim", MFD_CLOEXEC)) < 0) return;
  fflush(stdout);
  kept_news = news;
  if ((real_output = dup(STDOUT_FILENO)) >= 0) dup2(kept_output, STDOUT_FILENO);
  else close(kept_output);
}

static PLI_INT32 enter_listening(PLI_BYTE8 *unused) {
  start_listening(COSIM_PRINTED);
  return enter(unused);
}

static PLI_INT32 enter_opening(PLI_BYTE8 *unused) {
  files_opened++;
  return enter(unused);
}

/* Listens once for each place in the bench, and again after each $fopen. */
static PLI_INT32 enter_reading(PLI_BYTE8 *unused) {
  vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
  void *stamp = (void *)(files_opened + 1);
  if (vpi_get_userdata(call) == stamp) return enter(unused);
  vpi_put_userdata(call, stamp);
  return enter_listening(unused);
}

static void stop_listening(void) {
  if (real_output < 0) return;
  fflush(stdout);
  dup2(real_output, STDOUT_FILENO);
  close(real_output);
  real_output = -1;
  size_t size = (size_t)lseek(kept_output, 0, SEEK_END);
  char *text = calloc(size + 1, 1);
  if (text && pread(kept_output, text, size, 0) > 0) {
    fwrite(text, 1, size, stdout);
    /* $fatal never returns, so other threads can have printed after its message, which ends with its time and scope. */
    char *last_line = kept_news == COSIM_BENCH_FAILED ? strstr(text, "\n       Time: ") : NULL;
    if (last_line) *strchrnul(last_line + 1, '\n') = 0;
    cosim_bridge_tell(simulation, kept_news, text);
  }
  free(text);
  close(kept_output);
}

static PLI_INT32 leave(PLI_BYTE8 *unused) {
  (void)unused;
  calls_open--;
  stop_listening();
  return 0;
}

/* Comes before $error and $fatal. Only the first few messages are kept. */
static PLI_INT32 enter_failing(PLI_BYTE8 *unused) {
  static int room = 10;
  failed = true;
  stop_listening();
  if (room > 0) room--, start_listening(COSIM_BENCH_FAILED);
  return enter(unused);
}

/* It takes the place of Icarus's own, which sets no exit status in a final block, or in version 13 with vvp -n. */
static PLI_INT32 stop(PLI_BYTE8 *unused) {
  (void)unused;
  vpiHandle call = vpi_handle(vpiSysTfCall, NULL);
  char place[4096];
  snprintf(place, sizeof place, "%s:%d: $stop", vpi_get_str(vpiFile, call), vpi_get(vpiLineNo, call));
  cosim_bridge_tell(simulation, COSIM_BENCH_FAILED, place);
  failed = true;
  announce("$stop", call);
  vpi_control(vpiStop, 0);
  return 0;
}

static void on_signal(int number) {
  interrupted = 1;
  vvp_handlers[number](number);
}

/* vvp's handlers finish the simulation, but do not say why. */
void cosim_endings_start(void) {
  started = true;
  for (int i = 0; i < 3; i++) {
    void (*handler)(int) = vvp_handlers[signals[i]] = signal(signals[i], on_signal);
    if (handler == SIG_DFL || handler == SIG_IGN) signal(signals[i], handler);
  }
}

void cosim_endings_stop(void) {
  if (!stopped) finish_now(NULL);
  stopped = true;
}

void cosim_endings_end(int64_t now) {
  /* vvp has put the default handlers back, so a second Ctrl-C would now lose the report. */
  for (int i = 0; i < 3 && interrupted; i++) signal(signals[i], SIG_IGN);
  stop_listening();
  if (failed) cosim_bridge_tell(simulation, COSIM_BENCH_FAILED, "");
  cosim_bridge_tell(simulation, finished ? COSIM_FINISHED : COSIM_NO_FINISH_IN_VVP, "");
  /* vvp runs nothing at all if it finds a system task with bad arguments. */
  if (!started && !stopped) cosim_bridge_tell(simulation, COSIM_GAVE_UP, "before time 0");
  if (calls_open > 0 && !failed && !stopped && !interrupted) {
    char place[4096];
    snprintf(place, sizeof place, "at %s:%d", vpi_get_str(vpiFile, outer_call), vpi_get(vpiLineNo, outer_call));
    cosim_bridge_tell(simulation, COSIM_CALL_NEVER_RETURNED, place);
  }
  cosim_bridge_end(simulation, now, interrupted);
}

static void on_process_exit(int status, void *unused) {
  (void)unused;
  stop_listening();
  fflush(stdout);
  int verdict = cosim_bridge_exit_status(cosim_bridge_close(simulation, status != 0), status);
  if (verdict != status) {
    fflush(NULL);
    _exit(verdict);
  }
}

void cosim_endings_load(cosim_simulation *opened) {
  simulation = opened;
  s_vpi_systf_data tasks[] = {
      {.tfname = "$finish", .calltf = finish},
      {.tfname = "$finish_and_return", .calltf = finish_and_return},
      {.tfname = "$cosim_finish", .calltf = watched_finish},
      {.tfname = "$cosim_finish_and_return", .calltf = watched_finish_and_return},
      {.tfname = "$stop", .calltf = stop},
      {.tfname = "$cosim_omitted", .calltf = omitted},
      {.tfname = "$cosim_enter", .calltf = enter},
      {.tfname = "$cosim_enter_listening", .calltf = enter_listening},
      {.tfname = "$cosim_enter_failing", .calltf = enter_failing},
      {.tfname = "$cosim_enter_opening", .calltf = enter_opening},
      {.tfname = "$cosim_enter_reading", .calltf = enter_reading},
      {.tfname = "$cosim_leave", .calltf = leave},
  };
  for (size_t i = 0; i < sizeof tasks / sizeof *tasks; i++) {
    tasks[i].type = vpiSysTask;
    vpi_register_systf(&tasks[i]);
  }
  on_exit(on_process_exit, NULL);
}
