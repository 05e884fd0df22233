"""A scenario for one SV3 that knows its own time, and the trace that it leaves."""

import csv
import json

from tests.acceptance.sv3.bench import RAMPS, spelled, units_s

SPEED, ANGLE, TORQUE = "shaft.speed_rpm", "shaft.position_rev", "shaft.torque_nm"
SPEED_COMMAND, TORQUE_COMMAND = "reference.speed_rpm", "reference.torque_pct"
ERROR = "following.error_counts"

# A signal and a bit of it. From the factory, DO1 to DO3 are the brake, "running" and the fault.
BRAKE_OPEN, RUNNING, FAULTED = ("DO1", 1), ("DO2", 1), ("DO3", 1)
POWERED = ("P20.40", 2)


def function(number):
    """Of an output."""
    return ("P20.41", 1 << number - 1) if number <= 16 else ("P20.42", 1 << number - 17)


def status(bit):
    return ("6041", 1 << bit)


class Trace:
    """A signal is a name, or a name and a mask; with a mask it is true or false."""

    def __init__(self, path, period_s):
        with open(path, newline="") as file:
            names, *rows = csv.reader(file)
        self.columns = dict(zip(names, zip(*rows)))
        self.period_s = period_s

    def between(self, signal, start_s=0, end_s=None):
        name, mask = signal if isinstance(signal, tuple) else (signal, None)
        end = None if end_s is None else round(end_s / self.period_s) + 1
        cells = self.columns[spelled(name)][round(start_s / self.period_s):end]
        return [float(cell) if mask is None else bool(int(cell) & mask) for cell in cells]

    def at(self, signal, time_s):
        return self.between(signal, time_s, time_s)[0]

    def last(self, signal):
        return self.between(signal)[-1]

    def when(self, signal, condition, start_s=0):
        """The first time, from the start on, at which the condition holds for the signal."""
        first = round(start_s / self.period_s)
        for number, value in enumerate(self.between(signal, start_s), first):
            if condition(value):
                return number * self.period_s
        raise AssertionError(f"{signal} never gets there after {start_s} s")

    def rise(self, signal, start_s=0):
        return self.when(signal, bool, start_s)

    def fall(self, signal, start_s=0):
        return self.when(signal, lambda on: not on, start_s)


class Script:
    """Each step returns the time at which it begins. A written value takes 1 ms."""

    def __init__(self, servoloom, folder, settings=(), rig=None, ramps=RAMPS):
        self.servoloom, self.folder = servoloom, folder
        self.drive = {"model": "sv3"}
        if presets := ramps | dict(settings):
            self.drive["set"] = {spelled(key): value for key, value in presets.items()}
        if isinstance(rig, dict):
            (folder / "rig.yaml").write_text(json.dumps(rig))
        if rig:
            self.drive["rig"] = "rig.yaml" if isinstance(rig, dict) else rig
        self.steps, self.now = [], 0

    def add(self, step, seconds=0):
        self.steps.append(step)
        began, self.now = self.now, round(self.now + seconds, 6)
        return began

    def wait(self, seconds):
        return self.add({"wait": seconds}, seconds)

    def then(self, began, seconds):
        if seconds:
            self.wait(seconds)
        return began

    def write(self, values, then_s=0, refused=False):
        step = {"write": {spelled(key): value for key, value in values.items()}, "refused": refused}
        return self.then(self.add(step, len(values) / 1000), then_s)

    def command(self, controlword, then_s=0):
        return self.write({"6040": controlword}, then_s)

    def switch(self, terminal, on, then_s=0):
        return self.then(self.add({"input": {terminal: on}}), then_s)

    def fault(self, name, on=True, then_s=0):
        return self.then(self.add({"fault": {name: on}}), then_s)

    def load(self, torque_nm, then_s=0):
        return self.then(self.add({"load": {"torque_nm": torque_nm}}), then_s)

    def power_cycle(self):
        return self.then(self.add("power-cycle"), 0.005)

    def expect(self, key, value, tolerance=0, **more):
        self.add({"expect": {"signal": spelled(key), "near": value, "tolerance": tolerance} | more})

    def expect_alarm(self, code):
        self.add({"expect": {"alarm": code}})

    def enable(self, mode, then_s=0.01):
        """Returns the time of the last controlword."""
        self.write({"6060": mode, "6040": 0x06})
        self.command(0x07)
        return self.command(0x0F, then_s)

    def run(self, mode, rpm, then_s=0.35):
        self.enable(mode, 0.26 if self.drive["set"].get("P05.12", 1) else 0.01)
        return self.write({"60FF": units_s(rpm)}, then_s)

    def move(self, target, bits=0, then_s=0):
        """A whole handshake. Returns the time of the rising edge."""
        self.write({"607A": target})
        edge = self.command(0x1F | bits)
        self.command(0x0F | bits, then_s)
        return edge

    def play(self, *signals, period_s=0.001):
        names = dict.fromkeys(spelled(s[0] if isinstance(s, tuple) else s) for s in signals)
        scenario = {"drives": [self.drive], "steps": self.steps}
        options = ["--trace", "trace.csv"] if names else []
        if names:
            scenario["trace"] = {"signals": list(names), "period": period_s}
        (self.folder / "scenario.yaml").write_text(json.dumps(scenario))
        result = self.servoloom("run", "scenario.yaml", *options)
        assert result.returncode == 0, result.stderr
        return Trace(self.folder / "trace.csv", period_s) if names else None
