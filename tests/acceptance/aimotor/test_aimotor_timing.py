"""The sequences and the times that the manual gives in words. Its figures are lost.

The brake of a turning motor is in test_stops_and_limits.py, and the waits of the segments are in
test_position_segments.py.
"""

import math

import pytest

from tests.acceptance.aimotor.bench import (
    BRAKE, HOME_SWITCH, HOMED, LIMITS, RATED_NM, SEGMENTS, SPEED_MODE, tuned)

DISABLED, POWERING, PREPARING, RUNNING, STOPPING = range(2, 7)
ENABLED = {"H03_03": 1}
FAST, SLOW = 600, 60
SHORT_TRAVEL = {
    "switches": {"home": {"from_turns": 1, "to_turns": 1.5}, "positive_limit": {"at_turns": 2},
                 "negative_limit": {"at_turns": -2}},
    "stops": {"positive_turns": 2.5, "negative_turns": -2.5}}


@pytest.mark.parametrize("settings, release_s, engage_s", [
    ({}, 0.25, 0.15), ({"H02_09": 40, "H02_10": 300}, 0.04, 0.3)])
def test_h32_02_goes_through_its_states_with_the_delays_of_the_brake(
        script, settings, release_s, engage_s):
    with script({"H04_00": BRAKE} | settings) as drive:
        drive.expect("H32_02", DISABLED)
        drive.input("DI1")
        drive.expect("H32_02", POWERING, within=0.003)
        drive.expect("DO1", False)
        drive.expect("H32_02", PREPARING, within=0.003)
        drive.expect("DO1", True)
        drive.changes("H32_02", PREPARING, RUNNING, release_s)
        drive.input("DI1", False)
        drive.expect("DO1", False, within=0.003)
        drive.changes("H32_02", STOPPING, DISABLED, engage_s)


def test_the_start_takes_h0a_50(serve):
    uptime_s = serve(set={"H0A_50": 3000}).call("GET", "/api/drives/0/manual")[0]["uptime_s"]
    assert uptime_s == pytest.approx(0.3, abs=0.005)


@pytest.mark.parametrize("settings, delay_s", [({}, 0.5), ({"H0A_51": 100}, 0.1)])
def test_the_link_must_stay_below_h0a_48_for_h0a_51(script, settings, delay_s):
    with script(SPEED_MODE | ENABLED | {"H0A_48": 300, "H06_03": 600} | settings) as drive:
        drive.do("load", {"torque_nm": 0.3})
        drive.wait(0.1)
        drive.fault("mains-loss")
        drive.check(signal="H0B_26", below=3000, within=1)
        drive.changes("H0B_34", 0, 0x410, delay_s, give=0.01)


def test_the_regen_resistor_keeps_the_link_between_h02_20_and_h02_19(script):
    with script(SPEED_MODE | ENABLED | {"H06_03": 2000, "H02_19": 3600, "H02_20": 3400}) as drive:
        drive.wait(0.1)
        drive.do("load", {"torque_nm": -0.5 * RATED_NM})
        drive.expect("link.voltage_v", 360, 1, within=0.3)
        drive.expect("link.voltage_v", 350, 11, lasting=0.2)
        drive.check(signal="link.voltage_v", below=342, within=0.1)


@pytest.mark.parametrize("settings, lag_s", [({}, 0.1), ({"H0A_25": 300}, 0.3)])
def test_h0b_00_lags_by_h0a_25(script, settings, lag_s):
    with script(SPEED_MODE | ENABLED | tuned(0) | settings) as drive:
        drive.wait(0.01)
        drive.write(H06_03=500)
        drive.wait(lag_s)
        drive.expect("H0B_00", 500 * (1 - math.exp(-1)), 6)


@pytest.mark.parametrize("window_ms", [100, 500])
def test_speed_reached_looks_at_the_mean_over_h0a_27(script, window_ms):
    with script(SPEED_MODE | ENABLED | tuned(0) | {"H0A_27": window_ms, "H06_18": 400}) as drive:
        drive.wait(0.01)
        drive.write(H06_03=-500)
        drive.changes("DO5", False, True, 0.8 * window_ms / 1000, give=0.005)
        drive.wait(window_ms / 1000)
        drive.write(H06_03=0)
        drive.changes("DO5", True, False, 0.2 * window_ms / 1000, give=0.005)


@pytest.mark.parametrize("mode, speeds", [
    (0, [FAST, -SLOW, SLOW]), (2, [FAST, -SLOW]), (4, [FAST, -SLOW, SLOW]),
    (6, [FAST, -SLOW, SLOW]), (7, [-FAST, SLOW, -SLOW]), (8, [FAST, -SLOW]), (9, [-FAST, SLOW]),
    (1, [-FAST, FAST, -SLOW]), (10, [SLOW]), (13, [-SLOW, SLOW])])
def test_homing_goes_through_the_speeds_of_its_mode(script, mode, speeds):
    settings = {"H03_06": HOME_SWITCH, "H04_00": HOMED, "H05_31": mode, "H05_32": FAST,
                "H05_33": SLOW, "H05_34": 20}
    with script(ENABLED | LIMITS | tuned(0) | settings, SHORT_TRAVEL) as drive:
        drive.wait(0.01)
        drive.write(H05_30=4)
        for rpm in speeds:
            drive.expect("reference.speed_rpm", rpm, 0.01, within=3)
            drive.expect("H05_30", 4)
            drive.expect("DO1", False)
        drive.expect("DO1", True, within=3)
        drive.expect("H05_30", 0, within=0.002)


def test_h05_34_is_the_time_to_1000_rpm(script):
    with script(ENABLED | {"H03_06": HOME_SWITCH, "H05_32": 1000, "H05_34": 160}) as drive:
        drive.wait(0.01)
        drive.write(H05_30=4)
        drive.wait(0.08)
        drive.expect("reference.speed_rpm", 500, 10)


@pytest.mark.parametrize("from_first, next_rpm", [(0, 300), (1, 100)])
def test_a_change_of_mode_in_the_second_segment_is_a_pause(script, from_first, next_rpm):
    table = {"H11_01": 3, "H11_02": from_first, "H11_12": 300, "H11_14": 100, "H11_19": 200,
             "H11_24": 300}
    with script(SEGMENTS | ENABLED | tuned(0) | table) as drive:
        drive.write(H03_05=1)
        drive.expect("shaft.speed_rpm", 200, 4, within=0.3, lasting=0.05)
        drive.write(H02_00=0)
        drive.wait(0.1)
        drive.write(H02_00=1)
        drive.expect("shaft.speed_rpm", next_rpm, 4, within=0.08, lasting=0.08)
