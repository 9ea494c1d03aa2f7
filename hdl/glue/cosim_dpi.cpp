// Connects the part modules to libcosim.so in Verilator. Each Verilated model is one simulation.
#include <semaphore.h>
#include <svdpi.h>
#include <unistd.h>
#include <verilated.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>
#include <mutex>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "cosim_bridge.h"

namespace {

struct Model;

struct Chip {
  Model* model;
  int number;
  std::vector<int64_t> alarms;  // Delays that wait for their forked process to start.
  unsigned alarmsSet = 0;
  bool isSampled = false;
  uint64_t nets = 0;
};

struct Model {
  const void* symbols = nullptr;
  VerilatedContext* context = nullptr;
  cosim_simulation* simulation = nullptr;  // Null once it is closed.
  cosim_queue* queue = nullptr;            // Null unless it is running.
  uint64_t ticksPerPs = 1;
  int64_t time = 0;
  bool started = false, finished = false, ended = false;
  std::list<Chip> chips;
};

// Verilator can call from any thread, but hardly ever from two at once. A std::mutex would cost a tenth of each call.
class SpinLock {
  std::atomic<bool> held{false};

 public:
  bool try_lock() { return !held.exchange(true, std::memory_order_acquire); }
  void lock() {
    while (!try_lock()) std::this_thread::yield();
  }
  void unlock() { held.store(false, std::memory_order_release); }
};

struct Process {
  SpinLock mutex;
  std::list<Model> models;
  sem_t interrupt;
  bool interrupted = false, underRun = false, hasOwnMain = false, mainIsDone = false;
  bool watching = false, watchingCrashes = false;
  int verdict = 0;
};

// Never destroyed, since it is needed after static destructors have run.
Process& process = *new Process;
using Lock = std::lock_guard<SpinLock>;

void print(const char* line, int isError) {
  if (isError) {
    std::fflush(stdout);
    std::fprintf(stderr, "%s\n", line);
  } else {
    VL_PRINTF("%s\n", line);
  }
}

// For a call that only eval() makes. One at a later time than $finish shows that the harness has gone on.
int64_t nowInEval(Model& model) {
  const uint64_t ticks = model.context->time();
  const auto time = static_cast<int64_t>(model.ticksPerPs > 1 ? ticks / model.ticksPerPs : ticks);
  if (model.finished) model.finished = time == model.time || model.ended;
  return model.time = time;
}

// Verilator's main() moves on to the next event after $finish, so for its final blocks the time stands still.
int64_t now(Model& model) { return model.finished ? model.time : nowInEval(model); }

// Passes a result of the bridge through, and finishes the simulation if it says so.
int64_t obey(Model& model, int64_t result) {
  if (result != COSIM_STOP) return result;
  if (!model.finished) model.context->gotFinish(true);
  model.finished = true;
  return 0;
}

// Every module attaches in a static initialiser, so all are known by the first call that comes here.
__attribute__((noinline)) void start(Model& model) {
  model.started = true;
  obey(model, cosim_bridge_start(model.simulation));
  model.queue = cosim_bridge_queue(model.simulation);
}

bool isLive(Model& model) {
  if (!model.started) start(model);
  return model.simulation;
}

// Tells the simulations that this thread is running. Their context may be gone once they have ended.
void tell(cosim_news news, const char* text = "") {
  for (Model& model : process.models)
    if (model.simulation && model.context == Verilated::threadContextp()) cosim_bridge_tell(model.simulation, news, text);
}

// The start of what this thread's model printed last, under `cosim run`.
thread_local char lastPrinted[4096];

// $error, $fatal and assertions print their message just before they stop. $stop has none.
std::string takeFailure(const char* file, int line) {
  const bool hasMessage = std::strstr(lastPrinted, "] %Error: ") || std::strstr(lastPrinted, "] %Fatal: ");
  const std::string place = std::string{file} + ":" + std::to_string(line);
  const std::string message = hasMessage ? lastPrinted : place + (process.underRun ? ": $stop" : "");
  lastPrinted[0] = 0;
  return message;
}

void end(Model& model, bool contextIsAlive) {
  if (!isLive(model) || model.ended) return;
  if (contextIsAlive && (model.context->gotError() || model.context->errorCount() > 0))
    cosim_bridge_tell(model.simulation, COSIM_BENCH_FAILED, "");
  cosim_bridge_end(model.simulation, contextIsAlive ? now(model) : model.time, process.interrupted);
  model.finished = model.ended = true;
  model.queue = nullptr;
}

void close(Model& model, bool benchFailed) {
  if (!model.simulation) return;
  std::fflush(stdout);
  process.verdict = std::max(process.verdict, cosim_bridge_close(model.simulation, benchFailed));
  model.simulation = nullptr;
  model.queue = nullptr;
}

// $fatal, $stop and Verilator's own errors end the process, and run no more final blocks. Only $stop is counted.
void onAbort(void*) {
  const Lock lock{process.mutex};
  VerilatedContext* context = Verilated::threadContextp();
  if (context->gotError() && context->errorCount() == 0) tell(COSIM_GAVE_UP, "with the error above");
  else if (context->gotError()) tell(COSIM_BENCH_FAILED);
  for (Model& model : process.models) {
    end(model, model.context == context);
    close(model, false);
  }
  std::fflush(nullptr);
  // Verilator 5.006 aborts once it has closed its waves.
  if (process.underRun) std::signal(SIGABRT, [](int) { _exit(cosim_bridge_exit_status(process.verdict, 0)); });
}

// Verilator's main() always returns 0, so the verdict replaces that.
void onExit(int status, void*) {
  const Lock lock{process.mutex};
  if (process.models.empty()) process.models.emplace_back().simulation = cosim_bridge_open(false, print);
  for (Model& model : process.models) {
    if (model.simulation && process.underRun && !process.mainIsDone && !process.interrupted && status == 0)
      cosim_bridge_tell(model.simulation, COSIM_GAVE_UP, "when C or C++ code called exit()");
    else if (model.simulation && model.started && !model.finished && !process.interrupted && status == 0)
      cosim_bridge_tell(model.simulation, COSIM_NO_FINAL, "");
    model.finished = true;
    end(model, false);
    close(model, status != 0);
  }
  if (const int verdict = cosim_bridge_exit_status(process.verdict, status); verdict != status) {
    std::fflush(nullptr);
    _exit(verdict);
  }
}

// A crash after final(), such as a failed assert(), must not leave the pass that final() has saved.
struct sigaction beforeCrashes[NSIG];
void onCrash(int number) {
  sigaction(number, &beforeCrashes[number], nullptr);
  alarm(2);  // The crash may have left a lock held that the report needs.
  if (process.mutex.try_lock()) {
    for (Model& model : process.models) {
      if (model.simulation) cosim_bridge_tell(model.simulation, COSIM_GAVE_UP, "when its program crashed");
      close(model, false);
    }
    process.mutex.unlock();
  }
  alarm(0);
  std::raise(number);
}

void watchForCrashes() {
  if (std::exchange(process.watchingCrashes, true)) return;
  struct sigaction action{};
  action.sa_handler = onCrash;
  for (const int number : {SIGABRT, SIGSEGV, SIGBUS, SIGFPE, SIGILL}) sigaction(number, &action, &beforeCrashes[number]);
}

// A signal handler cannot take Verilator's locks, so a thread acts for it.
void awaitInterrupt() {
  while (sem_wait(&process.interrupt) != 0) continue;
  {
    const Lock lock{process.mutex};
    process.interrupted = true;
    for (Model& model : process.models) {
      if (model.simulation) cosim_bridge_tell(model.simulation, COSIM_INTERRUPTED, "");
      if (!model.ended) model.context->gotFinish(true);
    }
  }
  sleep(2);  // The process is gone by now, unless it is stuck in one timestep or its harness ignores $finish.
  onExit(0, nullptr);
  _exit(130);
}

void watchForEndings() {
  if (std::exchange(process.watching, true)) return;
  Verilated::addExitCb(onAbort, nullptr);
  sem_init(&process.interrupt, 0, 0);
  std::thread{awaitInterrupt}.detach();
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction harness{};
    sigaction(number, nullptr, &harness);
    if (harness.sa_handler == SIG_DFL) std::signal(number, [](int) { sem_post(&process.interrupt); });
  }
}

