"""Each condition switches when the motion says that it should."""

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import RATED_NM
from tests.acceptance.tuning.steps import (
    ERROR, FRICTIONLESS, PP, PT, PV, SPEED, TORQUE, TURN, enable, move_by, ramps, wait, write)

(NEVER, ALWAYS, ON_INPUT, ON_TORQUE, ON_ACCELERATION, ON_SPEED_COMMAND, ON_ERROR, ON_COMMAND,
 OUT_OF_POSITION, ON_SPEED, ON_COMMAND_AND_SPEED, ACROSS_SPEEDS) = range(12)
RULES = {PP: 0, PV: 1, PT: 2}
SHARE, POSITION_GAIN = "signal.tuning.second_gain_share", "signal.tuning.position_per_s"
INPUT = {"terminals.input[0].function": 30}
DELAY_S, LAG_S = 0.03, 1 / 50
LOADED = {"load": {"inertia_ratio": 5}}


def rule(mode, condition, level=0, hysteresis=0):
    values = {"condition": condition, "level": level, "hysteresis": hysteresis, "delay_s": DELAY_S}
    return {"switching.enabled": 1, **ramps(10, 50),
            **{f"switching.rule[{RULES[mode]}].{name}": value for name, value in values.items()}}


def switch(on, then_s):
    return [{"input": {"DI1": on}}, *wait(then_s)]


# The move takes 0.2 s up to 600 rpm, 0.2 s at it, and 0.2 s down. The shaft is LAG_S behind, so the
# error is the speed times that, and dies with that time constant once the command has ended.
@pytest.mark.parametrize("condition, level, hysteresis, on_s, off_s", [
    (ON_SPEED_COMMAND, 300, 150, 0.15, 0.55 + DELAY_S),
    (ON_SPEED_COMMAND, 150, 900, 0.1, 0.6 + DELAY_S),  # the hysteresis is cut to the level
    (ON_SPEED, 300, 150, 0.15 + LAG_S, 0.55 + LAG_S + DELAY_S),
    (ON_ERROR, 5 * TURN * LAG_S, 2.5 * TURN * LAG_S, 0.15 + LAG_S, 0.55 + LAG_S + DELAY_S),
    (ON_COMMAND, 0, 0, 0, 0.6 + DELAY_S),
    (ON_COMMAND_AND_SPEED, 100, 0, 0, 0.6 + DELAY_S),
    (ON_COMMAND_AND_SPEED, 60 / 2.718**3 + 10, 10, 0, 0.6 + 3 * LAG_S),  # 60 rpm are left at 0.6 s
    (OUT_OF_POSITION, 0, 0, 0.0068, 0.6 + 3 * LAG_S + DELAY_S),  # by a window of 0.001 turns
])
def test_position_control_switches_on_time(play, condition, level, hysteresis, on_s, off_s):
    settings = rule(PP, condition, level, hysteresis) | {
        f"{gains}.{name}": value for gains in ("gain", "second_gain")
        for name, value in (("speed_rad_s", 2000), ("without_integral", 1))}
    trace = play(enable(PP) + move_by(4, 0.8), [SHARE], settings, rig=FRICTIONLESS)
    start_s = trace.end_s - 0.802
    assert [time_s - start_s for time_s in trace.spans(SHARE)] == approx([on_s, off_s], abs=0.006)


@pytest.mark.parametrize("condition, level, on_s, off_s", [
    (ON_SPEED_COMMAND, 300, 0.1, 0.4 + DELAY_S),
    (ON_ACCELERATION, 150, 0, 0.2 + DELAY_S),  # half of the 3000 rpm/s
])
def test_speed_control_switches_on_time(play, condition, level, on_s, off_s):
    steps = [*enable(PV), *write({"60FF:00": 10 * TURN}), *wait(0.299), *write({"60FF:00": 0}),
             *wait(0.299)]
    trace = play(steps, [SHARE], rule(PV, condition, level))
    times_s = [time_s - (trace.end_s - 0.6) for time_s in trace.spans(SHARE)]
    assert times_s[:2] == approx([on_s, off_s], abs=0.004)


