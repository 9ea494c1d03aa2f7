"""A KM428C258-6 as one would write it for cocotb, with only what the workloads use and five timing checks.

It does less than the plain Verilog baseline, which favours it in a race.
"""

import cocotb
from cocotb.triggers import FallingEdge, RisingEdge, Timer
from cocotb.types import LogicArray
from cocotb.utils import get_sim_time

UNKNOWN = LogicArray("X" * 8)


class Vram:
    def __init__(self, pins):
        self.pins = pins
        self.rows = [bytearray(512) for _ in range(512)]
        self.serial = bytearray(512)
        self.row = self.column = self.pointer = 0
        self.jump = None
        self.is_transfer = self.is_split = False
        self.ras_fell = self.ras_rose = self.sc_rose = -1e6

    async def row_cycles(self):
        pins = self.pins
        while True:
            await FallingEdge(pins.ras_n)
            now = get_sim_time("ns")
            assert now - self.ras_rose >= 40, "tRP"
            assert now - self.ras_fell >= 110, "tRC"
            self.ras_fell, self.row = now, int(pins.a.value)
            self.is_transfer = pins.cas_n.value == 1 and pins.dt_oe_n.value == 0
            self.is_split = pins.dsf.value == 1
            await RisingEdge(pins.ras_n)
            self.ras_rose = get_sim_time("ns")
            assert self.ras_rose - now >= 60, "tRAS"
            if self.is_transfer:
                self.transfer()

    def transfer(self):
        if self.is_split:
            first = ~self.pointer & 256
            self.serial[first:first + 256] = self.rows[self.row][first:first + 256]
            self.jump = first | self.column & 255
        else:
            self.serial[:] = self.rows[self.row]
            self.pointer, self.jump = self.column, None
            self.pins.serial_out.value = 1

    async def column_cycles(self):
        pins = self.pins
        while True:
            await FallingEdge(pins.cas_n)
            if pins.ras_n.value == 1:
                continue
            since_ras = get_sim_time("ns") - self.ras_fell
            assert since_ras >= 20, "tRCD"
            self.column = int(pins.a.value)
            if self.is_transfer:
                continue
            if pins.wel_n.value == 0:
                self.rows[self.row][self.column] = int(pins.dq.value)
                continue
            pins.q.value, pins.dq_on.value = UNKNOWN, 1
            await Timer(max(15, 60 - since_ras), "ns")
            pins.q.value = self.rows[self.row][self.column]
            await RisingEdge(pins.dt_oe_n)
            await Timer(15, "ns")
            pins.dq_on.value = 0

    async def serial_reads(self):
        pins = self.pins
        while True:
            await RisingEdge(pins.sc)
            now = get_sim_time("ns")
            assert now - self.sc_rose >= 18, "tSCC"
            self.sc_rose, word = now, self.serial[self.pointer]
            if self.jump is not None and self.pointer & 255 == 255:
                self.pointer, self.jump = self.jump, None
            else:
                self.pointer = (self.pointer + 1) & 511
            await Timer(5, "ns")
            pins.sq.value = UNKNOWN
            await Timer(10, "ns")
            pins.sq.value = word


@cocotb.test()
async def serve_the_workload(tb):
    """Runs until the bench calls $finish. The bench checks the data itself."""
    vram = Vram(tb.vram)
    cocotb.start_soon(vram.row_cycles())
    cocotb.start_soon(vram.column_cycles())
    await vram.serial_reads()
