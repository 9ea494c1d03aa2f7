"""Writes words through the controller and reads them back. +clock_ps=N sets the clock's period."""

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge

READ, WRITE = 0, 1
WORDS = {0x1357 * n: 0xA5 ^ n for n in range(16)}


async def issue(board, command, address, data=0):
    await FallingEdge(board.clk)
    while not board.ready.value:
        await RisingEdge(board.ready)
        await FallingEdge(board.clk)
    board.command.value, board.address.value, board.write_data.value = command, address, data
    board.valid.value = 1
    await FallingEdge(board.clk)
    board.valid.value = 0


async def read(board, address):
    await issue(board, READ, address)
    await RisingEdge(board.read_valid)
    await FallingEdge(board.clk)
    return board.read_data.value


@cocotb.test(timeout_time=1, timeout_unit="ms")
async def words_come_back(board):
    board.reset.value, board.valid.value = 1, 0
    Clock(board.clk, int(cocotb.plusargs.get("clock_ps", 10000)), "ps", impl="gpi").start(start_high=False)
    await ClockCycles(board.clk, 4)
    board.reset.value = 0

    for address, word in WORDS.items():
        await issue(board, WRITE, address, word)
    words = [await read(board, address) for address in WORDS]

    # A violation fails `make` in any case. This puts it in results.xml too.
    assert board.vram.violations.value == 0, "the controller broke the chip's timing"
    assert words == list(WORDS.values())