@pytest.mark.parametrize("mode", [PP, PV, PT])
def test_the_torque_switches_beyond_its_hysteresis_in_every_mode(play, mode):
    shares = [0.35, 0.45, 0.25, 0.15]
    steps = enable(mode)
    for share in shares:
        steps += [{"load": {"torque_nm": share * RATED_NM}},
                  *write({"6071:00": round(1000 * share)}), *wait(0.199)]
    gentle = {"gain.speed_integral_s": 0.2, "second_gain.speed_integral_s": 0.2,
              "gain.position_per_s": 5, "second_gain.position_per_s": 5, "gain.inertia_ratio": 5}
    trace = play(steps, [SHARE], rule(mode, ON_TORQUE, 30, 10) | gentle, rig=LOADED)
    assert [trace.between(SHARE, -0.2 * left - 0.01)[0] for left in (3, 2, 1, 0)] == [0, 1, 1, 0]


@pytest.mark.parametrize("rpm, share", [(150, 0), (250, 0.25), (-350, 0.75), (450, 1)])
def test_the_sets_blend_across_the_hysteresis(play, rpm, share):
    steps = [*enable(PV), *write({"60FF:00": rpm * TURN // 60}), *wait(0.2)]
    trace = play(steps, [SHARE], rule(PV, ACROSS_SPEEDS, 300, 100))
    assert trace.last(SHARE) == approx(share, abs=0.001)


@pytest.mark.parametrize("condition", [NEVER, ON_COMMAND, OUT_OF_POSITION, ON_SPEED])
def test_conditions_of_position_leave_speed_control_with_the_first_gains(play, condition):
    trace = play([*enable(PV), *write({"60FF:00": TURN}), *wait(0.1)], [SHARE], rule(PV, condition))
    assert trace.peak(SHARE, 0) == 0


def test_the_second_position_gain_sets_the_following_error(play):
    settings = rule(PP, ALWAYS) | {"second_gain.position_per_s": 125}
    trace = play(enable(PP) + move_by(20, 0.5), [ERROR], settings)
    assert trace.last(ERROR) == approx(10 * TURN / 125, rel=0.02)


def test_the_position_gain_rises_in_its_time_and_falls_at_once(play):
    settings = rule(PP, ON_INPUT) | INPUT | {"second_gain.position_per_s": 150,
                                             "switching.position_time_s": 0.1}
    trace = play(enable(PP) + switch(True, 0.2) + switch(False, 0.02),
                 [SHARE, POSITION_GAIN], settings)
    on_s, off_s = trace.spans(SHARE)
    gains = [trace.between(POSITION_GAIN, at_s)[0] for at_s in (on_s + 0.05, on_s + 0.11, off_s)]
    assert gains == approx([100, 150, 50], abs=2)


def test_a_change_of_the_speed_gain_makes_no_step_in_the_torque(play):
    """With so long an integral time, the proportional part carries the load."""
    settings = rule(PV, ON_INPUT) | INPUT | {
        "gain.inertia_ratio": 5, "gain.speed_rad_s": 200, "second_gain.speed_rad_s": 600,
        "gain.speed_integral_s": 10, "second_gain.speed_integral_s": 10}
    steps = [*enable(PV), {"load": {"torque_nm": RATED_NM}}, *wait(0.1), *switch(True, 0.02)]
    trace = play(steps, [SHARE, TORQUE], settings, rig=LOADED, period_s=0.000125)
    assert trace.last(SHARE) == 1
    assert trace.peak(TORQUE, -0.02) < 1.2 * RATED_NM  # and not three times that


def test_without_switching_the_input_takes_the_integral_action_away(play):
    steps = [*enable(PV), {"load": {"torque_nm": RATED_NM}}, *wait(0.3), *switch(True, 0.2),
             *switch(False, 0.3)]
    settings = INPUT | {"gain.inertia_ratio": 5, "gain.speed_rad_s": 200}
    trace = play(steps, [SPEED], settings, rig=FRICTIONLESS | LOADED)
    droop_rpm = RATED_NM / (6 * 0.52e-4 * 200) * 9.549
    speeds = [trace.between(SPEED, time_s)[0] for time_s in (-0.51, -0.31, -0.01)]
    assert speeds == approx([0, -droop_rpm, 0], abs=0.03 * droop_rpm)


def test_position_control_takes_over_with_the_lag_of_the_second_gain(play):
    settings = rule(PV, ALWAYS) | rule(PP, ALWAYS) | {"second_gain.position_per_s": 100}
    steps = [*enable(PV), *write({"60FF:00": 10 * TURN}), *wait(0.5),
             *write({"6081:00": 10 * TURN, "607A:00": 100 * TURN, "6060:00": PP, "6040:00": 0x1F}),
             {"expect": {"signal": ERROR, "near": 10 * TURN / 100, "tolerance": 0.003 * TURN}}]
    play(steps, [SHARE], settings)
