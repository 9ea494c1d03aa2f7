// The main() of `cosim run --sim verilator`. Unlike Verilator's own, it records waves and tells how the run ended.
#include <verilated.h>

#include <cerrno>
#include <cstdio>
#include <cstring>

#include "Vsim.h"
#if VM_COVERAGE
#include <verilated_cov.h>
#endif

#if VM_TRACE
#include "Vsim__Syms.h"
#if VM_TRACE_FST
#include <verilated_fst_c.h>
#else
#include <verilated_vcd_c.h>
#endif

namespace {

#if VM_TRACE_FST
using Writer = VerilatedFstC;
#else
using Writer = VerilatedVcdC;

// Verilator takes a full disk for a failed bench. This only stops writing, and `cosim run` finds the file cut off.
class VcdFile : public VerilatedVcdFile {
  bool failed = false;

  ssize_t write(const char* bytes, ssize_t count) override {
    const ssize_t written = failed ? count : VerilatedVcdFile::write(bytes, count);
    failed |= written < 0 && errno != EAGAIN && errno != EINTR;
    return failed ? count : written;
  }
};
#endif

// Two writers would each get only some of a model's changes. $dumpvars does nothing if it finds that it has one already.
template <class Symbols>
auto disarmDumpvars(Symbols& symbols, int) -> decltype(symbols.__Vm_dumperp, true) {
  symbols.__Vm_dumperp = new Writer;
  return true;
}

template <class Symbols>
bool disarmDumpvars(Symbols&, long) {
  return false;
}

// Before 5.010, Verilator records a change late or never if it follows a delay that ends a block or a task.
// A design in which no signal changes has no such flags.
template <class Root>
auto markAllChanged(Root& root, int) -> decltype(root.__Vm_traceActivity, void()) {
  for (auto& may_have_changed : root.__Vm_traceActivity.m_storage) may_have_changed = 1;
}

template <class Root>
void markAllChanged(Root&, long) {}

class Waves {
#if VM_TRACE_FST
  Writer writer;
#else
  VcdFile file;
  Writer writer{&file};
#endif
  Vsim& top;
  bool awaitsDumpfile = false;

 public:
  Waves(Vsim& model, const char* argument) : top{model} {
    const char flag[] = "+cosim_waves=";
    if (!argument || std::strncmp(argument, flag, sizeof flag - 1) != 0) return;
    awaitsDumpfile = disarmDumpvars(*top.rootp->vlSymsp, 0);
    top.trace(&writer, 99);
    writer.open(argument + sizeof flag - 1);
  }

  void record(VerilatedContext& context) {
    if (writer.isOpen()) writer.dump(context.time());
    if (awaitsDumpfile && !context.dumpfile().empty()) {
      awaitsDumpfile = false;
      std::fprintf(stderr, "cosim: warning: --waves takes the place of the bench's own $dumpfile '%s'.\n",
                   context.dumpfile().c_str());
    }
  }
};

}  // namespace
#endif

extern "C" void cosim_dpi_main_starts(VerilatedContext*);
extern "C" bool cosim_dpi_main_must_end();
extern "C" void cosim_dpi_main_is_done(bool gotFinish);

int main(int argc, char** argv) {
  VerilatedContext context;
  context.commandArgs(argc, argv);
  context.traceEverOn(VM_TRACE);
  Vsim top{&context, ""};
  cosim_dpi_main_starts(&context);
#if VM_TRACE
  Waves waves{top, argv[1]};
#endif
  while (true) {
#if VM_TRACE && VERILATOR_VERSION_INTEGER < 5010000
    markAllChanged(*top.rootp, 0);
#endif
    top.eval();
#if VM_TRACE
    waves.record(context);
#endif
    if (cosim_dpi_main_must_end()) context.gotFinish(true);
    if (context.gotFinish() || !top.eventsPending()) break;
    context.time(top.nextTimeSlot());
  }
  const bool gotFinish = context.gotFinish();
  top.final();
#if VM_COVERAGE && !defined(COSIM_NO_COVERAGE_FILE)
  context.coveragep()->write();
#endif
  cosim_dpi_main_is_done(gotFinish);
}
