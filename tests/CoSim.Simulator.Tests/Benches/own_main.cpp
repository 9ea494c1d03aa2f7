// A user's main() for own_main.v. Its first argument says how it ends.
#include <verilated.h>

#include <csignal>
#include <cstdlib>
#include <string>

#include "Vown.h"

int main(int argc, char** argv) {
  const std::string how = argv[1];
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Vown top{&context};
  const auto hold = [&](bool ras, uint64_t ns) {
    top.ras_n = ras;
    top.eval();
    context.timeInc(ns * 1000);
  };
  const auto cycle = [&](uint64_t precharge) {
    hold(true, precharge);
    hold(false, 200);
    hold(true, 0);
  };
  cycle(200);
  cycle(200);
  hold(true, 200);
  if (how == "no_final") return 0;
  top.stop = 1;
  hold(true, 1);
  if (how == "goes_on" || how == "goes_on_badly") {
    cycle(200);
    cycle(how == "goes_on" ? 40 : 39);
  }
  top.final();
  if (how == "after_final") cycle(200);
  if (how == "abort") std::abort();
  if (how == "fault") std::raise(SIGSEGV);
}
