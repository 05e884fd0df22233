"""The test moves of an identification, and what the drive adjusts while it works."""

import math

from tests.acceptance.settings.case import (
    SPEED, Case, end, falls, goes, most, rises, shifts, travel, when)
from tests.acceptance.settings.exercise import load, write
from tests.acceptance.settings.exercises import (
    DROOP_RPM_PER_NM, FLYWHEEL, IDLE, IN_SPEED, PROPORTIONAL, RATED_NM, RING, RINGING, RPM, SWAYING,
    move_to, speed)

IDENTIFYING = IDLE.then(write({"action.tuning": 1}), 0.8)
TO_AND_FRO = [step for _ in range(3) for step in (speed(1000), 0.25, speed(-1000), 0.25)]


def after_work(rig, inertia_ratio):
    """At 600 rpm, with a loop whose error shows whatever load it does not know of."""
    return IN_SPEED.on(rig).given(
        PROPORTIONAL | {"adaptation.inertia": 1, "gain.inertia_ratio": inertia_ratio}).then(
        *TO_AND_FRO, speed(600), 0.25)


LOADED = after_work(FLYWHEEL, 0).then(load(0.3), 0.05)
HANGING = after_work({"load": {"inertia_ratio": 1, "gravity_pct": 30}}, 1).then(0.02)
RUBBING = after_work({"load": {"inertia_ratio": 1, "friction_pct": 30}}, 1).then(0.02)
SAG_RPM = 0.3 * RATED_NM * DROOP_RPM_PER_NM / 2

SECOND_MOVE = SWAYING.then(0.5).then(move_to(10), 0.3)
RINGING_ON = RINGING.then(0.25)
NOTCH_CLEARED = RINGING.given({"filter.notch[0].frequency_hz": 612}).then(
    write({"action.tuning": 5}), 0.2)

CASES = [
    Case("identification.speed_rad_s", 250 * RPM, IDENTIFYING, goes(most(SPEED), 500, 250, 15)),
    Case("identification.ramp_s", 0.25, IDENTIFYING, shifts(when(SPEED, above=400), 0.1)),
    Case("identification.wait_s", 0.1, IDENTIFYING, shifts(when(SPEED, below=-100), -0.2)),
    Case("identification.most_turns", 0.25, IDENTIFYING,
         goes(travel(0.5), 500 / 60 * 0.125, 0.25, 0.02)),

    Case("adaptation.inertia", 0, LOADED, falls(end(SPEED), 40)),
    Case("adaptation.inertia_share", 0, LOADED, falls(end(SPEED), 40)),
    Case("adaptation.gravity", 1, HANGING, rises(end(SPEED), round(SAG_RPM / 2))),
    Case("adaptation.friction_share", 1, RUBBING, rises(end(SPEED), round(SAG_RPM / 2))),
    # The filter that it sets for 8 Hz delays the next move by 2 / (2 pi f).
    Case("adaptation.sway", 1, SECOND_MOVE, shifts(travel(), -20 / (math.tau * 8))),
    Case("adaptation.notches", 2, RINGING_ON, falls(RING, 2)),
    Case("adaptation.ringing_pu", 3, RINGING_ON.given(
        {"adaptation.notches": 2, "torque.positive_limit_pu": 2, "torque.negative_limit_pu": 2}),
        rises(RING, 2)),
    Case("adaptation.first_notch", 0, NOTCH_CLEARED, rises(RING, 2)),
    Case("adaptation.listens", 1, RINGING_ON, goes(end("signal.tuning.resonance_hz"), 0, 612, 30)),
]
