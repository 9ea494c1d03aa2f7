// The main() of `cosim run --sim verilator`. It differs from Verilator's own only in that it can record waves.
#include <verilated.h>

#include <cstring>

#include "Vsim.h"
#if VM_TRACE_FST
#include <verilated_fst_c.h>
using Waves = VerilatedFstC;
#elif VM_TRACE
#include <verilated_vcd_c.h>
using Waves = VerilatedVcdC;
#endif

// Before 5.010, Verilator records a change late or never if it follows a delay that ends a block or a task.
#define MISSES_CHANGES (VM_TRACE && VERILATOR_VERSION_INTEGER < 5010000)
#if MISSES_CHANGES
#include "Vsim___024root.h"
#endif

int main(int argc, char** argv) {
  VerilatedContext context;
  context.commandArgs(argc, argv);
  context.traceEverOn(VM_TRACE);
  Vsim top{&context, ""};
#if VM_TRACE
  Waves waves;
  const char flag[] = "+cosim_waves=";
  if (argc > 1 && std::strncmp(argv[1], flag, sizeof flag - 1) == 0) {
    top.trace(&waves, 99);
    waves.open(argv[1] + sizeof flag - 1);
  }
#endif
  while (true) {
#if MISSES_CHANGES
    for (auto& may_have_changed : top.rootp->__Vm_traceActivity.m_storage) may_have_changed = 1;
#endif
    top.eval();
#if VM_TRACE
    if (waves.isOpen()) waves.dump(context.time());
#endif
    if (context.gotFinish() || !top.eventsPending()) break;
    context.time(top.nextTimeSlot());
  }
  top.final();
}
