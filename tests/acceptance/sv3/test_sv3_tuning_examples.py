"""The worked examples of chapter 4 of the SV3's manual, on tuning."""

import csv
import math
from pathlib import Path

import pytest
from pytest import approx

from tests.acceptance.sv3.bench import (
    CSP, CSV, NO_BRAKE, PP, PT, RAD_S_PER_RPM, RATED_NM, ROTOR_KG_M2, START_TURNS, TURN, units_s)
from tests.acceptance.sv3.script import (
    ANGLE, ERROR, SPEED, SPEED_COMMAND, TORQUE, TORQUE_COMMAND)

MANUAL = NO_BRAKE | {"P1A.00": 0, "P06.10": 0}
FRICTIONLESS = {"motor": {"friction_pct": 0, "viscous_pct_per_krpm": 0, "cogging_pct": 0}}


def gains(position, speed, integral):
    return {"P06.02": position, "P06.00": speed, "P06.01": integral}


def cruising_lag_s(drive):
    drive.enable(PP)
    drive.move(50 * TURN, then_s=0.45)
    return drive.play(ERROR, period_s=0.01).last(ERROR) / (10 * TURN)


@pytest.mark.parametrize("settings, lag_s", [
    (gains(400, 250, 4000), 1 / 40), (gains(800, 500, 2000), 1 / 80),
    (gains(800, 500, 2000) | {"P06.08": 500}, 0.5 / 80),
    (gains(800, 500, 2000) | {"P06.08": 800}, 0.2 / 80)])
def test_figures_4_1_and_4_13_the_lag_by_gain_and_feed_forward(script, settings, lag_s):
    drive = script(MANUAL | settings | {"P06.10": 3000}, {"load": {"inertia_ratio": 30}})
    assert cruising_lag_s(drive) == approx(lag_s, rel=0.01)


def test_figure_4_5_the_moves_of_the_inertia_test(script):
    drive = script(NO_BRAKE | {"P1A.09": 105})
    drive.wait(0.005)
    drive.write({"P20.10": 1}, 1.5)
    trace = drive.play(SPEED_COMMAND, ANGLE)
    began = trace.when(SPEED_COMMAND, lambda rpm: rpm > 1)
    for after_s, rpm in {0.0625: 250, 0.125: 500, 0.25: 0, 1.05: 0, 1.175: -500, 1.3: 0}.items():
        assert trace.at(SPEED_COMMAND, began + after_s) == approx(rpm, abs=7)
    assert trace.at(ANGLE, began + 1) - START_TURNS == approx(500 / 60 * 0.125, abs=0.01)
    assert trace.last(ANGLE) == approx(START_TURNS, abs=0.01)


def test_table_4_3_every_level_keeps_the_rules_between_the_gains():
    lines = (Path(__file__).parents[3] / "models/sv3/levels.csv").read_text().splitlines()
    rows = [row for row in csv.DictReader(line for line in lines if line[0] != "#")][1:]
    assert [int(row["level"]) for row in rows] == list(range(41))
    for row in rows:
        speed_hz, position_per_s = int(row["P06.00"]) / 10, int(row["P06.02"]) / 10
        assert 500 <= speed_hz * int(row["P06.01"]) / 100 <= 1000
        assert 3 <= 2 * math.pi * speed_hz / position_per_s <= 5
        assert 1000 / (2 * math.pi * int(row["P07.02"]) / 100) >= 4 * speed_hz
    assert [row["P06.05"] for row in rows[:-1]] == [row["P06.02"] for row in rows[1:]]


def test_table_4_3_the_speed_loop_follows_up_to_p06_00(script):
    drive = script(MANUAL | gains(400, 400, 51200) | {"P07.02": 0}, FRICTIONLESS)
    drive.enable(CSV)
    began = drive.write({"60FF": units_s(100)}, 0.01)
    trace = drive.play(SPEED, period_s=0.000125)
    risen = trace.when(SPEED, lambda rpm: rpm > 100 * (1 - 1 / math.e))
    assert risen - began == approx(1 / (2 * math.pi * 40), abs=0.0003)


