"""Variants of the example files, and a master that knows a drive only by the standard."""

import contextlib
import csv
import io
from pathlib import Path

from examples.ecmaster import SdoAbort as CoeAbort
from tests.support.canopen import START, SdoAbort

EXAMPLES = Path(__file__).resolve().parents[2] / "examples" / "import"
ESI, EDS, OVERLAY = (EXAMPLES / name for name in ("drive.xml", "drive.eds", "overlay.yaml"))

PP, VL, PV, PT, HM, IP, CSP, CSV, CST = 1, 2, 3, 4, 6, 7, 8, 9, 10
TARGETS = {PP: 0x607A, VL: 0x6042, PV: 0x60FF, PT: 0x6071, HM: 0x6098, IP: (0x60C1, 1),
           CSP: 0x607A, CSV: 0x60FF, CST: 0x6071}
LIMITS = {0x6072: 3000, 0x60E0: 3000, 0x60E1: 3000, 0x607F: 2**31 - 1, 0x6080: 6000}


def variant(folder, sample, *changes, encoding="utf-8"):
    """The sample, with the first of each old text replaced by the new one that follows it."""
    text = sample.read_text()
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    path = folder / sample.name
    path.write_bytes(text.encode(encoding))
    return path


def between(sample, start, end):
    text = sample.read_text()
    return text[text.index(start):text.index(end) + len(end)]


def table(servoloom, model, *options):
    result = servoloom("params", "list", "--model", model, *options)
    assert result.returncode == 0, result.stderr
    return {row["key"]: row for row in csv.DictReader(io.StringIO(result.stdout))}


def refusal(servoloom, model, *options):
    result = servoloom("params", "list", "--model", model, *options)
    assert (result.returncode, result.stdout) == (2, "")
    return result.stderr


class Drive:
    """One axis. `drive[0x6040] = 6` goes by PDO on EtherCAT if it is mapped, and else by SDO."""

    def __init__(self, server, axis):
        self.server = server
        self.axis = axis

    def place(self, key):
        index, sub = key if isinstance(key, tuple) else (key, 0)
        return index + 0x800 * self.axis, sub

    def has(self, key):
        with contextlib.suppress(SdoAbort, CoeAbort):
            return self[key] is not None
        return False

    def shaft(self, quantity):
        return self.server.shaft(0, self.axis)[quantity]

    def until(self, mask, bits, most_ms=400):
        for _ in range(most_ms // 4):
            self.run(4)
            if self[0x6041] & mask == bits:
                return
        raise AssertionError(f"statusword {self[0x6041]:04X}h: {self.server.drive()}")

    def enable(self, mode):
        self[0x6060] = mode
        for key in ((0x607A, 0), (0x60C1, 1)):
            if self.has(key):
                self[key] = self[0x6064]
        for controlword, state in ((0x06, 0x21), (0x07, 0x23), (0x0F, 0x27)):
            self[0x6040] = controlword
            self.until(0x6F, state)

    def modes(self):
        """Those that it claims and has a command for; without 6502h, pp, pv and homing."""
        claimed = self[0x6502] if self.has(0x6502) else 0x25
        return [mode for mode, key in TARGETS.items() if claimed >> mode - 1 & 1 and self.has(key)]

    def turn(self, mode, units_per_turn, units_per_rpm):
        """Enables it, checks that the shaft does as the mode says, and switches it off again."""
        self.enable(mode)
        assert self[0x6061] == mode
        if mode in (PP, IP, CSP):
            self.move(mode, units_per_turn)
        elif mode == HM:
            self[0x6098] = 35
            self[0x6040] = 0x1F
            self.until(0x3400, 0x1400)
        else:
            self.spin(mode, units_per_rpm)
        assert self[0x6041] & 0x6F == 0x27, self.server.drive()
        self[0x6040] = 0x07
        self.until(0x6F, 0x23, 3000)

    def move(self, mode, units_per_turn):
        start_rev, start, steps = self.shaft("position_rev"), self[0x6064], 1 if mode == PP else 20
        distance = units_per_turn // 20
        self[0x6040] = 0x1F if mode == IP else 0x0F
        for step in range(1, steps + 1):
            self[TARGETS[mode]] = start + distance * step // steps
            self.run(1)
        if mode == PP:
            self[0x6040] = 0x1F
            self.run(4)
            self.until(0x0400, 0x0400, 4000)
        self.run(150)
        assert abs(self.shaft("position_rev") - start_rev - distance / units_per_turn) < 0.01

    def spin(self, mode, units_per_rpm):
        by_torque = mode in (PT, CST)
        speed = round(-60 * (1 if mode == VL else units_per_rpm))
        self[TARGETS[mode]] = -30 if by_torque else speed
        self.run(120)
        speed_rpm = self.shaft("speed_rpm")
        assert speed_rpm < -30 if by_torque else abs(speed_rpm + 60) < 12, speed_rpm
        self[TARGETS[mode]] = 0


class EthercatDrive(Drive):
    def __init__(self, line, axis=0):
        super().__init__(line.server, axis)
        self.line = line
        self.slave = line.slaves[0]
        for key, value in LIMITS.items():  # a master that maps a limit must give it a value
            if self.place(key) in self.slave.outputs:
                self[key] = value

    def mapped(self, image, key):
        """The ETG's sample maps its variables as sub-index 1."""
        index, sub = self.place(key)
        places = [(index, sub)] if isinstance(key, tuple) else [(index, 0), (index, 1)]
        return next((place for place in places if place in image), None)

    def __getitem__(self, key):
        signed = key not in (0x6041, 0x6502)
        if place := self.mapped(self.slave.inputs, key):
            return self.slave.inputs.get(place, signed)
        return self.slave.read(*self.place(key), signed)

    def __setitem__(self, key, value):
        if place := self.mapped(self.slave.outputs, key):
            self.slave.outputs.set(place, value)
        else:
            self.slave.write(*self.place(key), value)

    def run(self, ms):
        self.line.cycle(ms)


class CanopenDrive(Drive):
    def __init__(self, master, axis=0, node_id=1):
        super().__init__(master.server, axis)
        self.master = master
        self.node = master.node(node_id)
        master.nmt(START)

    def __getitem__(self, key):
        return self.node.read(*self.place(key), signed=key not in (0x6041, 0x6502))

    def __setitem__(self, key, value):
        self.node[self.place(key)] = value

    def run(self, ms):
        self.master.step(ms / 1000)
        self.master.command()
        self.master.frames.clear()
