// Connects the part modules to libcosim.so in Verilator. Each Verilated model is one simulation.
#include <semaphore.h>
#include <svdpi.h>
#include <unistd.h>
#include <verilated.h>

#include <algorithm>
#include <atomic>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <list>
#include <mutex>
#include <thread>
#include <vector>

#include "cosim_bridge.h"

namespace {

struct Model;

struct Chip {
  Model* model;
  int number;
  std::vector<int64_t> alarms;  // Delays that wait for their forked process to start.
};

struct Model {
  const void* symbols = nullptr;
  VerilatedContext* context = nullptr;
  cosim_simulation* simulation = nullptr;  // Null once it is closed.
  uint64_t ticksPerPs = 1;
  int64_t time = 0;
  bool started = false, finished = false, ended = false, benchFailed = false;
  std::list<Chip> chips;
};

// Verilator can call from any thread, but hardly ever from two at once. A std::mutex would cost a tenth of each call.
class SpinLock {
  std::atomic<bool> held{false};

 public:
  void lock() {
    while (held.exchange(true, std::memory_order_acquire)) std::this_thread::yield();
  }
  void unlock() { held.store(false, std::memory_order_release); }
};

struct Process {
  SpinLock mutex;
  std::list<Model> models;
  sem_t interrupt;
  bool interrupted = false;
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

// Verilator's main() moves on to the next event after $finish, so the time stands still from there.
int64_t now(Model& model) {
  if (model.finished) return model.time;
  const uint64_t ticks = model.context->time();
  return model.time = static_cast<int64_t>(model.ticksPerPs > 1 ? ticks / model.ticksPerPs : ticks);
}

// Passes a result of the bridge through, and finishes the simulation if it says so.
int64_t obey(Model& model, int64_t result) {
  if (result != COSIM_STOP) return result;
  if (!model.finished) model.context->gotFinish(true);
  model.finished = true;
  return 0;
}

// Every module attaches in a static initialiser, so all are known by the first call that comes here.
bool isLive(Model& model) {
  if (!model.started) {
    model.started = true;
    obey(model, cosim_bridge_start(model.simulation));
  }
  return model.simulation;
}

void end(Model& model, bool contextIsAlive) {
  if (!isLive(model)) return;
  if (contextIsAlive) model.benchFailed |= model.context->gotError() || model.context->errorCount() > 0;
  cosim_bridge_end(model.simulation, contextIsAlive ? now(model) : model.time, process.interrupted);
  process.verdict = std::max(process.verdict, cosim_bridge_close(model.simulation, model.benchFailed));
  model.simulation = nullptr;
}

// $fatal and $stop end the process without running final blocks.
void onAbort(void*) {
  const Lock lock{process.mutex};
  for (Model& model : process.models) {
    model.benchFailed |= Verilated::threadContextp()->gotError();
    end(model, model.context == Verilated::threadContextp());
  }
  std::fflush(nullptr);
}

// Verilator's main() always returns 0, so the verdict replaces that.
void onExit(int status, void*) {
  const Lock lock{process.mutex};
  if (process.models.empty()) process.models.emplace_back().simulation = cosim_bridge_open(false, print);
  for (Model& model : process.models) {
    model.finished = true;
    model.benchFailed |= status != 0;
    end(model, false);
  }
  if (process.verdict > 1 || (process.verdict == 1 && status == 0)) {
    std::fflush(nullptr);
    _exit(process.verdict);
  }
}

// A signal handler cannot take Verilator's locks, so a thread acts for it.
void awaitInterrupt() {
  while (sem_wait(&process.interrupt) != 0) continue;
  {
    const Lock lock{process.mutex};
    process.interrupted = true;
    for (Model& model : process.models)
      if (model.simulation) model.context->gotFinish(true);
  }
  sleep(2);  // The process is gone by now, unless it is stuck in one timestep or its harness ignores $finish.
  onExit(0, nullptr);
  _exit(130);
}

void watchForEndings() {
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
[[maybe_unused]] const int runtimeIsStarted = cosim_bridge_close(cosim_bridge_open(false, print), false);
[[maybe_unused]] const int exitIsWatched = on_exit(onExit, nullptr);

Model& modelOf(const VerilatedScope& scope) {
  if (process.models.empty()) watchForEndings();
  for (Model& model : process.models)
    if (model.symbols == scope.symsp() && !model.started) return model;
  Model& model = process.models.emplace_back();
  model.symbols = scope.symsp();
  model.context = scope.symsp()->_vm_contextp__;
  model.simulation = cosim_bridge_open(false, print);
  for (int exponent = model.context->timeprecision(); exponent < -12; exponent++) model.ticksPerPs *= 10;
  return model;
}

// Runs `action` on a chip whose simulation is open, and gives its result.
template <class Action>
int64_t call(void* handle, Action action) {
  const Chip& chip = *static_cast<Chip*>(handle);
  const Lock lock{process.mutex};
  Model& model = *chip.model;
  return isLive(model) ? obey(model, action(model.simulation, chip.number, now(model))) : 0;
}

}  // namespace

extern "C" {

// `cosim config --verilator` has the linker send $finish here first.
__attribute__((weak)) void __real__Z12VL_FINISH_MTPKciS0_(const char*, int, const char*);
void __wrap__Z12VL_FINISH_MTPKciS0_(const char* file, int line, const char* scope) {
  {
    const Lock lock{process.mutex};
    for (Model& model : process.models) {
      if (!model.simulation || model.context != Verilated::threadContextp()) continue;
      now(model);
      model.finished = true;
    }
  }
  __real__Z12VL_FINISH_MTPKciS0_(file, line, scope);
}

void* cosim_dpi_attach(const char* version, const char* part, int grade, const char* options, int wires) {
  const Lock lock{process.mutex};
  const VerilatedScope& scope = *Verilated::dpiScope();
  Model& model = modelOf(scope);
  const char* name = scope.name() + (std::strncmp(scope.name(), "TOP.", 4) == 0 ? 4 : 0);
  const auto number = cosim_bridge_add(model.simulation, version, name, part, grade, options, wires);
  return &model.chips.emplace_back(Chip{&model, number, {}});
}

// Verilator builds for size, which would leave each small function of these two a call.
__attribute__((flatten)) svBit cosim_dpi_sample(void* chip, unsigned long long value) {
  const cosim_nets nets{value, 0, ~uint64_t{0}};
  const int64_t delay = call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
    return cosim_bridge_sample(simulation, number, time, &nets);
  });
  if (delay != 0) static_cast<Chip*>(chip)->alarms.push_back(delay);
  return delay != 0;
}

long long cosim_dpi_take_alarm(void* chip) {
  std::vector<int64_t>& alarms = static_cast<Chip*>(chip)->alarms;
  const int64_t delay = alarms.back();
  alarms.pop_back();
  return delay;
}

__attribute__((flatten)) long long cosim_dpi_wake(void* chip, unsigned long long* value, unsigned long long* driven) {
  cosim_outputs outputs{};
  const int64_t delay = call(chip, [&](cosim_simulation* simulation, int number, int64_t time) {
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

void cosim_dpi_final(void* chip) {
  const Lock lock{process.mutex};
  end(*static_cast<Chip*>(chip)->model, true);
}

}  // extern "C"