@pytest.mark.parametrize("integral, share", [(51200, 1), (2000, 0)], ids=["4-7", "4-8"])
def test_figures_4_7_and_4_8_only_the_integral_ends_the_error(script, integral, share):
    drive = script(MANUAL | gains(600, 400, integral), FRICTIONLESS)
    drive.enable(PP)
    drive.load(0.2, 0.3)
    error_rad = 0.2 / (ROTOR_KG_M2 * 2 * math.pi * 40 * 60)
    drive.expect(ERROR, share * error_rad / (2 * math.pi) * TURN, 200)
    drive.play()


def test_figure_4_10_the_torque_filter_is_a_lag_of_its_time(script):
    drive = script(MANUAL | {"P07.02": 400})
    drive.fault("jam")
    drive.enable(PT)
    began = drive.write({"6071": 500}, 0.01)
    trace = drive.play(TORQUE_COMMAND, period_s=0.000125)
    risen = trace.when(TORQUE_COMMAND, lambda percent: percent > 50 * (1 - 1 / math.e))
    assert risen - began == approx(0.004, abs=0.0003)


@pytest.mark.parametrize("feed_forward", [0, 500, 1000])
def test_figure_4_15_torque_feed_forward_ends_the_error_of_a_ramp(script, feed_forward):
    drive = script(MANUAL | gains(800, 500, 51200) | {"P06.08": 1000, "P07.06": 0,
                                                      "P06.09": feed_forward}, FRICTIONLESS)
    drive.enable(PP)
    drive.move(50 * TURN, then_s=0.09)
    without = 100 * TURN / (2 * math.pi * 50 * 80)
    drive.expect(ERROR, without * (1 - feed_forward / 1000), 0.05 * without)
    drive.play()


@pytest.mark.parametrize("polarity, sign", [(0, 1), (0x40, -1), (0x80, 1), (0x20, 1)])
def test_table_4_5_bit_6_of_607e_turns_60b1_round(script, polarity, sign):
    drive = script(MANUAL | {"P13.12": 2, "P06.08": 1000, "607E": polarity})
    drive.enable(CSP)
    drive.write({"60B1": TURN}, 0.3)
    drive.expect(ANGLE, START_TURNS + sign / 40, 0.001)
    drive.play()


@pytest.mark.parametrize("mode", [CSP, CSV])
@pytest.mark.parametrize("polarity, sign", [(0, 1), (0x20, -1), (0xC0, 1)])
def test_table_4_7_bit_5_of_607e_turns_60b2_round(script, mode, polarity, sign):
    drive = script(MANUAL | {"P14.11": 2, "P06.09": 1000, "607E": polarity})
    drive.fault("jam")
    drive.enable(mode)
    drive.write({"60B2": 300}, 0.01)
    drive.expect(TORQUE, sign * 0.3 * RATED_NM, 0.03)
    drive.play()


def test_figure_4_16_less_weight_on_the_command_shortens_the_tail_and_then_overshoots(script):
    def errors(weight):
        drive = script(MANUAL | {"P06.12": weight, "6083": 400 * TURN, "6084": 400 * TURN})
        drive.enable(PP)
        drive.move(TURN, then_s=0.4)
        trace = drive.play(ERROR, "6062")
        return trace.between(ERROR, trace.when("6062", lambda position: position == TURN))

    plain, eased, half = map(errors, (1000, 800, 500))
    tails = [max(ms for ms, error in enumerate(run) if abs(error) > 200) for run in (plain, eased)]
    assert tails[1] < tails[0]
    assert min(plain) > -50 and min(half) < -200


SWITCHED = MANUAL | gains(630, 270, 1600) | {
    "P07.02": 84, "P06.03": 350, "P06.04": 1600, "P06.05": 630, "P07.03": 65, "P06.15": 1,
    "P06.16": 10}


def speed_gain_hz(trace, time_s):
    """Of a P controller on a jammed shaft."""
    error_rad_s = trace.at(SPEED_COMMAND, time_s) * RAD_S_PER_RPM
    return trace.at(TORQUE_COMMAND, time_s) / 100 * RATED_NM / error_rad_s / ROTOR_KG_M2 / math.tau


