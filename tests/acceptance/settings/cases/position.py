"""Local position control: the move, its filters, windows, limits, backlash and the gear."""

import math

from tests.acceptance.settings.case import (
    ALARM, SPEED, Case, at, end, goes, rises, shifts, travel, when_on)
from tests.acceptance.settings.exercise import inputs
from tests.acceptance.settings.exercises import (
    AT_POWER_ON, CRUISE, IN_POSITION, MOVE, MOVE_BACK, RPM, SPINNING, START_COUNTS, TURN, move_to,
    wired)

HALF = TURN // 2
CLEARING = MOVE.given({"terminals.standing_input[0]": "Clear error"})
WIDE_WINDOW = MOVE.given({"position.window_counts": TURN})
SLACK = {"position.backlash_units": TURN / 10}
ARRIVAL = when_on("DO3")  # in position
ARRIVING = IN_POSITION.then(move_to(1), 0.1).then(0.4)
IN_TENS = IN_POSITION.given({"gear.numerator": 10, "position.window_counts": 700}).then(
    move_to(0.1), 0.1).then(0.4)
SECOND_GEAR = MOVE.given({"terminals.standing_input[0]": "Second gear"})
TWO_CALLS = IN_POSITION.given(wired(DI9="Run segments") | {"move.target_units": HALF}).then(
    inputs(DI9=True), 0.01, inputs(DI9=False), 0.01, inputs(DI9=True), 0.4)
LIMITED = {"position.soft_maximum_units": HALF}
AT_SWITCH = IN_POSITION.then(inputs(DI2=True), 0.005, move_to(1), 0.4)
TENFOLD_S = math.log(10) / 50  # in which the following error falls to a tenth

CASES = [
    Case("move.target_units", HALF, IN_POSITION.then(0.3), goes(end("6064:00"), 0, HALF, 10)),
    Case("move.speed_rad_s", 300 * RPM, CRUISE, goes(end(SPEED), 600, 300, 5)),
    Case("move.ramp_up_s_per_krpm", 0.2, CRUISE, shifts(travel(), -10 * 0.06 / 2)),
    Case("move.ramp_down_s_per_krpm", 0.2, ARRIVING, rises(ARRIVAL, 0.012)),
    Case("move.relative", 1, TWO_CALLS, goes(end("6064:00"), HALF, TURN, 10)),

    Case("position.source", "None", MOVE, goes(travel(), 1, 0, 0.001)),
    Case("position.smoothing_s", 0.02, CRUISE, shifts(travel(), -0.2)),
    Case("position.smooths_twice", 1, CRUISE.given({"position.smoothing_s": 0.02}),
         shifts(travel(), -0.2)),
    Case("position.averaging_s", 0.04, CRUISE, shifts(travel(), -0.2)),
    Case("position.ignore_clear_input", 1, CLEARING, rises(travel(), 0.8)),
    Case("position.clears_on_edge", 1, CLEARING, rises(travel(), 0.8)),
    Case("position.starts_at_zero", 1, AT_POWER_ON, goes(end("6064:00"), START_COUNTS, 0, 2)),
    Case("position.start_origin_counts", 10000, AT_POWER_ON, shifts(end("6064:00"), -10000)),
    Case("position.motor_turns_per_load_turn", 3, MOVE_BACK,
         goes(end("signal.load_angle_counts"), 0, 2 * TURN, 10)),

    Case("position.window_counts", 7000, ARRIVING.given({"position.window_counts": 700}),
         shifts(ARRIVAL, -TENFOLD_S)),
    Case("position.window_in_units", 0, IN_TENS, shifts(ARRIVAL, TENFOLD_S)),
    Case("position.window_s", 100, ARRIVING, shifts(ARRIVAL, 0.1)),
    Case("position.waits_for_command", 1, WIDE_WINDOW, goes(at("DO3", 0.1), 1, 0)),
    Case("position.near_counts", 700, ARRIVING.given(
        wired(DO5="Near position") | {"position.near_counts": 7000}),
        shifts(when_on("DO5"), TENFOLD_S)),

    Case("position.soft_maximum_units", HALF, MOVE, goes(travel(), 1, 0.5, 0.001)),
    Case("position.soft_minimum_units", -HALF, MOVE_BACK, goes(travel(), -1, -0.5, 0.001)),
    Case("position.soft_limits", "Off", MOVE.given(LIMITED), goes(travel(), 0.5, 1, 0.001)),
    Case("position.soft_limits_need_position", 1, SPINNING.given(LIMITED),
         goes(end(SPEED), 0, 600, 30)),
    # From 600 rpm, that ramp takes 0.3 turns.
    Case("position.ramps_past_soft_limits", 1,
         IN_POSITION.given(LIMITED | {"stop.ramp_s_per_krpm": 0.1}).then(move_to(10), 0.4),
         goes(travel(), 0.5, 0.8, 0.01)),
    Case("position.ignores_limit_switches", 1, AT_SWITCH, goes(travel(), 0, 1, 0.001)),

    Case("position.backlash_units", TURN / 10, MOVE, goes(travel(), 1, 1.1, 0.001)),
    Case("position.backlash_in_reverse", 1, MOVE_BACK.given(SLACK),
         goes(travel(), -1, -1.1, 0.001)),
    Case("position.backlash_filter_s", 1, MOVE.given(SLACK),
         shifts(travel(), -0.1 * math.exp(-0.38))),

    Case("gear.numerator", 2, MOVE, goes(travel(), 1, 2, 0.002)),
    Case("gear.denominator", 2, MOVE, goes(travel(), 1, 0.5, 0.002)),
    Case("gear.feed_units", 2 * TURN, MOVE, goes(travel(), 1, 0.5, 0.002)),
    Case("gear.feed_turns", 2, MOVE, goes(travel(), 1, 2, 0.002)),
    Case("gear.second_numerator", 2, SECOND_GEAR, goes(travel(), 1, 2, 0.002)),
    Case("gear.second_denominator", 2, SECOND_GEAR, goes(travel(), 1, 0.5, 0.002)),
    Case("gear.minimum_ratio", 2, AT_POWER_ON, goes(end(ALARM), 0, 22)),
    Case("gear.maximum_ratio", 0.5, AT_POWER_ON, goes(end(ALARM), 0, 22)),
]
