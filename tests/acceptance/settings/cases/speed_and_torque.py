"""Local speed and torque control: sources, ramps, limits and the outputs that report them."""

from tests.acceptance.settings.case import (
    SPEED, TORQUE, Case, at, end, goes, shifts, travel, when, when_off, when_on)
from tests.acceptance.settings.exercise import fault, inputs, write
from tests.acceptance.settings.exercises import (
    CSV, IN_SPEED, IN_TORQUE, PRESSING, PT, RAMP_DOWN, RAMP_UP, RATED_NM, REVERSING, RPM, SPINNING,
    TURN, torque, wired)

JOGGING = IN_SPEED.given(wired(DI9="Jog positive")).then(inputs(DI9=True), 0.1)
SMOOTHED = RAMP_UP.given({"speed.ramp_up_s_per_krpm": 0, "speed.smoothing_s": 0.03})
REACHING = RAMP_UP.given(wired(DO5="Speed reached") | {"speed.reached_rad_s": 500 * RPM})
CSV_STEP = CSV.then(write({"60FF:00": 10 * TURN}), 0.1)

# 100% is commanded, and the second limits are 50%.
FORWARD, BACKWARD = (PRESSING.given({
    "torque.command_pu": share, "torque.second_positive_limit_pu": 0.5,
    "torque.second_negative_limit_pu": 0.5}) for share in (1, -1))
LIMIT_FORWARD = {"terminals.standing_input[0]": "Limit positive torque"}
LIMIT_BACKWARD = {"terminals.standing_input[0]": "Limit negative torque"}
FREE, FREE_BACK = (IN_TORQUE.then(torque(share), 0.2) for share in (0.2, -0.2))
SELECTING = FREE.given(wired(DI9="Select speed limit"))
REPORTING = PRESSING.given(wired(DO5="Torque reached"))
EASED = REPORTING.then(torque(0.15), 0.01)
UNDER_60E0 = PT.then(fault("jam"), write({"60E0:00": 250, "6071:00": 500}), 0.1)


def pushes(old, new):
    return goes(end(TORQUE), old * RATED_NM, new * RATED_NM, 0.015)


CASES = [
    Case("speed.source.first", "None", SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("speed.source.use_second", 1, SPINNING, goes(end(SPEED), 600, 0, 5)),
    Case("speed.source.second", "The command parameter",
         SPINNING.given({"speed.source.use_second": 1}), goes(end(SPEED), 0, 600, 5)),
    Case("speed.source.ignores_sign", 1, REVERSING, goes(end(SPEED), -600, 600, 5)),
    Case("speed.command_rad_s", 300 * RPM, SPINNING, goes(end(SPEED), 600, 300, 5)),
    Case("speed.jog_rad_s", 30, JOGGING, goes(end(SPEED), 10 / RPM, 30 / RPM, 5)),
    Case("speed.ramp_up_s_per_krpm", 0.2, RAMP_UP, goes(when(SPEED, above=500), 0.05, 0.1, 0.003)),
    Case("speed.ramp_down_s_per_krpm", 0.2, RAMP_DOWN,
         goes(when(SPEED, below=500), 0.05, 0.1, 0.003)),
    Case("speed.smoothing_s", 0.06, SMOOTHED, shifts(when(SPEED, above=632), 0.03)),
    Case("speed.smooths_twice", 1, SMOOTHED, shifts(travel(), -0.03 * 1000 / 60)),
    Case("speed.s_curve_s", 0.05, RAMP_UP, shifts(when(SPEED, above=500), 0.025)),
    Case("speed.ramps_cyclic_command", 1, CSV_STEP, goes(when(SPEED, above=300), 0, 0.03, 0.003)),
    Case("speed.reached_rad_s", 800 * RPM, REACHING, shifts(when_on("DO5"), 0.03)),
    Case("speed.reached_filter_s", 0.03, REACHING, shifts(when_on("DO5"), 0.01)),
    Case("speed.turning_rad_s", 520 * RPM, RAMP_UP.given(wired(DO5="Turning")),
         shifts(when_on("DO5"), 0.05)),
    Case("speed.zero_rad_s", 510 * RPM, RAMP_UP.given(wired(DO5="Zero speed")),
         shifts(when_off("DO5"), 0.05)),
    Case("speed.display_filter_s", 0.02, RAMP_UP,
         shifts(at("signal.display_speed_rad_s", 0.095), -0.01 * 10000 * RPM)),

    Case("torque.source.first", "None", PRESSING, pushes(0.5, 0)),
    Case("torque.source.use_second", 1, PRESSING, pushes(0.5, 0)),
    Case("torque.source.second", "The command parameter",
         PRESSING.given({"torque.source.use_second": 1}), pushes(0, 0.5)),
    Case("torque.source.ignores_sign", 1, BACKWARD, pushes(-1, 1)),
    Case("torque.command_pu", 1, PRESSING, pushes(0.5, 1)),
    Case("torque.peak_nm", 0.3 * RATED_NM, FORWARD, pushes(1, 0.3)),
    Case("torque.positive_limit_pu", 0.3, FORWARD, pushes(1, 0.3)),
    Case("torque.negative_limit_pu", 0.3, BACKWARD, pushes(-1, -0.3)),
    Case("torque.second_positive_limit_pu", 0.3, FORWARD.given(LIMIT_FORWARD), pushes(0.5, 0.3)),
    Case("torque.second_negative_limit_pu", 0.3, BACKWARD.given(LIMIT_BACKWARD),
         pushes(-0.5, -0.3)),
    Case("torque.limits[0]", 2, FORWARD, pushes(1, 0.5)),
    Case("torque.limits[1]", 1, FORWARD.given(LIMIT_FORWARD), pushes(0.5, 1)),
    Case("torque.ignores_profile_limits", 1, UNDER_60E0, pushes(0.25, 0.5)),
    Case("torque.positive_speed_limit_rad_s", 300 * RPM, FREE, goes(end(SPEED), 6000, 300, 15)),
    Case("torque.negative_speed_limit_rad_s", 300 * RPM, FREE_BACK,
         goes(end(SPEED), -6000, -300, 15)),
    Case("torque.selected_speed_limit_rad_s[0]", 50, SELECTING,
         goes(end(SPEED), 100 / RPM, 50 / RPM, 5)),
    Case("torque.selected_speed_limit_rad_s[1]", 50,
         SELECTING.given({"terminals.input[8].inverted": 1}),
         goes(end(SPEED), 100 / RPM, 50 / RPM, 5)),
    # The output is on from 20%, and off below 10%.
    Case("torque.reached_base_pu", 0.4, REPORTING, goes(end("DO5"), 1, 0)),
    Case("torque.reached_on_pu", 0.6, REPORTING, goes(end("DO5"), 1, 0)),
    Case("torque.reached_off_pu", 0.18, EASED, goes(end("DO5"), 1, 0)),
]
