"""What is done to a drive: the steps of a scenario, or a dialogue with it over a bus."""

from dataclasses import dataclass, field, replace
from typing import Callable

WRITE_S = 0.001  # what each value of a `write` step takes
POWER_CYCLE = {"power-cycle": True}


@dataclass(frozen=True, kw_only=True)
class Setup:
    """A preset, as each name in a `write`, is a setting's path or a parameter's key."""
    model: str | Callable = "generic"  # or what writes a device's file into a folder
    presets: dict = field(default_factory=dict)

    def given(self, presets):
        return replace(self, presets=self.presets | presets)

    def changed(self, name, value):
        return self.given({name: value})


@dataclass(frozen=True, kw_only=True)
class Exercise(Setup):
    rig: str | dict | None = None
    steps: tuple = ()
    watched_from_s: float = 0
    period_s: float = 0.001

    def on(self, rig):
        return replace(self, rig=rig)

    def then(self, *steps):
        """More steps, in which a number is a wait. Only these are watched, and time starts anew."""
        added = tuple(step if isinstance(step, dict) else {"wait": step} for step in steps)
        so_far_s = sum(step.get("wait", 0) + WRITE_S * len(step.get("write", ()))
                       for step in self.steps)
        return replace(self, steps=self.steps + added, watched_from_s=so_far_s)

    def changed(self, name, value):
        """Where a step writes that setting, or else as a preset."""
        steps = tuple(write(step["write"] | {name: value}) if name in step.get("write", ())
                      else step for step in self.steps)
        return replace(self, steps=steps) if steps != self.steps else self.given({name: value})

    def closely(self):
        """Watched at every tick."""
        return replace(self, period_s=1 / 32000)


@dataclass(frozen=True)
class Dialogue(Setup):
    """`talk` gets the drive, and returns what it has seen. That drive is a Simulation of the
    library, on CANopen if so wished, or else what the fixture of this name starts."""
    talk: Callable
    canopen: bool = False
    fixture: str | None = None
    past: Callable | None = None  # fills a server's state folder


def write(values):
    return {"write": values}


def inputs(**levels):
    return {"input": levels}


def fault(name, on=True):
    return {"fault": {name: on}}


def load(torque_nm):
    return {"load": torque_nm}


def pulses(count, rate_hz, **more):
    return {"pulses": {"count": count, "rate_hz": rate_hz, **more}}
