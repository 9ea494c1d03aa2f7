"""Writes a byte to a KM428C258 on a CoSim server, reads it back, and then breaks tRP. Usage: client.py HOST:PORT"""

import os
import queue
import sys

import grpc
from cosim.v1 import simulation_pb2 as pb

NS = 1000


class Chip:
    """One chip on its own stream. It sends each timestep and waits for the answer, which is always correct."""

    def __init__(self, address: str, instance: pb.Instance) -> None:
        self.channel = grpc.insecure_channel(address, options=[("grpc.enable_http_proxy", 0)])
        simulate = self.channel.stream_stream(
            "/cosim.v1.SimulationService/Simulate", pb.SimulateRequest.SerializeToString, pb.SimulateResponse.FromString)
        token = os.environ.get("COSIM_TOKEN")
        self.requests: queue.SimpleQueue[pb.SimulateRequest] = queue.SimpleQueue()
        self.responses = simulate(
            iter(self.requests.get, None), metadata=[("authorization", f"Bearer {token}")] if token else [])
        self.schedules: dict[int, pb.Schedule] = {}
        self.levels: dict[str, int | None] = {}
        opened = self.ask(pb.Command(open=pb.Open(protocol_version=1, instances=[instance]))).opened
        self.pins = list(opened.chips[0].pins)

    def ask(self, command: pb.Command) -> pb.SimulateResponse:
        self.requests.put(pb.SimulateRequest(commands=[command]))
        response: pb.SimulateResponse = next(self.responses)
        self.schedules.update((schedule.pin, schedule) for schedule in response.schedules)
        for finding in response.findings:
            print(f"{finding.time_ps / NS:g} ns {finding.rule}: {finding.message}")
        return response

    def drive(self, ns: int, **levels: int | None) -> None:
        """Changes some pins. One that is None, or was never given, floats."""
        self.levels.update(levels)
        pins = pb.Pins()
        for pin in self.pins:
            wires = ((1 << pin.width) - 1) << pin.offset
            if (level := self.levels.get(pin.name)) is None:
                pins.unknown |= wires
            else:
                pins.value |= level << pin.offset
                pins.driven |= wires
        self.ask(pb.Command(time_ps=ns * NS, step=pb.Step(changes=[pins])))

    def sample(self, ns: int, name: str) -> str:
        """What an output shows at a time from the last step on. It needs no round trip."""
        schedule = self.schedules[[pin.name for pin in self.pins].index(name)]
        drive = [drive for drive in schedule.drives if drive.time_ps <= ns * NS][-1]
        return "Z" if drive.state == pb.DRIVE_STATE_OFF else "X" if drive.word.unknown else f"0x{drive.word.value:02X}"

    def end(self, ns: int) -> pb.ChipReport:
        report: pb.ChipReport = self.ask(pb.Command(time_ps=ns * NS, end=pb.End())).report.chips[0]
        self.channel.close()
        return report


def main(address: str) -> None:
    vram = Chip(address, pb.Instance(name="vram", part="km428c258", grade=6, options="power_up=skip"))
    vram.drive(0, ras_n=1, cas_n=1, dt_oe_n=1, wel_n=1, weu_n=1, dsf=0, sc=0, se_n=1, a=0x12)

    vram.drive(100, ras_n=0)
    vram.drive(120, a=0x34, wel_n=0, weu_n=0, dq=0x5A)
    vram.drive(130, cas_n=0)
    vram.drive(200, ras_n=1, cas_n=1, wel_n=1, weu_n=1, dq=None, a=0x12)

    vram.drive(300, ras_n=0)
    vram.drive(320, a=0x34)
    vram.drive(330, cas_n=0, dt_oe_n=0)
    for ns in (330, 359, 360):
        print(f"{ns} ns dq = {vram.sample(ns, 'dq')}")
    vram.drive(400, ras_n=1, cas_n=1, dt_oe_n=1)

    vram.drive(430, ras_n=0)
    vram.drive(530, ras_n=1)
    print(f"violations: {sum(rule.violated for rule in vram.end(600).rules)}")


if __name__ == "__main__":
    try:
        main(sys.argv[1])
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")
