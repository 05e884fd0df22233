"""What raises an alarm and when, the reset input, and the history."""

import math
from types import SimpleNamespace

from tests.acceptance.faults.deeds import near_the_last_turn
from tests.acceptance.settings.case import (
    ALARM, NEVER, REPLY, TORQUE, Case, at, end, goes, rises, shifts, when_alarm, when_off)
from tests.acceptance.settings.exercise import Dialogue, fault, inputs, load, write
from tests.acceptance.settings.exercises import (
    CRUISE, FLYWHEEL, IDLE, IN_POSITION, IN_SPEED, JAMMED, RAMP_UP, RATED_NM, RINGING, RPM, TURN,
    speed, torque)

STALLED = IN_SPEED.given({"protection.stall_s": 0.1}).then(fault("jam"), speed(2000), 0.35)
LAGGING = CRUISE.given({"protection.following_error_counts": TURN // 10})

# From cold, 200% trips after ln(4 / (4 - 1.15²)) / ln(9 / (9 - 1.15²)) of the time for 300%.
OVERLOADED = JAMMED.given({"protection.overload_s": 0.1}).then(torque(2), 0.35)


def trip_s(overload_s, for_ever_pu=1.15):
    return overload_s * math.log(4 / (4 - for_ever_pu**2)) / math.log(9 / (9 - 1.15**2))


# A load of 240% overcomes a limit of 220%.
DRAGGED = IN_SPEED.on(FLYWHEEL).given({
    "gain.inertia_ratio": 5, "torque.negative_limit_pu": 2.2}).then(load(-2.4 * RATED_NM), 0.15)
RUNAWAY = when_alarm(9)
SHAKING = RINGING.given({"protection.vibration_pu": 0.5, "protection.vibration_s": 0.15}).then(0.2)
PUSHED = IN_POSITION.given({"torque.positive_limit_pu": 0.1}).then(load(0.3), 0.05)


def passing(code):
    return fault(f"alarm:{code}"), 0.003, fault(f"alarm:{code}", False), 0.003


RESET = write({"action.axis": 1}), 0.003
RESET_BY_INPUT = IDLE.then(*passing("F17")).then(inputs(DI7=True), 0.1)
NOTED = end("signal.history.number")
HOT_TWICE = IDLE.then(*passing("F15"), *RESET, *passing("F17"), *RESET, *passing("F17"), *RESET)
WARNED = IDLE.then(*passing("F17"), *RESET, inputs(DI8=True), 0.005, inputs(DI8=False), 0.005)


def alarm_after_three_turns(server):
    server.write(**{"operation.enable": 1})
    server.step(0.4)
    return server.alarm()


OVERFLOWING = Dialogue(
    alarm_after_three_turns, fixture="serve",
    presets={"operation.mode": "Local speed control", "speed.command_rad_s": 600 * RPM},
    past=lambda folder: near_the_last_turn(folder, SimpleNamespace(model="generic")))

CASES = [
    Case("protection.following_error_counts", TURN // 10, CRUISE, goes(end(ALARM), 0, 11)),
    Case("protection.following_error_in_units", 0, CRUISE.given(
        {"gear.numerator": 4, "protection.following_error_counts": TURN // 10}),
        goes(end(ALARM), 0, 11)),
    Case("protection.following_error_s", 100, LAGGING, shifts(when_alarm(11), 0.1)),
    Case("protection.overspeed_rad_s", 500 * RPM, RAMP_UP, goes(when_alarm(8), NEVER, 0.05, 0.004)),
    Case("protection.overload_s", 0.12, OVERLOADED,
         goes(when_alarm(5), trip_s(0.1), trip_s(0.12), 0.005)),
    Case("protection.overload_pu", 0.8, OVERLOADED,
         goes(when_alarm(5), trip_s(0.1), trip_s(0.1, 0.8), 0.005)),
    Case("protection.overload_derates", 1, OVERLOADED, goes(at(TORQUE, 0.27), 0, RATED_NM, 0.02)),
    Case("protection.watch_overload", 0, OVERLOADED, goes(end(ALARM), 5, 0)),
    Case("protection.watch_stall", 0, STALLED, goes(end(ALARM), 10, 0)),
    Case("protection.stall_s", 0.2, STALLED, shifts(when_alarm(10), 0.1)),
    Case("protection.speed_error_rad_s", 500 * RPM, STALLED,
         goes(when_alarm(70), NEVER, 0.05, 0.004)),
    Case("protection.saturation_s", 0.05, STALLED, goes(end(ALARM), 10, 71)),
    Case("protection.excursion_turns", 0.1, PUSHED, goes(end(ALARM), 0, 72)),
    Case("protection.vibration_pu", 0, SHAKING, goes(end(ALARM), 75, 0)),
    Case("protection.vibration_s", 0.25, SHAKING, shifts(when_alarm(75), 0.1)),
    Case("protection.overcurrent_share", 0.2, JAMMED.then(torque(2), 0.01), goes(end(ALARM), 0, 2)),

    Case("protection.watch_runaway", 0, DRAGGED, goes(end(ALARM), 9, 0)),
    Case("protection.runaway_torque_pu", 2.3, DRAGGED, goes(end(ALARM), 9, 0)),
    Case("protection.runaway_speed_rad_s", 60, DRAGGED, rises(RUNAWAY, 0.03)),
    Case("protection.runaway_filter_s", 0.03,
         DRAGGED.given({"protection.runaway_speed_rad_s": 60}), rises(RUNAWAY, 0.015)),
    Case("protection.runaway_s", 0.08, DRAGGED, shifts(RUNAWAY, 0.05)),

    Case("protection.ignore_encoder_battery", 1, IDLE.then(fault("encoder-battery"), 0.01),
         goes(end(ALARM), 102, 0)),
    Case("protection.ignore_turns_overflow", 0, OVERFLOWING, goes(REPLY, None, "F14")),
    Case("protection.reset_input_s", 0.05, RESET_BY_INPUT, shifts(when_off("DO2"), 0.05)),
    Case("protection.history_index", 3, HOT_TWICE.given({"protection.history_index": 1}),
         goes(NOTED, 17, 15)),
    Case("protection.history_repeats", 1, HOT_TWICE.given({"protection.history_index": 2}),
         goes(NOTED, 17, 15)),
    Case("protection.history_has_warnings", 1, WARNED.given({"protection.history_index": 1}),
         goes(NOTED, 17, 106)),
]
