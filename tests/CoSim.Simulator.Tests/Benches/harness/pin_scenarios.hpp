// What a harness sees at the pins. Each scenario starts at 100 ns, with the chip at rest.
#include "vram_bench.hpp"

struct PinScenarios : VramBench {
  void windows() {
    vram.poke(0, 0x5a);
    const auto at = [this, start = sim.now()](cosim::Time time) {
      sim.advance_to(start + time);
      return vram.dq.get();
    };
    startRead();
    CHECK(isReleased(at(23ns - 10 * ps)));
    CHECK(hides(at(60ns - 10 * ps), 0x5a) && hides(at(60ns - ps), 0x5a));
    CHECK(is(at(60ns), 0x5a) && is(at(100ns), 0x5a));
    raiseStrobes();
    CHECK(is(at(100ns), 0x5a));
    CHECK(hides(at(100ns + ps), 0x5a) && hides(at(100ns + 10 * ps), 0x5a) && hides(at(115ns - ps), 0x5a));
    CHECK(isReleased(at(115ns)));
  }

  void nextChange() {
    vram.poke(0, 0x5a);
    CHECK(sim.next_change() == cosim::never);
    startRead();
    for (const cosim::Time time : {123ns + ps, cosim::Time{160ns}}) {
      CHECK(sim.next_change() == time && sim.next_change() == time);
      vram.cas_n.set(0);
      CHECK(vram.violation_count() == 0 && vram.peek(0).value == 0x5a);
      sim.advance_to(time);
    }
    CHECK(sim.next_change() == cosim::never);
    sim.advance_to(200ns);
    raiseStrobes();
    CHECK(sim.next_change() == 200ns + ps && is(vram.dq.get(), 0x5a));
    wait(ps);
    CHECK(sim.next_change() == 215ns);
  }

  void lastLevelWins() {
    vram.ras_n.set(0);
    vram.a.set(7);
    vram.a.set(1);
    wait(20ns);
    vram.wel_n.set(0);
    vram.weu_n.set(0);
    wait(20ns);
    vram.cas_n.set(0);
    vram.dq.set(0x11);
    vram.sdq.get();
    sim.advance_to(sim.now());
    vram.dq.set(0x22);
    vram.a.set(2);
    wait(60ns);
    closeRow();
    CHECK(vram.peek(512 + 2).value == 0x22 && vram.peek(512 + 2).unknown == 0);
  }

  void glitchAndResample() {
    loadSerial();
    for (const unsigned level : {1, 0}) {
      vram.sc.set(level);
      vram.ras_n.set(!level);
      vram.sdq.get();
    }
    wait(100ns);
    for (int i = 0; i < 10; i++, wait(20ns)) vram.sc.set(1);
    CHECK(is(vram.sdq.get(), 0x10));
    vram.sc.set(0);
    wait(20ns);
    CHECK(is(clockSerial(), 0x11));
  }

  void serialWords() {
    loadSerial();
    clockSerial();
    for (unsigned word = 0x11; word < 0x18; word++) {
      vram.sc.set(1);
      CHECK(is(vram.sdq.get(), word - 1) && sim.next_change() == sim.now() + 5ns + ps);
      wait(5ns);
      CHECK(is(vram.sdq.get(), word - 1));
      wait(4ns);
      vram.sc.set(0);
      CHECK(hides(vram.sdq.get(), word - 1) && hides(vram.sdq.get(), word) && sim.next_change() == sim.now() + 6ns);
      wait(9ns);
    }
  }

  void twoPendingChanges() {
    loadSerial();
    clockSerial();
    startRead();
    wait(30ns);
    vram.sc.set(1);
    const cosim::Time edge = sim.now();
    for (const cosim::Time delay : {5ns + ps, cosim::Time{10ns}, cosim::Time{15ns}}) {
      sim.advance_to(sim.next_change());
      CHECK(sim.now() == edge + delay);
      CHECK(is(vram.dq.get(), 0x10) == (delay >= 10ns) && is(vram.sdq.get(), 0x11) == (delay >= 15ns));
    }
  }

  void shortEnable() {
    vram.poke(0, 0x5a);
    startRead();
    wait(10ns);
    vram.dt_oe_n.set(1);
    CHECK(sim.next_change() == sim.now() + 15ns);
    wait(15ns);
    CHECK(isReleased(vram.dq.get()) && sim.next_change() == cosim::never);
  }

  void unknownBits() {
    write(1, 1, {0x35, 0xc0, 0xff});
    const cosim::Level level = read(1, 1);
    CHECK(level.unknown == 0xc0 && (level.value & 0x3f) == 0x35 && level.driven == 0xff);
    CHECK(vram.findings().back().is_warning);
  }

  void pullUp() {
    vram.poke(0, 0x5a);
    startRead();
    vram.dq.set({0xff, 0, 0});
    wait(60ns);
    CHECK(is(vram.dq.get(), 0x5a));
  }

  void contention() {
    vram.poke(0, 0x5a);
    startRead();
    wait(50ns);
    vram.dq.set(0x5a);
    wait(10ns);
    closeRow();
  }

  void takeBusAfter(cosim::Time delay) {
    vram.poke(0, 0x5a);
    startRead();
    wait(70ns);
    vram.dt_oe_n.set(1);
    wait(delay);
    vram.dq.set(0x33);
    wait(10ns);
    vram.wel_n.set(0);
    vram.weu_n.set(0);
    wait(40ns);
    closeRow();
  }
  void exactTurnaround() { takeBusAfter(15ns); }
  void earlyTurnaround() { takeBusAfter(15ns - 10 * ps); }

  void dumpAndLoad() {
    writeAndRead(0x3c);
    vram.dump("mémoire.hex");
    writeAndRead(0x81);
    vram.poke(0, 1);
    vram.load("mémoire.hex");
    CHECK(is(read(3, 4), 0x3c) && vram.peek(0).unknown == 0xff);
  }

  void pausedChecks() {
    vram.poke(0x012 * 512, 0x77);
    vram.set_checks(false);
    faultyCycle();
    vram.set_checks(true);
    CHECK(is(read(0x012, 0), 0x77));
  }

  void findings() {
    vram.poke(0x012 * 512, 0x77);
    for (int i = 0; i < 12; i++) faultyCycle();
    const std::vector<cosim::Finding> all = vram.findings();
    CHECK(all.size() == 10 && vram.violation_count() == 12);
    CHECK(all[0].rule == "tRP" && all[0].time == 230ns && all[0].measured == 30ns && all[0].limit == 40ns);
    CHECK(!all[0].is_warning && all[0].message.find("Row 0x012 is now unknown") != std::string::npos);
    CHECK(hides(read(0x012, 0), 0x77));
    contention();
    CHECK(vram.findings().back().rule == "contention" && !vram.findings().back().measured);
  }

  void pastAnHour() {
    sim.advance_to(5ms);
    faultyCycle();
    sim.advance_to(1h);
    faultyCycle();
  }
};
