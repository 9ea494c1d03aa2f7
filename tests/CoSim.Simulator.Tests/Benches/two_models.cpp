// Runs two copies of one_chip.v in one process, a timestep of each in turn. Only the second breaks a rule.
#include <verilated.h>

#include "Vtb.h"

struct Copy {
  VerilatedContext context;
  Vtb top;

  Copy(const char* name, const char* scenario) : top{&context, name} {
    const char* arguments[] = {name, scenario};
    context.commandArgs(2, arguments);
  }

  // Verilator takes a model apart through the current context.
  ~Copy() { Verilated::threadContextp(&context); }

  bool step() {
    if (context.gotFinish()) return false;
    Verilated::threadContextp(&context);
    top.eval();
    if (!context.gotFinish()) context.time(top.nextTimeSlot());
    return true;
  }
};

int main() {
  Copy good{"good", "+case=clean"}, bad{"bad", "+case=short_precharge"};
  for (bool running = true; running;) running = good.step() + bad.step();
  good.top.final();
  bad.top.final();
}
