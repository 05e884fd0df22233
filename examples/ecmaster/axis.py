"""One CiA 402 axis. `axis[0x6064]` goes by PDO if the object is mapped, and else by SDO."""

from collections.abc import Callable

from .image import Key, split
from .master import Master
from .slave import Slave
from .wire import BusError

CONTROLWORD, STATUSWORD, MODE = 0x6040, 0x6041, 0x6060
POSITION, TARGET_POSITION = 0x6064, 0x607A
PROFILE = range(0x6000, 0x6800)
SIGNED = {
    0x6060, 0x6061, 0x6062, 0x6063, 0x6064, 0x606B, 0x606C, 0x6071, 0x6074, 0x6077, 0x6078, 0x607A,
    0x607B, 0x607C, 0x607D, 0x6098, 0x60B0, 0x60B1, 0x60B2, 0x60BA, 0x60BB, 0x60BC, 0x60BD, 0x60C1,
    0x60F4, 0x60FA, 0x60FC, 0x60FF,
}
SHUTDOWN, SWITCH_ON, ENABLE_OPERATION, QUICK_STOP, FAULT_RESET = 0x06, 0x07, 0x0F, 0x02, 0x80
CSP = 8

# The statusword's mask and value for each state.
STATES = {
    "not ready": (0x4F, 0x00),
    "switch on disabled": (0x4F, 0x40),
    "ready to switch on": (0x6F, 0x21),
    "switched on": (0x6F, 0x23),
    "operation enabled": (0x6F, 0x27),
    "quick stop active": (0x6F, 0x07),
    "fault reaction active": (0x4F, 0x0F),
    "fault": (0x4F, 0x08),
}


class Axis:
    def __init__(self, master: Master, slave: Slave, number: int = 0) -> None:
        self.master = master
        self.slave = slave
        self.offset = number * len(PROFILE)

    def _locate(self, key: Key) -> tuple[int, int]:
        index, sub = split(key)
        return index + (self.offset if index in PROFILE else 0), sub

    def __getitem__(self, key: Key) -> int:
        place, signed = self._locate(key), split(key)[0] in SIGNED
        for image in (self.slave.inputs, self.slave.outputs):
            if place in image:
                return image.get(place, signed)
        return self.slave.read(*place, signed)

    def __setitem__(self, key: Key, value: int) -> None:
        place = self._locate(key)
        if place in self.slave.outputs:
            self.slave.outputs.set(place, value)
        else:
            self.slave.write(*place, value)

    @property
    def state(self) -> str:
        word = self[STATUSWORD]
        return next(name for name, (mask, value) in STATES.items() if word & mask == value)

    def run_until(self, condition: Callable[[], object], most_cycles: int = 5000) -> int:
        """Returns the number of cycles that it took."""
        for cycles in range(most_cycles + 1):
            if condition():
                return cycles
            self.master.cycle()
        raise BusError(f"gave up after {most_cycles} cycles, in the state \"{self.state}\"")

    def command(self, controlword: int, state: str) -> None:
        self[CONTROLWORD] = controlword
        self.run_until(lambda: self.state == state)

    def enable(self, mode: int = CSP) -> None:
        self[MODE] = mode
        self.command(SHUTDOWN, "ready to switch on")
        self.command(SWITCH_ON, "switched on")
        if mode == CSP:
            self[TARGET_POSITION] = self[POSITION]  # or it would lunge at the stale target
        self.command(ENABLE_OPERATION, "operation enabled")