// The bridge's runtime starts at its first call. That takes 10 ms longer once the process has a second thread.
[[maybe_unused]] const bool runtimeIsStarted = process.underRun = cosim_bridge_load();
[[maybe_unused]] const int exitIsWatched = on_exit(onExit, nullptr);

Model& addModel(const void* symbols, VerilatedContext* context) {
  watchForEndings();
  // A model that has ended waits for the exit status, unless the harness goes on to another.
  for (Model& model : process.models)
    if (model.ended) close(model, false);
  Model& model = process.models.emplace_back();
  model.symbols = symbols;
  model.context = context;
  model.simulation = cosim_bridge_open(false, print);
  for (int exponent = model.context->timeprecision(); exponent < -12; exponent++) model.ticksPerPs *= 10;
  return model;
}

Model& modelOf(const VerilatedScope& scope) {
  for (Model& model : process.models) {
    if (!model.symbols) model.symbols = scope.symsp();
    if (model.symbols == scope.symsp() && !model.started) return model;
  }
  return addModel(scope.symsp(), scope.symsp()->_vm_contextp__);
}

// Runs `action` on a chip whose simulation is open, and gives its result.
template <int64_t (&clock)(Model&) = now, class Action>
int64_t call(void* handle, Action action) {
  const Chip& chip = *static_cast<Chip*>(handle);
  const Lock lock{process.mutex};
  Model& model = *chip.model;
  return isLive(model) ? obey(model, action(model.simulation, chip.number, clock(model))) : 0;
}

