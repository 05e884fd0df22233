"""A case: a setting, its changed value, an exercise, and what the change must do to a measure."""

import math
from typing import Callable, NamedTuple

from tests.acceptance.settings.exercise import Setup

NEVER = math.inf
SPEED, POSITION, TORQUE = "shaft.speed_rpm", "shaft.position_rev", "shaft.torque_nm"
ALARM, STATUS = "signal.alarm_number", "6041:00"


class Measure(NamedTuple):
    """One number, from the samples of a signal: pairs of a time and a value."""
    signal: str | None
    of: Callable


class Effect(NamedTuple):
    measure: Measure
    words: str
    holds: Callable  # of the measure without the change, and with it


class Case(NamedTuple):
    setting: str
    value: float | str  # raw, or the name of a choice
    exercise: Setup
    effect: Effect
    key: str | None = None  # where the model's tables do not give it, or with an axis


REPLY = Measure(None, lambda reply: reply)  # of a Dialogue


def values(samples, start_s):
    return [value for time_s, value in samples if time_s >= start_s - 1e-9]


def at(signal, time_s):
    return Measure(signal, lambda samples: values(samples, time_s)[0])


def end(signal):
    return Measure(signal, lambda samples: samples[-1][1])


def most(signal, start_s=0):
    return Measure(signal, lambda samples: max(values(samples, start_s)))


def least(signal, start_s=0):
    return Measure(signal, lambda samples: min(values(samples, start_s)))


def swing(signal, start_s=0):
    return Measure(signal, lambda samples: (max(values(samples, start_s))
                                            - min(values(samples, start_s))))


def settled(signal, span_s=0.02):
    """The mean at the end."""
    def mean(samples):
        last = values(samples, samples[-1][0] - span_s)
        return sum(last) / len(last)
    return Measure(signal, mean)


def travel(time_s=None, signal=POSITION):
    """Turns of the shaft, up to that time or to the end."""
    last = end(signal) if time_s is None else at(signal, time_s)
    return Measure(signal, lambda samples: last.of(samples) - samples[0][1])


def when(signal, above=-math.inf, below=math.inf):
    """The first time at which the signal is within these bounds, or NEVER."""
    return Measure(signal, lambda samples: next(
        (time_s for time_s, value in samples if above < value < below), NEVER))


def when_on(signal):
    return when(signal, above=0.5)


def when_off(signal):
    return when(signal, below=0.5)


def when_alarm(number):
    return when(ALARM, number - 1, number + 1)


def bit(number, measure):
    return Measure(measure.signal, lambda samples: measure.of(
        [(time_s, int(value) >> number & 1) for time_s, value in samples]))


def goes(measure, old, new, within=0):
    def is_near(found, wanted):
        return found == wanted or within > 0 and abs(found - wanted) <= within
    return Effect(measure, f"go from {old} to {new}" + (f", within {within}" if within else ""),
                  lambda before, after: is_near(before, old) and is_near(after, new))


def shifts(measure, by):
    return Effect(measure, f"change by {by:.4g}, within 15%",
                  lambda before, after: abs(after - before - by) <= 0.15 * abs(by))


def rises(measure, at_least):
    return Effect(measure, f"rise by {at_least} or more",
                  lambda before, after: at_least <= after - before < NEVER)


def falls(measure, at_least):
    return Effect(measure, f"fall by {at_least} or more",
                  lambda before, after: at_least <= before - after < NEVER)
