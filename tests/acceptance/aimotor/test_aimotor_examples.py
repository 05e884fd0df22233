"""The manual's worked examples and the figures of its specification, by section.

Its frames are in test_recipes.py, and its encoder procedures in test_alarm_causes.py.
"""

import json
from itertools import pairwise

import pytest

from tests.acceptance.aimotor.bench import (
    COUNTS_PER_TURN, FAULT, IN_POSITION, RATED_NM, READY, RUN_SEGMENTS, SEGMENTS, SPEED_MODE,
    SPEED_REACHED, START_TURNS, TORQUE_MODE, TORQUE_REACHED, enable, place, record,
    tuned, write)
from tests.support.modbus import frame, read_reply, read_request, write_request

ENABLED = {"H03_03": 1}
STIFF = {"H08_00": 2000, "H08_01": 400, "H07_05": 10}
RPM, TURNS = "shaft.speed_rpm", "shaft.position_rev"


def test_1_1_the_speed_loop_reaches_200_hz(servoloom):
    gains = (f"--set={key}={value}" for key, value in STIFF.items())
    result = servoloom("bode", "--model=aimotor", *gains, "--json")
    curve = json.loads(result.stdout)["closed_loop"]
    gains_db = [point["gain_db"] for point in curve if point["hz"] <= 200]
    assert len(gains_db) > 10 and -3 < min(gains_db) and max(gains_db) < 3


def test_1_1_the_rated_load_moves_the_speed_by_under_0_03_percent(script):
    with script(SPEED_MODE | ENABLED | {"H06_03": 3000}) as drive:
        for torque_nm in (0, RATED_NM):
            drive.do("load", {"torque_nm": torque_nm})
            drive.wait(0.4)
            drive.expect(RPM, 3000, 0.0003 * 3000, lasting=0.1)


def test_1_1_it_turns_at_a_5000th_of_the_rated_speed(serve):
    drive = serve(set=SPEED_MODE | ENABLED | STIFF | {"H06_00": 1, "H03_80": 3})
    drive.call("PUT", "/api/drives/0/analog", {"volts": 2})
    places = record(drive, place, 2, 0.5)
    assert [120 * (after - before) for before, after in pairwise(places)] == pytest.approx(
        [0.6] * 3, rel=0.05)


@pytest.mark.parametrize("level, rate_hz, too_fast_hz", [
    (0, 300_000, 340_000), (1, 195_000, 205_000), (2, 95_000, 105_000), (3, 48_000, 52_000)])
def test_1_1_and_h0a_52_the_highest_rate_of_pulses(script, level, rate_hz, too_fast_hz):
    with script(ENABLED | tuned(0) | {"H0A_52": level, "H05_09": 10000}) as drive:
        drive.wait(0.01)
        for rate in (rate_hz, too_fast_hz):
            drive.do("pulses", {"count": 5000, "rate_hz": rate})
            drive.wait(0.25)
            drive.expect(TURNS, START_TURNS + 0.5, 0.001)