def test_table_4_10_the_speed_gain_is_35_hz_in_a_move_and_27_hz_at_rest(script):
    drive = script(SWITCHED | {"P06.01": 51200, "P06.04": 51200, "6081": TURN // 4})
    drive.fault("jam")
    drive.enable(PP)
    began = drive.move(TURN // 20, then_s=0.3)
    trace = drive.play(SPEED_COMMAND, TORQUE_COMMAND)
    ended = began + 0.2025
    for time_s, hz in ((began + 0.1, 35), (ended + 0.003, 35), (ended + 0.08, 27)):
        assert speed_gain_hz(trace, time_s) == approx(hz, rel=0.03)


@pytest.mark.parametrize("condition, level, second", [
    (0, 0, False), (2, 5, True), (2, 50, False), (3, 200, True), (3, 400, False), (4, 50, False),
    (5, 200, True), (5, 400, False), (6, 0, False), (7, 0, False), (8, 0, False), (9, 0, False),
    (10, 0, False)])
def test_table_4_11_a_velocity_mode_switches_only_on_the_first_conditions(
        script, condition, level, second):
    drive = script(SWITCHED | {"P06.01": 51200, "P06.04": 51200, "P06.16": condition,
                               "P06.18": level, "P06.19": 0})
    drive.fault("jam")
    drive.enable(CSV)
    drive.write({"60FF": units_s(300)}, 0.1)
    trace = drive.play(SPEED_COMMAND, TORQUE_COMMAND, period_s=0.01)
    assert speed_gain_hz(trace, 0.1) == approx(35 if second else 27, rel=0.03)


@pytest.mark.parametrize("condition, level, second", [
    (6, 20000, True), (7, 0, True), (8, 0, True), (9, 500, True), (9, 700, False), (10, 50, True)])
def test_table_4_11_the_conditions_of_a_position_mode(script, condition, level, second):
    drive = script(MANUAL | {"P06.16": condition, "P06.18": level})
    assert cruising_lag_s(drive) == approx(1 / 64 if second else 1 / 40, rel=0.01)


def test_input_22_takes_the_integral_away_while_switching_is_off(script):
    drive = script(MANUAL | {"P06.15": 0, "P03.06": 22}, FRICTIONLESS)
    drive.enable(CSV)
    drive.load(0.2, 0.3)
    drive.expect(SPEED, 0, 1)
    drive.switch("DI4", True, 0.15)
    drive.expect(SPEED, -0.2 / (ROTOR_KG_M2 * math.tau * 25) / RAD_S_PER_RPM, 2)
    drive.play()


def test_tables_4_16_and_4_17_the_positioning_mode_fixes_these(script):
    fixed = {"P06.08": 300, "P07.06": 50, "P06.15": 1, "P06.16": 10, "P06.17": 50, "P06.18": 50,
             "P06.19": 30}
    drive = script({"P1A.00": 0} | dict.fromkeys(fixed, 0))
    drive.write({"P1A.00": 2})
    drive.write(dict.fromkeys(fixed, 0), refused=True)
    for key, value in fixed.items():
        drive.expect(key, value)
    drive.play()


def test_figure_4_22_a_notch_at_1600_hz_ends_a_ringing_of_0_625_ms(script):
    rig = {"load": {"inertia_ratio": 3, "antiresonance_hz": 800, "damping_ratio": 0.005}}
    drive = script(MANUAL | {"P06.10": 300, "P06.00": 1500, "P07.02": 15}, rig)
    drive.run(CSV, 60, 0.1)
    notched = drive.write({"P07.10": 1600}, 0.1)
    trace = drive.play(TORQUE, period_s=0.000125)
    before = trace.between(TORQUE, notched - 0.02, notched)
    after = trace.between(TORQUE, notched + 0.08)
    periods = sum(one < 0 <= other for one, other in zip(before, before[1:]))
    assert 0.02 / periods == approx(0.000625, rel=0.1)
    assert max(after) - min(after) < (max(before) - min(before)) / 10
