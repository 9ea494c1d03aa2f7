// One KM428C258-6 and its bus cycles. Limits used here, in ns: tRP 40, tRAC 60, tCLZ 3, tOEA 15, tOEZ 0 to 15, tOED 15,
// tSOH 5, tSCA 15, tSCC 18.
#ifndef VRAM_BENCH_HPP
#define VRAM_BENCH_HPP

#include <cosim.hpp>

#include "check.h"

using namespace std::chrono_literals;
constexpr cosim::Time ps{1};

inline bool operator==(cosim::Level a, cosim::Level b) {
  return a.value == b.value && a.unknown == b.unknown && a.driven == b.driven;
}
inline bool is(cosim::Level level, std::uint32_t word) { return level == cosim::Level{word, 0, 0xff}; }
inline bool isReleased(cosim::Level level) { return level == cosim::Level{0, 0xff, 0}; }
inline bool hides(cosim::Level level, std::uint32_t word) {
  return level.unknown == 0xff && level.driven == 0xff && level.value != word;
}

struct VramBench {
  cosim::Simulation sim;
  cosim::Km428c258 vram;

  // The cycles take each set-up time at its limit of 0.
  explicit VramBench(const std::string& name = "tb.vram") : vram{sim, name, 6, "power_up=skip waive=edge-race"} {}

  void wait(cosim::Time delay) { sim.advance_to(sim.now() + delay); }

  void rest() {
    for (cosim::Input* pin : {&vram.dsf, &vram.sc, &vram.se_n, &vram.a}) pin->set(0);
    closeRow();
    wait(40ns);
  }

  void raiseStrobes() {
    for (cosim::Input* pin : {&vram.ras_n, &vram.cas_n, &vram.dt_oe_n, &vram.wel_n, &vram.weu_n}) pin->set(1);
    vram.dq.release();
  }

  void closeRow() {
    raiseStrobes();
    wait(60ns);
  }

  void openRow(unsigned row) {
    vram.a.set(row);
    vram.ras_n.set(0);
    wait(20ns);
  }

  // Returns 20 ns after RAS falls, so the word is due in 40 ns.
  void startRead(unsigned row = 0, unsigned column = 0) {
    openRow(row);
    vram.a.set(column);
    vram.cas_n.set(0);
    vram.dt_oe_n.set(0);
  }

  cosim::Level read(unsigned row, unsigned column) {
    startRead(row, column);
    wait(60ns);
    const cosim::Level level = vram.dq.get();
    closeRow();
    return level;
  }

  void write(unsigned row, unsigned column, cosim::Level level) {
    openRow(row);
    vram.a.set(column);
    vram.dq.set(level);
    vram.wel_n.set(0);
    vram.weu_n.set(0);
    wait(20ns);
    vram.cas_n.set(0);
    wait(60ns);
    closeRow();
  }

  void writeAndRead(unsigned word = 0xa5) {
    write(3, 4, {word, 0, 0xff});
    CHECK(is(read(3, 4), word));
  }

  // RAS falls for the second time as it returns, after 30 ns high.
  void shortPrecharge() {
    openRow(0x012);
    wait(80ns);
    vram.ras_n.set(1);
    wait(30ns);
    vram.ras_n.set(0);
  }

  void faultyCycle() {
    shortPrecharge();
    wait(100ns);
    closeRow();
  }

  // The serial register then starts with 0x10, 0x11 and so on.
  void loadSerial() {
    for (unsigned column = 0; column < 8; column++) vram.poke(column, 0x10 + column);
    vram.dt_oe_n.set(0);
    wait(20ns);
    openRow(0);
    vram.cas_n.set(0);
    wait(80ns);
    closeRow();
  }

  cosim::Level clockSerial() {
    vram.sc.set(1);
    wait(20ns);
    vram.sc.set(0);
    wait(20ns);
    return vram.sdq.get();
  }
};

#endif