def test_3_2_the_panel_shows_the_monitor_of_h02_32_while_the_motor_turns(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": 600, "H0A_25": 20})

    def shown():
        return drive.call("GET", "/api/drives/0/panel")["text"].strip()

    enable(drive, 0.3)
    assert (drive.read("H02_32"), shown()) == (50, "run")
    write(drive, H02_32=0)
    assert shown() == "600"
    write(drive, H02_32=26)
    assert int(shown()) == pytest.approx(3100, abs=30)
    write(drive, 0.2, H06_03=0)
    assert shown() == "run"


def test_h03_80_ten_volts_or_the_full_duty_are_3000_rpm(script):
    for source, name, level in [(1, "analog", 10), (2, "pwm", 100)]:
        with script(SPEED_MODE | ENABLED | {"H06_00": source}) as drive:
            drive.do(name, level)
            drive.wait(0.3)
            drive.expect(RPM, 3000, 2)


def test_h03_81_ten_volts_are_the_rated_torque(script):
    with script(TORQUE_MODE | ENABLED | {"H07_00": 1}) as drive:
        drive.fault("jam")
        drive.do("analog", 10)
        drive.wait(0.2)
        drive.expect("shaft.torque_nm", RATED_NM, 0.02)


@pytest.mark.parametrize("denominator, turn_mm, pulses, step_mm", [
    pytest.param(1000, 10, 1, 0.01, id="screw"), pytest.param(15000, 60, 5, 0.02, id="belt")])
def test_h05_07_the_two_gears(script, denominator, turn_mm, pulses, step_mm):
    with script(ENABLED | tuned(0) | {"H05_07": 131072, "H05_09": denominator}) as drive:
        drive.wait(0.01)
        drive.do("pulses", {"count": 1500 * pulses, "rate_hz": 10000 * pulses})
        drive.wait(0.35)
        drive.expect(TURNS, START_TURNS + 1500 * step_mm / turn_mm, 0.0001)


def test_h0a_10_allows_eight_turns_of_following_error(script):
    with script(ENABLED | {"H08_02": 0}) as drive:
        drive.wait(0.01)
        for count, alarm in [(7990, "none"), (20, "ER.B00")]:
            drive.do("pulses", {"count": count, "rate_hz": 100_000})
            drive.wait(0.1)
            drive.check(alarm=alarm)


def test_h0b_03_h0b_05_and_h17_12_have_a_bit_for_each_terminal(script):
    with script({"H04_02": READY, "H04_04": 0, "H17_10": FAULT}) as drive:
        drive.input("DI1")
        drive.input("DI3")
        drive.wait(0.005)
        drive.expect("H0B_03", 5)
        drive.expect("H0B_05", 3)
        drive.expect("H17_12", 3)


def test_h0b_77_is_the_turns_times_131072_and_the_angle(serve):
    drive = serve(set=SPEED_MODE | {"H06_03": -3000})
    enable(drive, 0.1)
    turns, angle = drive.read("H0B_70"), drive.read("H0B_71")
    assert turns < -2 and 0 <= angle < COUNTS_PER_TURN
    assert (drive.read("H0B_77"), drive.read("H0B_79")) == (turns * COUNTS_PER_TURN + angle, -1)


@pytest.mark.parametrize("absolute, end", [(0, 300), (1, 100)])
def test_h11_04_a_segment_of_100_from_200(script, absolute, end):
    with script(SEGMENTS | ENABLED | tuned(0) | {"H11_04": absolute}) as drive:
        drive.wait(0.02)
        drive.write(H05_30=6)
        for units, position in [(200, 200), (100, end)]:
            drive.write(H03_05=0, H11_12=units, H11_14=600)
            drive.write(H03_05=1)
            drive.wait(0.15)
            drive.expect("H0B_07", position)


def test_5_3_the_addresses_and_the_read_from_h0b_02_on(serve):
    drive = serve(set={"H02_00": 2, "H11_04": 1, "H07_03": 123, "H04_00": 0, "H04_06": READY})
    drive.fault("jam")
    drive.input("DI1")
    drive.step(0.05)
    with drive.port() as port:
        assert port.ask(read_request(512)) == read_reply(2)
        assert port.ask(read_request(4356)) == read_reply(1)
        assert port.ask(read_request(3084)) == frame("01 83 02")  # there is no H0C_12
        assert port.ask(read_request(0x0B02, 4)) == read_reply(123, 1, 0, 8)


def test_h0c_00_a_broadcast_is_carried_out_by_all_and_answered_by_none(serve):
    drives = serve(count=2)
    with drives.port() as port:
        port.send(write_request(0x0603, 321, station=0))
        for station in (1, 2):
            reply = port.ask(read_request(0x0603, station=station))
            assert reply == read_reply(321, station=station)


def prepare(drive, **values):
    """The first table of each recipe, which is saved."""
    drive.write(H03_02=1, H03_03=0, H04_01=0, **values, H0C_13=1)
    drive.expect("H0C_13", 0, within=0.01)
    drive.power_cycle()


def test_5_4_the_speed_recipe_with_di1_as_the_switch(script):
    with script() as drive:
        prepare(drive, H02_00=0, H04_00=SPEED_REACHED, H06_02=0)
        drive.write(H06_03=1000, H06_05=200, H06_06=100, H06_18=900)
        drive.input("DI1")
        drive.wait(0.105)
        drive.expect(RPM, 500, 15)
        drive.expect("DO1", False)
        drive.wait(0.2)
        drive.expect("DO1", True)
        drive.input("DI1", False)
        drive.check(signal=RPM, below=900, within=0.1)
        drive.changes("DO1", True, False, 0.05)  # half of H0A_27


def test_5_4_the_position_recipe_needs_a_new_edge_for_each_move(script):
    with script(tuned(0)) as drive:
        prepare(drive, H02_00=1, H03_04=RUN_SEGMENTS, H03_05=0, H04_00=IN_POSITION, H05_00=2,
                H11_00=0, H11_01=1)
        drive.write(H05_21=100, H11_04=0, H11_12=1000, H11_14=600, H11_15=10)
        drive.input("DI1")
        for turns in (1, 2):
            drive.input("DI2", False)
            drive.wait(0.01)
            drive.input("DI2")
            drive.wait(0.01)
            drive.expect("DO1", False, lasting=0.09)
            drive.expect("DO1", True, within=0.1, lasting=0.15)
            drive.expect(TURNS, START_TURNS + turns, 0.001)


def test_5_4_the_torque_recipe_with_di1_as_the_switch(script):
    with script() as drive:
        prepare(drive, H02_00=2, H04_00=TORQUE_REACHED)
        drive.write(H07_03=-400, H07_19=800, H07_20=500, H07_21=200, H07_22=150, H07_23=50)
        drive.fault("jam")
        drive.input("DI1")
        drive.expect("DO1", True, within=0.02)
        drive.fault("jam", False)
        drive.wait(0.3)
        drive.expect(RPM, -500, 3)
        drive.expect("DO1", False)
