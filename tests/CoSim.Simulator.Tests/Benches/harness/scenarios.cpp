// Harnesses for cosim.hpp, picked by the first argument. One that comes to its end prints "done".
#include <unistd.h>

#include <cosim/mt48lc16m16a2.hpp>
#include <functional>
#include <map>
#include <random>
#include <thread>

#include "pin_scenarios.hpp"

extern "C" std::size_t __sanitizer_get_current_allocated_bytes();

namespace {

int timeZero() {
  VramBench bench;
  bench.vram.poke(262143, 0xc3);
  bench.vram.poke(1, 0x05, 0xf0);
  CHECK(bench.vram.peek(262143).value == 0xc3 && bench.vram.peek(7).unknown == 0xff && bench.vram.peek(1).unknown == 0xf0);
  CHECK(isReleased(bench.vram.dq.get()));
  bench.wait(1us);
  for (cosim::Input* pin : {&bench.vram.ras_n, &bench.vram.cas_n, &bench.vram.dt_oe_n}) pin->set(0);
  bench.wait(20us);
  CHECK(isReleased(bench.vram.dq.get()));
  bench.rest();
  CHECK(is(bench.read(511, 511), 0xc3));
  return bench.sim.finish();
}

// A burst of two is written and read back at 100 MHz, with CAS latency 2.
int sdramBurst() {
  enum Command : unsigned { loadMode = 0, active = 3, write = 4, read = 5, nop = 7 };
  cosim::Simulation sim;
  cosim::Mt48lc16m16a2 sdram{sim, "tb.sdram", "7E", "power_up=skip"};
  const auto clock = [&](Command command, unsigned address = 0) {
    sdram.ras_n.set(command >> 2);
    sdram.cas_n.set(command >> 1 & 1);
    sdram.we_n.set(command & 1);
    sdram.a.set(address);
    sim.advance_to(sim.now() + 5ns);
    sdram.clk.set(1);
    const cosim::Level shown = sdram.dq.get();
    sim.advance_to(sim.now() + 5ns);
    sdram.clk.set(0);
    return shown;
  };
  for (cosim::Input* pin : {&sdram.clk, &sdram.cs_n, &sdram.ba, &sdram.dqm}) pin->set(0);
  sdram.cke.set(1);
  clock(loadMode, 0x021);
  clock(nop);
  sdram.ba.set(2);
  clock(active, 0x012);
  clock(nop);
  sdram.dq.set(0x1234);
  clock(write, 0x034);
  sdram.dq.set(0x5678);
  clock(nop);
  sdram.dq.release();
  clock(read, 0x034);
  CHECK(clock(nop).driven == 0);
  for (const unsigned word : {0x1234, 0x5678}) CHECK((clock(nop) == cosim::Level{word, 0, 0xffff}));
  CHECK(clock(nop).driven == 0);
  CHECK(sdram.peek((2 * 8192 + 0x012) * 512 + 0x035).value == 0x5678);
  return sim.finish();
}

// Each chip is shown the other's data, as on a shared bus, and one of them goes without a generated class.
int sharedBus() {
  VramBench bench{"tb.second"};
  cosim::Chip other{bench.sim, "tb.first", "KM428C258", cosim::slowest_grade, "power_up=skip init=zero"};
  cosim::Inout dq{other, "dq"};
  bench.rest();
  bench.vram.poke(0, 0x5a);
  bench.startRead();
  bench.wait(60ns);
  dq.set({bench.vram.dq.get().value, 0, 0});
  CHECK(is(bench.vram.dq.get(), 0x5a) && isReleased(dq.get()) && other.peek(0).value == 0);
  bench.closeRow();
  bench.faultyCycle();
  CHECK(other.findings().empty() && bench.vram.findings().size() == 1);
  return bench.sim.finish();
}

int twoSimulations(bool onThreads) {
  VramBench good{"good"}, bad{"bad"};
  const auto run = [](VramBench& bench, int faults) {
    bench.rest();
    for (unsigned word = 0; word < 256; word++) bench.writeAndRead(word);
    while (faults-- > 0) bench.faultyCycle();
  };
  for (int round = 0; round < 4; round++) {
    std::thread first{run, std::ref(good), 0};
    if (!onThreads) first.join();
    std::thread{run, std::ref(bad), 1}.join();
    if (onThreads) first.join();
  }
  CHECK(good.sim.finish() == 0 && good.vram.violation_count() == 0);
  const int status = bad.sim.finish();
  CHECK(bad.vram.violation_count() == 4 && bad.vram.findings().size() == 4);
  bad.sim.write_report("bad.json");
  return status;
}

// Throws seeded pins at a chip, and prints all that it shows. No output may change before next_change, and one must then.
void stir(cosim::Simulation& sim, unsigned seed, std::vector<cosim::Input> strobes, cosim::Input bus,
          std::vector<cosim::Output> outputs) {
  std::mt19937 random{seed};
  const auto look = [&] {
    std::string text;
    for (const cosim::Output& output : outputs) {
      const cosim::Level level = output.get();
      for (const std::uint32_t mask : {level.value, level.unknown, level.driven}) text += " " + std::to_string(mask);
    }
    return text;
  };
  for (cosim::Input& strobe : strobes) strobe.set(1);
  bus.set(0);
  for (int step = 0; step < 1000; step++) {
    const std::string before = look();
    const auto pin = random() % (random() % 3 == 0 ? strobes.size() : 3);
    strobes[pin].set(random() % 2);
    if (random() % 8 == 0) bus.set(random() % 4);
    const cosim::Time until = sim.now() + (random() % 4 == 0 ? 5ns : ps) * (1 + random() % 20) + 60ns * (random() % 2);
    for (std::string shown = before; sim.now() < until;) {
      const cosim::Time next = sim.next_change();
      CHECK(next > sim.now() && look() == shown);
      sim.advance_to(std::min(next - ps, until));
      CHECK(look() == shown);
      if (next > until) break;
      sim.advance_to(next);
      CHECK(look() != shown);
      std::printf("change %lld%s\n", static_cast<long long>(next.count()), (shown = look()).c_str());
    }
  }
  CHECK(sim.finish() == 1);
}

int randomPins() {
  const std::string options = "power_up=skip init=random";
  for (unsigned seed = 0; seed < 4; seed++) {
    cosim::Simulation one, two, three;
    cosim::Km428c258 km{one, "km", 7, options};
    stir(one, seed, {km.ras_n, km.cas_n, km.dt_oe_n, km.wel_n, km.weu_n, km.dsf, km.sc, km.se_n}, km.a,
         {{km, "dq"}, {km, "sdq"}});
    cosim::Hm538123 hm{two, "hm", 10, options};
    stir(two, seed, {hm.ras_n, hm.cas_n, hm.dt_oe_n, hm.we_n, hm.dsf, hm.sc, hm.se_n}, hm.a,
         {{hm, "dq"}, {hm, "sdq"}, hm.qsf});
    cosim::Ks7308 ks{three, "ks", options};
    ks.test.set(0);
    stir(three, seed, {ks.wck, ks.rck, ks.hd, ks.wen, ks.vd, ks.rst_n, ks.scs_n, ks.sck, ks.si}, ks.di,
         {ks.so, ks.dout, ks.hoe, ks.ntto, ks.acto});
  }
  return 1;
}

std::function<int()> atRest(std::function<void(PinScenarios&)> scenario, cosim::Ending ending = cosim::Ending::passed) {
  return [=] {
    PinScenarios bench;
    bench.rest();
    scenario(bench);
    return bench.sim.finish(ending);
  };
}

void busy(VramBench& bench) {
  bench.writeAndRead();
  std::puts("running");
  std::fflush(stdout);
  while (access("done", F_OK) != 0) bench.writeAndRead();
}

// Leak reports from the library are suppressed, so what it lends is counted here. Kept, it would come to 500 kB.
int lentMemory() {
  const auto borrow = [] {
    VramBench bench;
    bench.rest();
    bench.faultyCycle();
    for (int i = 0; i < 3; i++) CHECK(bench.vram.findings().size() == 1);
    CHECK(bench.sim.finish() == 1);
    for (const char letter : {'a', 'b'}) {
      try {
        bench.sim.write_report(std::string(1000, letter));
      } catch (const cosim::Error&) {
      }
    }
    return __sanitizer_get_current_allocated_bytes();
  };
  const std::size_t before = borrow();
  for (int i = 0; i < 200; i++) borrow();
  CHECK(borrow() < before + 10000);
  return 0;
}

int outlivedSimulation() {
  auto sim = std::make_unique<cosim::Simulation>();
  cosim::Km428c258 vram{*sim, "tb.vram"};
  CHECK(sim->finish() == 0);
  sim.reset();
  vram.ras_n.set(0);
  return 0;
}

}  // namespace

