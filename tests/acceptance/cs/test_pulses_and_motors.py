"""Section 4-4, pulse control; and 8-11, the motors."""

import math

import pytest
from pytest import approx

from tests.acceptance.aimotor.bench import place, speed, switch
from tests.acceptance.cs.bench import CLR, S_ON, TURN, control, counter, pulses

LINES_2500 = {"Pn001": 0x2111}


@pytest.mark.parametrize("numerator, denominator, count, turns", [
    (5, 3, 6000, 1), (25, 3, 3600, 3), (100, 157, 31400, 2)])
def test_the_three_worked_gears(cs, numerator, denominator, count, turns):
    drive = cs(**LINES_2500, Pn022=numerator, Pn023=denominator)
    control(drive, S_ON)
    pulses(drive, count, 5 * count, 0.4)
    assert place(drive) == approx(turns, abs=1.5e-4)
    assert counter(drive, 9) == count
    assert counter(drive, 11) == approx(count, abs=2)


def test_a_million_reversals_lose_no_count(cs):
    drive = cs(**LINES_2500, Pn022=5, Pn023=3)
    control(drive, S_ON)
    pulses(drive, 1, 400_000, 2.7, reversals=999_999)
    assert (counter(drive, 9), drive.read("Un017")) == (0, 0)
    assert place(drive) == approx(0, abs=1.5e-4)


@pytest.mark.parametrize("values, members, count, turns", [
    ({}, {}, -TURN, -1),
    ({"Pn280": 1, "Pn012": 1000}, {}, 1000, 1),
    ({"Pn003": 0x1001}, {"format": "cw-ccw"}, TURN, -1),
    ({"Pn003": 0x0002, "Pn002": 0x1000}, {"format": "quadrature"}, TURN, -1),
    ({"Pn001": 0x2311}, {}, TURN, 1)])
def test_formats_signs_and_pulses_a_turn(cs, values, members, count, turns):
    drive = cs(**values)
    control(drive, S_ON)
    pulses(drive, count, 10 * abs(count), 0.3, **members)
    assert place(drive) == approx(turns, abs=1e-4)
    assert abs(drive.read("Un010")) == abs(count) // 10000


@pytest.mark.parametrize("form, left", [(0, math.exp(-1)), (1, 2 * math.exp(-1))])
def test_the_command_filter_is_of_first_or_second_order(cs, form, left):
    drive = cs(Pn024=1000, Pn050=form, Pn005=0x0100)
    control(drive, S_ON)
    pulses(drive, 400, 400_000, 0.1005)
    assert drive.read("Un017") == approx(400 * (1 - left), abs=3)


@pytest.mark.parametrize("digit, clamps, while_off, at_limit", [
    (0, False, 0, 300), (1, True, 300, 300), (2, False, 0, 0), (2, True, 0, 300)])
def test_pn003_says_when_the_deviation_is_cleared(cs, digit, clamps, while_off, at_limit):
    drive = cs(Pn003=digit << 8, Pn006=0x0030 if clamps else 0x0010)
    drive.step(0.01)
    pulses(drive, 300, 10000, 0.05)
    assert counter(drive, 13) == approx(while_off, abs=3)
    control(drive, S_ON, 0.2)
    switch(drive, "DI3", False)
    pulses(drive, 300, 10000, 0.1)
    assert counter(drive, 13) == approx(at_limit, abs=3)
    control(drive, S_ON | CLR)
    assert counter(drive, 13) == approx(0, abs=3)


@pytest.mark.parametrize("on_edge, turns", [(0, 0), (1, 1)])
def test_a_clear_that_lasts_keeps_the_pulses_out(cs, on_edge, turns):
    drive = cs(Pn007=on_edge << 8)
    control(drive, S_ON | CLR)
    pulses(drive, TURN, 10 * TURN, 0.2)
    assert place(drive) == approx(turns, abs=2e-4)


def test_the_speed_bias_shortens_the_lag(cs):
    drive = cs(Pn016=100, Pn024=0)
    control(drive, S_ON)
    pulses(drive, TURN * 3, 10 * TURN, 0.2)
    assert counter(drive, 13) == approx((600 - 100) / 60 * TURN / 260, rel=0.05)


@pytest.mark.parametrize("code, torque_nm, current_a, link_v", [
    (0x3610, 0.3, 0.7, 310), (0x2220, 2.4, 4, 310), (0x1655, 15, 14.6, 310),
    (0x1764, 40, 10, 535)])
def test_pn001_picks_the_motor(cs, code, torque_nm, current_a, link_v):
    drive = cs(Pn001=code, Pn004=6, Pn069=1000)
    drive.fault("jam")
    control(drive, S_ON, 0.1)
    assert drive.shaft()["torque_nm"] == approx(torque_nm, rel=0.03)
    assert (drive.read("Pn245"), drive.alarm()) == (round(100 * current_a), None)
    assert drive.read("Un040") == approx(link_v, rel=0.03)


def test_a_written_pn001_changes_the_motor_at_power_on_and_the_rig_loads_it(cs):
    drive = cs("vertical")
    drive.write(Pn001=0x2620)
    assert drive.read("Pn203") == 130
    drive.power_cycle()
    control(drive, S_ON, 0.3)
    assert drive.read("Pn203") == 240
    assert drive.shaft()["torque_nm"] == approx(0.4 * 2.4, rel=0.1)


def test_a_rig_with_its_own_motor_keeps_it(cs):
    drive = cs("bench-100w", Pn004=2)
    control(drive, S_ON, 0.1)
    assert (drive.read("Pn203"), speed(drive)) == (32, approx(100, abs=2))