// It calls no function, and so saves no registers.
bool enqueue(const Chip& chip) {
  if (!process.mutex.try_lock()) return false;
  Model& model = *chip.model;
  const cosim_nets nets{chip.nets, 0, ~uint64_t{0}};
  const bool canWait = model.queue && cosim_enqueue(model.queue, chip.number, nowInEval(model), &nets);
  process.mutex.unlock();
  return canWait;
}

__attribute__((noinline, flatten)) unsigned sample(Chip& chip) {
  const cosim_nets nets{chip.nets, 0, ~uint64_t{0}};
  const int64_t delay = call<nowInEval>(&chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_sample(simulation, number, time, &nets);
  });
  if (delay == 0) return chip.alarmsSet;
  chip.alarms.push_back(delay);
  return ++chip.alarmsSet;
}

}  // namespace

// `cosim config --verilator` defines VL_USER_WARN, which leaves this to the program. A user's own comes first.
__attribute__((weak)) void vl_warn(const char* file, int line, const char*, const char* message) {
  const std::string text = (file && *file ? file + (':' + std::to_string(line)) + ": " : "") + message;
  VL_PRINTF("%%Warning: %s\n", text.c_str());
  Verilated::runFlushCallbacks();
  const Lock lock{process.mutex};
  tell(COSIM_PRINTED, text.c_str());
}

