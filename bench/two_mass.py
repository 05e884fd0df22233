"""A two-mass machine on the generic drive in closed form, to check the tuning tools against.

It shares no code with them: the loops are written out from docs/architecture.md.
"""

import cmath
import math
from collections.abc import Mapping
from dataclasses import dataclass

ROTOR_KG_M2 = 0.52e-4
TICK_S = 1 / 32000
PERIOD_S = 2 * TICK_S
FREQUENCIES_HZ = [0.2 * 1.002**i for i in range(5290)]  # up to 7.8 kHz

FACTORY = {
    "gain.current_bandwidth_rad_s": 15708.0,
    "gain.speed_rad_s": 628.0,
    "gain.speed_integral_s": 0.02,
    "gain.torque_filter_s": 0.0002,
    "gain.position_per_s": 50.0,
    "gain.inertia_ratio": 0.0,
}


@dataclass(frozen=True)
class Machine:
    inertia_ratio: float
    antiresonance_hz: float
    damping_ratio: float
    friction_pct: float = 0.0

    @property
    def resonance_hz(self) -> float:
        return self.antiresonance_hz * math.sqrt(1 + self.inertia_ratio)

    def rig(self) -> str:
        return "load:\n" + "".join(f"  {key}: {value}\n" for key, value in vars(self).items())

    def speed_per_torque(self, hz: float) -> complex:
        s = 2j * math.pi * hz
        rad_s = 2 * math.pi * self.antiresonance_hz
        spring = 2 * self.damping_ratio * rad_s * s + rad_s**2
        return 1 / (ROTOR_KG_M2 * s * (1 + self.inertia_ratio * spring / (s * s + spring)))


@dataclass(frozen=True)
class Margins:
    stable: bool
    phase_deg: float
    gain_db: float


def notches(gains: Mapping[str, float], hz: float) -> complex:
    result = 1 + 0j
    for i in range(4):
        centre_hz = gains.get(f"filter.notch[{i}].frequency_hz", 0)
        if 0 < centre_hz < 5000:
            width = gains.get(f"filter.notch[{i}].width", 0.7)
            depth = gains.get(f"filter.notch[{i}].depth", 0)
            s = 1j * math.tan(math.pi * hz * PERIOD_S) / math.tan(math.pi * centre_hz * PERIOD_S)
            result *= (s * s + depth * width * s + 1) / (s * s + width * s + 1)
    return result


def speed_loop(machine: Machine, changes: Mapping[str, float], hz: float) -> complex:
    gains = {**FACTORY, **changes}
    s = 2j * math.pi * hz
    tick = cmath.exp(-s * TICK_S)
    period = tick * tick
    proportional = ROTOR_KG_M2 * (1 + gains["gain.inertia_ratio"]) * gains["gain.speed_rad_s"]
    pi = proportional * (1 + PERIOD_S / gains["gain.speed_integral_s"] * period / (1 - period))
    smoothing = PERIOD_S / (PERIOD_S + gains["gain.torque_filter_s"])
    filters = smoothing / (1 - (1 - smoothing) * period) * notches(gains, hz)
    turn = gains["gain.current_bandwidth_rad_s"] * TICK_S
    share = turn / (1 + turn / 2)
    current = (1 + tick) / 2 * share * period / (1 - (1 - share) * tick)
    ramps = (math.sin(math.pi * hz * TICK_S) / (math.pi * hz * TICK_S)) ** 2
    difference = (1 - period) / (s * PERIOD_S)
    return pi * filters * current * ramps * machine.speed_per_torque(hz) * difference


def margins(loop: list[complex]) -> Margins:
    """The worst of every crossover; stable if the phase of 1 + L comes home to zero."""
    phase_deg = gain_db = math.inf
    angle = cmath.phase((1 + loop[0]) * 1j) - math.pi / 2
    for last, this in zip(loop, loop[1:]):
        angle += cmath.phase((1 + this) / (1 + last))
        if (abs(last) > 1) != (abs(this) > 1):
            phase_deg = min(phase_deg, *(abs(math.degrees(cmath.phase(-x))) for x in (last, this)))
        if (last.imag > 0) != (this.imag > 0) and this.real < 0:
            gain_db = min(gain_db, *(abs(20 * math.log10(abs(x))) for x in (last, this)))
    return Margins(abs(angle) < math.pi, phase_deg, gain_db)


def loop_margins(machine: Machine, changes: Mapping[str, float]) -> tuple[Margins, Margins]:
    """Of the speed loop, and of the position loop around it."""
    speed = [speed_loop(machine, changes, hz) for hz in FREQUENCIES_HZ]
    per_s = {**FACTORY, **changes}["gain.position_per_s"]
    position = [
        per_s * loop / (1 + loop) / (2j * math.pi * hz) for hz, loop in zip(FREQUENCIES_HZ, speed)
    ]
    return margins(speed), margins(position)
