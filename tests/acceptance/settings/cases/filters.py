"""Notches, sway filters, damping, model following, the observer and the compensations."""

import math

from tests.acceptance.settings.case import (
    SPEED, TORQUE, Case, at, end, falls, most, rises, shifts, swing, travel, when)
from tests.acceptance.settings.exercises import (
    CRUISE, DROOP_RPM_PER_NM, IN_POSITION, IN_SPEED, LOAD_STEP, PROPORTIONAL, RATED_NM, REVERSING,
    RING, RINGING, RPM, SPEED_STEP, SPINNING, SWAYING, TORQUE_STEP, move_to, speed)

SWAY = swing("tip.position_rev", 0.35)

# Loops so soft that only what the model feeds forward moves the shaft.
MODELLED = {"model.enabled": 1, "model.gain_per_s": 100}
FED_BY_MODEL = IN_POSITION.given(
    MODELLED | PROPORTIONAL | {"gain.speed_rad_s": 1, "gain.position_per_s": 1,
                               "move.ramp_up_s_per_krpm": 0.02})
FORWARD, BACKWARD = (FED_BY_MODEL.then(move_to(turns), 0.05) for turns in (10, -10))

OBSERVED = LOAD_STEP.given(PROPORTIONAL | {"observer.share": 1})
FRICTION = PROPORTIONAL | {"compensation.positive_friction_pu": 0.1,
                           "compensation.negative_friction_pu": -0.1}
TENTH_RPM = 0.1 * RATED_NM * DROOP_RPM_PER_NM  # what a tenth of the rated torque adds


def cogging(offset_deg):
    """An encoder that is off by a quarter of a detent turns the sine into a cosine."""
    rig = {"motor": {"cogging_pct": 5}, "encoder": {"offset_deg": offset_deg}}
    return IN_SPEED.on(rig).given({"compensation.cogging_per_turn": 60}).then(speed(60), 0.2)


RIPPLE = swing(SPEED, 0.1)


def notch_cases(notch):
    cured = RINGING.given({f"{notch}.frequency_hz": 612})
    return [Case(f"{notch}.frequency_hz", 612, RINGING, falls(RING, 2)),
            Case(f"{notch}.width", 0.01, cured, rises(RING, 2)),
            Case(f"{notch}.depth", 1, cured, rises(RING, 2))]


def sway_cases(sway):
    cured = SWAYING.given({f"{sway}.frequency_hz": 8})
    return [Case(f"{sway}.frequency_hz", 8, SWAYING, falls(SWAY, 0.15)),
            Case(f"{sway}.off", 1, cured, rises(SWAY, 0.15)),
            Case(f"{sway}.depth", 1, cured, rises(SWAY, 0.15)),
            Case(f"{sway}.direction", -1, cured, rises(SWAY, 0.15)),
            # Two poles delay the command by 2 / (2 pi f).
            Case(f"{sway}.haste_hz", 8, CRUISE.given({f"{sway}.frequency_hz": 8}),
                 shifts(travel(), 10 / (math.tau * 8)))]


def damping_cases(damping):
    damped = LOAD_STEP.given({f"{damping}.enabled": 1, f"{damping}.gain": 2})
    return [Case(f"{damping}.{member}", value, damped, falls(at(SPEED, 0.002), 10))
            for member, value in [("enabled", 0), ("gain", 0), ("frequency_hz", 5)]]


CASES = [
    *(case for n in range(4) for case in notch_cases(f"filter.notch[{n}]")),
    *(case for n in range(6) for case in sway_cases(f"filter.sway[{n}]")),
    *damping_cases("filter.damping"),
    *damping_cases("filter.second_damping"),
    Case("filter.notch_off_hz", 600, RINGING.given({"filter.notch[0].frequency_hz": 612}),
         rises(RING, 2)),
    # A critically damped step is half way after 1.68 time constants.
    Case("filter.low_pass_s", 0.005, TORQUE_STEP.closely(),
         shifts(when(TORQUE, above=0.25 * RATED_NM), 1.68 * 0.005)),
    Case("filter.low_pass_damping", 0.2, TORQUE_STEP.given({"filter.low_pass_s": 0.003}),
         shifts(most(TORQUE), 0.5 * RATED_NM * math.exp(-math.pi * 0.2 / 0.96**0.5))),

    Case("model.enabled", 0, CRUISE.given(MODELLED), shifts(travel(), -0.1)),
    Case("model.gain_per_s", 50, CRUISE.given(MODELLED), shifts(travel(), -0.1)),
    Case("model.speed_feedforward", 0, CRUISE.given(MODELLED), shifts(travel(), -0.2)),
    Case("model.inertia_share", 0.5, FORWARD, shifts(end(SPEED), -300)),
    Case("model.positive_torque_feedforward", 0.5, FORWARD, shifts(end(SPEED), -300)),
    Case("model.negative_torque_feedforward", 0.5, BACKWARD, shifts(end(SPEED), 300)),

    Case("observer.share", 0, OBSERVED, shifts(end(SPEED), -0.3 * DROOP_RPM_PER_NM)),
    Case("observer.bandwidth_rad_s", 20, OBSERVED, falls(at(SPEED, 0.02), 40)),
    Case("observer.filter_s", 0.05, OBSERVED, falls(at(SPEED, 0.02), 40)),
    Case("observer.inertia_share", 0, SPEED_STEP.given(PROPORTIONAL | {"observer.share": 1}),
         rises(most(SPEED), 10)),

    *(Case(f"compensation.{member}", value, exercise.given(PROPORTIONAL), shifts(end(SPEED), by))
      for member, value, exercise, by in [
          ("gravity_pu", 0.1, SPINNING, TENTH_RPM),
          ("positive_friction_pu", 0.1, SPINNING, TENTH_RPM),
          ("negative_friction_pu", -0.1, REVERSING, -TENTH_RPM),
          ("viscous_pu_s", 0.1 / (600 * RPM), SPINNING, TENTH_RPM),
          ("positive_rad_s", 700 * RPM, SPINNING.given(FRICTION), -TENTH_RPM),
          ("negative_rad_s", 700 * RPM, REVERSING.given(FRICTION), TENTH_RPM),
          ("friction_filter_s", 1, SPINNING.given(FRICTION), -TENTH_RPM * math.exp(-0.17)),
          # The load keeps the shaft below a speed that the command is above.
          ("friction_by_shaft", 1,
           LOAD_STEP.given(FRICTION | {"compensation.positive_rad_s": 580 * RPM}), -TENTH_RPM)]),
    Case("compensation.cogging_sine_pu", 0.05, cogging(0), falls(RIPPLE, 20)),
    Case("compensation.cogging_cosine_pu", -0.05, cogging(1.5), falls(RIPPLE, 20)),
    Case("compensation.cogging_per_turn", 0,
         cogging(0).given({"compensation.cogging_sine_pu": 0.05}), rises(RIPPLE, 20)),
]