extern "C" {

// `cosim config --verilator` has the linker send $finish here first.
__attribute__((weak)) void __real__Z12VL_FINISH_MTPKciS0_(const char*, int, const char*);
void __wrap__Z12VL_FINISH_MTPKciS0_(const char* file, int line, const char* scope) {
  // At a second $finish, Verilator 5.006 would exit with no final blocks.
  bool isSecond = Verilated::threadContextp()->gotFinish();
  {
    const Lock lock{process.mutex};
    tell(COSIM_FINISHED);
    for (Model& model : process.models) {
      if (!model.simulation || model.ended || model.context != Verilated::threadContextp()) continue;
      now(model);
      isSecond |= std::exchange(model.finished, true);
    }
  }
  if (isSecond) return;
  __real__Z12VL_FINISH_MTPKciS0_(file, line, scope);
  // Once that is set, Verilator 5.052 wakes no more processes, not even a checker in this timestep.
  if (process.hasOwnMain) Verilated::threadContextp()->gotFinish(false);
}

// And $stop, $error, $fatal and assertions here. They do not all end the process, and can follow a part's final block.
__attribute__((weak)) void __real__Z10VL_STOP_MTPKciS0_b(const char*, int, const char*, bool);
void __wrap__Z10VL_STOP_MTPKciS0_b(const char* file, int line, const char* scope, bool maybe) {
  {
    const Lock lock{process.mutex};
    tell(COSIM_BENCH_FAILED, takeFailure(file, line).c_str());
  }
  __real__Z10VL_STOP_MTPKciS0_b(file, line, scope, maybe);
}

// See cosim_print.h.
int cosim_dpi_printf(const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  int length = std::vsnprintf(lastPrinted, sizeof lastPrinted, format, arguments);
  va_end(arguments);
  if (static_cast<size_t>(length) < sizeof lastPrinted) return static_cast<int>(std::fwrite(lastPrinted, 1, length, stdout));
  va_start(arguments, format);
  length = std::vprintf(format, arguments);
  va_end(arguments);
  return length;
}

// cosim_main.cpp calls this before any module attaches, so that a design with no part is watched too.
void cosim_dpi_main_starts(VerilatedContext* context) {
  const Lock lock{process.mutex};
  addModel(nullptr, context);
  process.hasOwnMain = true;
}

// This after each timestep, in place of gotFinish().
bool cosim_dpi_main_must_end() { return process.models.front().finished; }

// And this after the final blocks.
void cosim_dpi_main_is_done(bool gotFinish) {
  const Lock lock{process.mutex};
  tell(gotFinish ? COSIM_FINISHED : COSIM_OUT_OF_EVENTS);
  for (Model& model : process.models) end(model, true);
  process.mainIsDone = true;
}

void* cosim_dpi_add(const char* version, const char* part, int gradeNumber, int gradeBits, const char* gradeText,
                    const char* grades, const char* options, int wires) {
  const cosim_grade grade{gradeNumber, gradeBits, gradeText, grades};
  const Lock lock{process.mutex};
  const VerilatedScope& scope = *Verilated::dpiScope();
  Model& model = modelOf(scope);
  const char* name = scope.name() + (std::strncmp(scope.name(), "TOP.", 4) == 0 ? 4 : 0);
  const auto number = cosim_bridge_add(model.simulation, version, name, part, &grade, options, wires);
  return &model.chips.emplace_back(Chip{&model, number, {}});
}

// The modules of CoSim 0.2.0 and before call this.
void* cosim_dpi_attach(const char* version, const char* part, int grade, const char* options, int wires) {
  return cosim_dpi_add(version, part, grade, 0, "", "", options, wires);
}

// Returns how many alarms the chip has set so far. Combinational logic calls it, also when nothing has changed.
// Verilator builds for size, which would leave each small function in it a call.
__attribute__((flatten)) unsigned cosim_dpi_watch(void* handle, unsigned long long nets) {
  Chip& chip = *static_cast<Chip*>(handle);
  if (nets == chip.nets && chip.isSampled) return chip.alarmsSet;
  chip.nets = nets;
  chip.isSampled = true;
  return enqueue(chip) ? chip.alarmsSet : sample(chip);
}

// The modules of CoSim 0.2.0 and before call this. It returns whether it has set an alarm.
svBit cosim_dpi_sample(void* chip, unsigned long long nets) {
  const unsigned before = static_cast<Chip*>(chip)->alarmsSet;
  return cosim_dpi_watch(chip, nets) != before;
}

long long cosim_dpi_take_alarm(void* chip) {
  std::vector<int64_t>& alarms = static_cast<Chip*>(chip)->alarms;
  const int64_t delay = alarms.back();
  alarms.pop_back();
  return delay;
}

__attribute__((flatten)) long long cosim_dpi_wake(void* chip, unsigned long long* value, unsigned long long* driven) {
  cosim_outputs outputs;
  outputs.value = outputs.strong = outputs.weak = 0;  // Braces would become a slow string instruction.
  const int64_t delay = call<nowInEval>(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_wake(simulation, number, time, &outputs);
  });
  *value = outputs.value;
  *driven = outputs.strong | outputs.weak;
  return delay;
}

svBit cosim_dpi_markers(void* chip, svBitVecVal* cycle, svBit* violation, unsigned* violations) {
  cosim_markers markers{};
  const int64_t isOn = call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_markers(simulation, number, time, &markers);
  });
  std::memcpy(cycle, markers.cycle, sizeof markers.cycle);
  *violation = markers.violation != 0;
  *violations = markers.violations;
  return isOn != 0;
}

unsigned cosim_dpi_task(void* chip, unsigned task, unsigned address, unsigned data) {
  const cosim_word where{address, 0};
  cosim_word word{data, 0};
  call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_task(simulation, number, time, static_cast<int>(task), &where, &word);
  });
  return word.value;
}

void cosim_dpi_file_task(void* chip, unsigned task, const char* path) {
  call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_file_task(simulation, number, time, static_cast<int>(task), path);
  });
}

unsigned long long cosim_dpi_pin_task(void* chip, unsigned task, const char* pin, unsigned wires) {
  const cosim_word mask{wires, 0};
  return call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_pin_task(simulation, number, time, static_cast<int>(task), pin, &mask);
  });
}

void cosim_dpi_final(void* chip) {
  const Lock lock{process.mutex};
  Model& model = *static_cast<Chip*>(chip)->model;
  // `cosim run` ends the simulation after all the final blocks, so that each of them can use the chip's tasks.
  if (model.ended || process.hasOwnMain) return;
  end(model, true);
  // A user's own main() may read the report next. Another final block or the exit status can still change it.
  if (model.simulation) cosim_bridge_save(model.simulation);
  watchForCrashes();
}

}  // extern "C"