int main(int argc, char** argv) try {
  using P = PinScenarios;
  const std::map<std::string, std::function<int()>> scenarios{
      {"windows", atRest(&P::windows)},
      {"next_change", atRest(&P::nextChange)},
      {"last_level", atRest(&P::lastLevelWins)},
      {"glitch", atRest(&P::glitchAndResample)},
      {"serial", atRest(&P::serialWords)},
      {"pending", atRest(&P::twoPendingChanges)},
      {"short_enable", atRest(&P::shortEnable)},
      {"unknown_bits", atRest(&P::unknownBits)},
      {"pull_up", atRest(&P::pullUp)},
      {"contention", atRest(&P::contention)},
      {"exact_turnaround", atRest(&P::exactTurnaround)},
      {"early_turnaround", atRest(&P::earlyTurnaround)},
      {"image", atRest(&P::dumpAndLoad)},
      {"paused", atRest(&P::pausedChecks)},
      {"findings", atRest(&P::findings)},
      {"long_time", atRest(&P::pastAnHour)},
      {"last_step", atRest(&P::shortPrecharge)},
      {"fault", atRest(&P::faultyCycle)},
      {"failed", atRest(&P::windows, cosim::Ending::failed)},
      {"interrupted", atRest(&P::windows, cosim::Ending::interrupted)},
      {"busy", atRest(busy)},
      {"time_zero", timeZero},
      {"sdram", sdramBurst},
      {"shared_bus", sharedBus},
      {"in_turn", [] { return twoSimulations(false); }},
      {"threads", [] { return twoSimulations(true); }},
      {"random", randomPins},
      {"unfinished", [] { return VramBench{}.rest(), 0; }},
      {"lent", lentMemory},
      {"outlived", outlivedSimulation},
  };
  CHECK(argc == 2);
  const int status = scenarios.at(argv[1])();
  std::puts("done");
  return status;
} catch (const cosim::Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return error.exit_status();
}
