"""The gains of the loops, the second gains, and the switching between them."""

from tests.acceptance.settings.case import (
    SPEED, TORQUE, Case, at, end, falls, least, most, rises, settled, shifts, travel, when)
from tests.acceptance.settings.exercise import load, write
from tests.acceptance.settings.exercises import (
    CRUISE, DROOP_RPM_PER_NM, IN_SPEED, JAMMED, LOAD_STEP, PROPORTIONAL, RATED_NM, RPM, SPEED_STEP,
    SPINNING, TORQUE_STEP, speed, torque)

DIP, DROOP_RPM = least(SPEED), 0.3 * DROOP_RPM_PER_NM
FED = CRUISE.given({"gain.speed_feedforward": 1})

# 20000 rpm/s, which a proportional loop at 628 rad/s follows 32 rpm behind.
STEEP = IN_SPEED.given(PROPORTIONAL | {"speed.ramp_up_s_per_krpm": 0.05}).then(speed(1000), 0.02)
STEEP_FED = STEEP.given({"gain.torque_feedforward": 1})

BY_LEVEL = LOAD_STEP.given({"gain.automatic": 1})
SWITCHING = {"switching.enabled": 1}
SECOND_IN_SPEED = LOAD_STEP.given(SWITCHING | {"switching.rule[1].condition": "The second gains"})
SECOND_IN_POSITION = CRUISE.given(SWITCHING | {"switching.rule[0].condition": "The second gains"})


def rule(number, exercise, condition, level, second_gains):
    return exercise.given(SWITCHING | second_gains | {
        f"switching.rule[{number}].condition": condition, f"switching.rule[{number}].level": level})


def stiffer_when_fast(exercise):
    return rule(0, exercise, "High speed command", 500, {"second_gain.position_per_s": 100})


def softer_when_fast(exercise):
    return rule(1, exercise.given(PROPORTIONAL), "High speed command", 500,
                {"second_gain.speed_rad_s": 314, "second_gain.without_integral": 1})


def slower_when_strong(exercise):
    return rule(2, exercise, "Large torque command", 40, {"second_gain.torque_filter_s": 0.05})


# For each rule: an exercise that is above its level, that level, and what the first gains do.
ABOVE_THE_LEVEL = [
    (stiffer_when_fast(CRUISE), 500, shifts(travel(), -0.1)),
    (softer_when_fast(LOAD_STEP), 500, shifts(settled(SPEED), DROOP_RPM)),
    (slower_when_strong(JAMMED.then(torque(0.45), 0.2).then(torque(0.7), 0.005)), 40,
     shifts(end(TORQUE), 0.25 * 0.9 * RATED_NM)),
]
SLOWED_MOVE = CRUISE.then(write({"move.speed_rad_s": 300 * RPM}), 0.2)
SLOWED_LOAD_STEP = SPINNING.then(speed(300), 0.1).then(load(0.3), 0.05)
EASED = JAMMED.then(torque(0.5), 0.2, torque(0), 0.3).then(torque(0.3), 0.005)

CASES = [
    Case("gain.automatic", 1, LOAD_STEP.given({"gain.level": 4}), falls(DIP, 50)),
    Case("gain.level", 4, BY_LEVEL, falls(DIP, 50)),
    Case("gain.custom_groups", 1, LOAD_STEP.given({"gain.automatic": -1, "gain.level": 4}),
         falls(DIP, 50)),
    Case("gain.level_locks", 1, BY_LEVEL.given({"gain.speed_rad_s": 314}), rises(DIP, 50)),
    Case("gain.current_bandwidth_rad_s", 500, TORQUE_STEP.closely(),
         shifts(when(TORQUE, above=0.632 * 0.5 * RATED_NM), 1 / 500)),
    Case("gain.current_filter_s", 0.0005, TORQUE_STEP.closely(), rises(most(TORQUE), 0.1)),
    Case("gain.speed_rad_s", 314, LOAD_STEP.given(PROPORTIONAL), shifts(end(SPEED), -DROOP_RPM)),
    Case("gain.inertia_ratio", 1, LOAD_STEP.given(PROPORTIONAL), shifts(end(SPEED), DROOP_RPM / 2)),
    Case("gain.speed_integral_s", 0.1, LOAD_STEP, falls(at(SPEED, 0.05), 30)),
    Case("gain.without_integral", 1, LOAD_STEP, shifts(end(SPEED), -DROOP_RPM)),
    Case("gain.speed_command_weight", 0, SPEED_STEP, rises(when(SPEED, above=63), 0.012)),
    Case("gain.speed_filter_hz", 100, LOAD_STEP, falls(DIP, 20)),
    Case("gain.torque_filter_s", 0.002, LOAD_STEP, falls(DIP, 20)),
    Case("gain.position_per_s", 100, CRUISE, shifts(travel(), 0.1)),
    Case("gain.bias_rad_s", 300 * RPM, CRUISE, shifts(travel(), 0.1)),
    Case("gain.speed_feedforward", 1, CRUISE, shifts(travel(), 0.2)),
    Case("gain.speed_feedforward_source", "None", FED, shifts(travel(), -0.2)),
    Case("gain.speed_feedforward_filter_s", 0.1, FED, falls(travel(0.08), 0.05)),
    Case("gain.torque_feedforward", 1, STEEP, shifts(end(SPEED), 32)),
    Case("gain.torque_feedforward_source", "None", STEEP_FED, shifts(end(SPEED), -32)),
    Case("gain.torque_feedforward_filter_s", 0.1, STEEP_FED, falls(end(SPEED), 20)),

    Case("second_gain.position_per_s", 100, SECOND_IN_POSITION, shifts(travel(), 0.1)),
    Case("second_gain.position_share", 1, SECOND_IN_POSITION, shifts(travel(), 0.1)),
    Case("second_gain.speed_rad_s", 314, SECOND_IN_SPEED, falls(DIP, 50)),
    Case("second_gain.speed_integral_s", 0.1, SECOND_IN_SPEED, falls(at(SPEED, 0.05), 30)),
    Case("second_gain.without_integral", 1, SECOND_IN_SPEED, shifts(end(SPEED), -DROOP_RPM)),
    Case("second_gain.speed_filter_hz", 100, SECOND_IN_SPEED, falls(DIP, 20)),
    Case("second_gain.torque_filter_s", 0.002, SECOND_IN_SPEED, falls(DIP, 20)),

    Case("switching.enabled", 0, stiffer_when_fast(CRUISE), shifts(travel(), -0.1)),
    Case("switching.position_time_s", 5, stiffer_when_fast(CRUISE), falls(travel(), 0.08)),
    *(Case(f"switching.rule[{n}].{member}", value, exercise, effect)
      for n, (exercise, level, effect) in enumerate(ABOVE_THE_LEVEL)
      for member, value in [("condition", "The first gains"), ("level", 2 * level),
                            ("hysteresis", level)]),
    Case("switching.rule[0].delay_s", 1, stiffer_when_fast(SLOWED_MOVE), shifts(travel(), 0.05)),
    Case("switching.rule[1].delay_s", 1, softer_when_fast(SLOWED_LOAD_STEP),
         shifts(end(SPEED), -DROOP_RPM)),
    Case("switching.rule[2].delay_s", 1, slower_when_strong(EASED),
         shifts(end(TORQUE), -0.3 * 0.9 * RATED_NM)),
]
