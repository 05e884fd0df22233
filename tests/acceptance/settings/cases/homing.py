"""Homing, local and by the profile."""

from tests.acceptance.settings.case import (
    NEVER, SPEED, STATUS, TORQUE, Case, at, bit, end, goes, least, most, shifts, travel, when,
    when_alarm)
from tests.acceptance.settings.exercise import POWER_CYCLE, inputs, write
from tests.acceptance.settings.exercises import (
    HM, IDLE, IN_POSITION, RATED_NM, RPM, START_COUNTS, TURN, control, wired)

HALF = TURN // 2
TRACK = {"switches": {"home": {"from_turns": 1, "to_turns": 1.5},
                      "positive_limit": {"at_turns": 2}, "negative_limit": {"at_turns": -0.5}},
         "stops": {"positive_turns": 2.2, "negative_turns": -2}}
HOME = write({"action.axis": 5})
TO_SWITCH = IN_POSITION.on(TRACK).given({"homing.method": 20, "position.source": "None"})
SEARCH = TO_SWITCH.then(HOME, 0.9)
HERE = IN_POSITION.given({"position.source": "None", "homing.offset_units": HALF})
HOMED_HERE = HERE.then(HOME, 0.3)
BY_INPUT = TO_SWITCH.given(wired(DI9="Start homing") | {"homing.trigger": "An input starts homing"})
TO_STOP = IN_POSITION.on({"stops": {"positive_turns": 0.02}}).given(
    {"homing.method": -4, "position.source": "None"}).then(HOME, 0.9)
AFTER_A_CUT = HERE.given({"position.starts_at_zero": 0}).then(HOME, 0.05).then(POWER_CYCLE, 0.002)
START = control(0x1F)
STARTED = HM.then(START, 0.05)

CASES = [
    Case("homing.trigger", "The first enable", TO_SWITCH.then(0.9), goes(travel(), 0, 1, 0.03)),
    Case("homing.method", 17, SEARCH, goes(travel(), 1, -0.5, 0.01)),
    Case("homing.fast_rad_s", 15, SEARCH, goes(at(SPEED, 0.15), 30 / RPM, 15 / RPM, 5)),
    Case("homing.slow_rad_s", 3, SEARCH, goes(least(SPEED), -6 / RPM, -3 / RPM, 12)),
    Case("homing.ramp_s_per_krpm", 0.4, SEARCH, shifts(when(SPEED, above=200), 0.04)),
    Case("homing.timeout_s", 0.1, SEARCH, goes(when_alarm(109), NEVER, 0.1, 0.004)),
    Case("homing.hard_stop_torque_pu", 0.2, TO_STOP,
         goes(most(TORQUE), 0.5 * RATED_NM, 0.2 * RATED_NM, 0.02)),
    Case("homing.offset_units", 1000, HOMED_HERE, goes(end("6064:00"), HALF, 1000, 5)),
    Case("homing.adds_offset", 1, HERE.then(HOME, 0.05, HOME, 0.05),
         goes(end("6064:00"), HALF, TURN, 5)),
    Case("homing.move_by_offset", 1, HOMED_HERE, goes(travel(), 0, 0.5, 0.001)),
    Case("homing.stop_at_limit", 1, TO_SWITCH.given({"homing.method": 27}).then(HOME, 0.4),
         goes(end(SPEED), 30 / RPM, 0, 5)),
    Case("homing.keep_origin", 0, AFTER_A_CUT, goes(end("6064:00"), HALF, START_COUNTS, 5)),
    Case("homing.needs_input_held", 1,
         BY_INPUT.then(inputs(DI9=True), 0.02, inputs(DI9=False), 0.15),
         goes(end(SPEED), 30 / RPM, 0, 5)),
    Case("homing.not_if_absolute", 1, STARTED.given({"position.starts_at_zero": 0}),
         goes(bit(13, end(STATUS)), 0, 1)),
    Case("homing.needs_speeds", 1, STARTED.given({"6098:00": 34, "6099:02": 0}),
         goes(bit(13, end(STATUS)), 0, 1)),
    Case("homing.needs_enable", 1, IDLE.given({"6060:00": 6}).then(control(6), control(0x16), 0.01),
         goes(bit(13, end(STATUS)), 0, 1)),
]
